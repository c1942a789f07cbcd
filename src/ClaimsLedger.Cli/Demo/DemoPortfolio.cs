using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;
using ClaimsLedger.Store;

namespace ClaimsLedger.Cli;

/// <summary>The demo's claims. They are the same on every run, so loading them again adds nothing.</summary>
internal static class DemoPortfolio
{
    public const int ClaimCount = 12_000;

    private const string Mark = "demo";

    /// <summary>The demo's one valuation date.</summary>
    public static DateOnly LoadedTo { get; } = new(2024, 12, 31);

    /// <summary>The whole run-off.</summary>
    public static PortfolioSimulator Simulator { get; } = new() { To = LoadedTo.AddYears(1), Inflation = 0.03, Currency = "EUR" };

    /// <summary>Beside the default ledger, and never that ledger itself.</summary>
    public static LedgerAddress DefaultAddress =>
        LedgerAddress.Parse(Path.Combine(Path.GetDirectoryName(LedgerAddress.Default.Folder)!, "demo"));

    /// <exception cref="RefusalException">The ledger has events that are not a demo's.</exception>
    public static async Task LoadAsync(Ledger ledger, IProgress<double> progress, CancellationToken cancellation)
    {
        if (await ledger.Settings.GetAsync(Mark, cancellation) is null && await ledger.Events.HeadAsync(cancellation) > 0)
        {
            throw new RefusalException(
                RefusalCode.LedgerInUse,
                $"The ledger {ledger.Address} has events of its own, and the demo adds simulated ones. Give an empty ledger, or none.");
        }

        await ledger.Settings.SetAsync(Mark, "yes", cancellation);
        var known = Simulator with { AsOf = LoadedTo };
        await ledger.ImportAsync(known.Claims(ClaimCount), new ImportOptions { Progress = progress, SkipRejected = true }, cancellation);
    }

    /// <summary>What the simulation goes on to pay on the losses that had occurred by <see cref="LoadedTo"/>.</summary>
    public static decimal PaidLater() => ClaimFold.FoldAll(Simulator.Claims(ClaimCount))
        .Where(claim => claim.LossDate <= LoadedTo)
        .Sum(claim => claim.Latest.Paid - (claim.StateAt(LoadedTo)?.Paid ?? 0));
}
