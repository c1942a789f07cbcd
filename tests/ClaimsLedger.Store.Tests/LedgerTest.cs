using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;
using ClaimsLedger.Servers;
using ClaimsLedger.Testing;

[assembly: AssemblyFixture(typeof(PostgresServer))]

namespace ClaimsLedger.Store.Tests;

/// <summary>A test with an empty ledger of its own.</summary>
public abstract class LedgerTest(PostgresServer postgres) : IAsyncLifetime
{
    protected static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    protected PostgresServer Postgres => postgres;

    protected string Address { get; private set; } = "";

    protected Ledger Ledger { get; private set; } = null!;

    public async ValueTask InitializeAsync()
    {
        Address = await postgres.NewDatabaseAsync();
        Ledger = await PostgresServer.OpenAsync(Address);
    }

    public ValueTask DisposeAsync()
    {
        GC.SuppressFinalize(this);
        return Ledger.DisposeAsync();
    }

    /// <summary>A claim that occurred and was reported in January 2020, with these payments in February.</summary>
    protected static IReadOnlyList<ClaimEvent> Claim(string id, params int[] payments) => ClaimScript.Events(
        id,
        [
            "2020-01-05 occurred",
            "2020-01-10 reported",
            .. payments.Select(amount => FormattableString.Invariant($"2020-02-01 paid amount={amount}")),
        ]);

    protected Task<IntakeResult> AppendAsync(params IEnumerable<ClaimEvent> events) => Ledger.AppendAsync([.. events], Cancellation);

    protected Task<ImportResult> ImportAsync(IEnumerable<ClaimEvent> events, ImportOptions? options = null) =>
        Ledger.ImportAsync(events, options ?? ImportOptions.Default, Cancellation);

    protected Task<object?> SqlAsync(string sql) => PostgresServer.ExecuteAsync(Address, sql);

    protected async Task<decimal> PaidAsync(KnownAt? knownAt = null) =>
        ((Portfolio)(await Ledger.ReadBookAsync(Selection.All, DataNeeds.MovementsOnly, knownAt, Cancellation)).Pooled())
            .Movements.Total.Paid;

    /// <summary>Asserts that the ledger holds this many events, and that its projection equals their replay.</summary>
    protected async Task AssertSoundAsync(long events)
    {
        var verification = await Ledger.Projection.VerifyAsync(progress: null, Cancellation);
        Assert.Empty(verification.Differences);
        Assert.Equal((events, events), (verification.Events, verification.Position));
    }
}
