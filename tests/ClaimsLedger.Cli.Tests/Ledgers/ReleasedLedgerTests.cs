using System.Text.Json.Nodes;
using ClaimsLedger.Servers;
using ClaimsLedger.Store;
using ClaimsLedger.Testing;

namespace ClaimsLedger.Cli.Tests;

/// <summary>
/// Ledgers as released versions wrote them, made by <c>tests/released/make</c>. Every later version must open them whole, so
/// neither a dump nor an expectation here is ever changed.
/// </summary>
public sealed class ReleasedLedgerTests(PostgresServer postgres)
{
    private static readonly string Released = Path.Combine(Checkout.Root, "tests", "released");

    public static TheoryData<string> Versions =>
        [.. Directory.GetDirectories(Released).Select(folder => Path.GetFileName(folder)).Where(name => Version.TryParse(name, out _))];

    [Theory]
    [MemberData(nameof(Versions))]
    public async Task Opens_with_its_events_closes_and_keys(string version)
    {
        var cancellation = TestContext.Current.CancellationToken;
        var address = await RestoreAsync(version);

        var verified = await Tool.JsonAsync("verify", "--ledger", address);
        var again = await Tool.JsonAsync("import", Path.Combine(Released, "claims.csv"), "--ledger", address);
        var atClose = await Tool.JsonAsync("reserve", "--known-at", "2023-12", "--ledger", address);
        var restated = await Tool.JsonAsync("reserve", "--known-at", "2023-12.r1", "--ledger", address);

        Assert.Equal(12, (int)verified["events"]!);
        Assert.Equal((0, 10), ((int)again["accepted"]!, (int)again["duplicates"]!));

        // The chain ladder by hand: 2022 went from 300 to 1,200. 2023 stood at 600, and at 500 once it was corrected.
        Assert.Equal((1800m, 1800.0), PaidAndReserve(atClose));
        Assert.Equal((1700m, 1500.0), PaidAndReserve(restated));

        await using var ledger = await PostgresServer.OpenAsync(address);
        using var keys = new KeyRing(ledger);
        var secrets = await File.ReadAllLinesAsync(Path.Combine(Released, version, "keys.txt"), cancellation);
        Assert.Equal(2, (await ledger.Closes.ListAsync(cancellation)).Count);
        Assert.Equal(Role.Read, (await keys.FindAsync(secrets[0], cancellation))?.Role);
        Assert.Null(await keys.FindAsync(secrets[1], cancellation));
    }

    private static (decimal, double) PaidAndReserve(JsonNode reserve) =>
        ((decimal)reserve["total"]!["paid"]!, (double)reserve["total"]!["reserve"]!);

    private async Task<string> RestoreAsync(string version)
    {
        Assert.SkipUnless(PostgresServer.IsInstalled, "PostgreSQL's programs are not installed.");
        return await postgres.RestoreAsync(Path.Combine(Released, version, "ledger.dump"));
    }
}
