using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;
using static System.FormattableString;

namespace ClaimsLedger.Files;

/// <summary>What to do with rows that give other amounts than the ledger holds for the same claims and days.</summary>
public enum Overlap
{
    /// <summary>Store nothing, and show the difference.</summary>
    Refuse,

    /// <summary>They are the same rows, read in a better way: retract the old events, and store the new.</summary>
    Restate,

    /// <summary>They are further rows: store them beside the old.</summary>
    Append,
}

/// <summary>The claims on which a reading differs from what the ledger holds of the same rows.</summary>
internal sealed class RestatedClaims
{
    private const int Shown = 5;

    private readonly List<string> examples = [];
    private (decimal Paid, decimal Outstanding) before;
    private (decimal Paid, decimal Outstanding) after;

    public long Claims { get; private set; }

    /// <summary>A file that restates, if any does.</summary>
    public ClaimFile? File { get; private set; }

    /// <summary>Some row is known to have been imported before, by its id or its extract date.</summary>
    public bool IsSure { get; private set; }

    public string Difference =>
        Invariant($"{Claims:N0} claim(s) that the ledger already has: paid from {before.Paid:N2} to {after.Paid:N2}, ")
        + Invariant($"outstanding from {before.Outstanding:N2} to {after.Outstanding:N2}");

    public void Add(ClaimFile file, string claimId, ClaimHistory? held, ClaimHistory? read, bool isSure)
    {
        var (old, now) = (held?.Latest ?? default, read?.Latest ?? default);
        (File, IsSure, Claims) = (File ?? file, IsSure || isSure, Claims + 1);
        before = (before.Paid + old.Paid, before.Outstanding + old.Outstanding);
        after = (after.Paid + now.Paid, after.Outstanding + now.Outstanding);
        if (examples.Count < Shown)
            examples.Add($"  {Rejection.Quote(claimId)} is {Describe(held)}, and would be {Describe(read)}.");
    }

    public RefusalException Refusal() => File!.Input.Refuse(
        RefusalCode.Restates,
        $"this reading restates {Difference}.\n{string.Join('\n', examples)}\n"
        + "Nothing was stored. Give --restate to retract the old events and store these"
        + (IsSure ? "." : ", or --append if these are further rows of the same days."));

    private static string Describe(ClaimHistory? claim)
    {
        if (claim is null)
            return "unknown";

        var state = claim.Hold is null ? claim.Latest.Status.Name() : "held";
        var currency = claim.Currency is null ? "" : $" in {claim.Currency}";
        return Invariant($"{state} with {claim.Latest.Paid:N2} paid and {claim.Latest.Outstanding:N2} outstanding{currency}, ")
            + Invariant($"of {claim.LossDate:O}");
    }
}
