using System.Diagnostics;
using ClaimsLedger.Reserving;
using ClaimsLedger.Servers;
using ClaimsLedger.Store;

namespace ClaimsLedger.Benchmarks;

/// <summary>A paid triangle from the projection, beside the same triangle in SQL over the events.</summary>
internal sealed class TriangleQueryBenchmark : IBenchmark
{
    // The simulator makes no retraction or held claim, so the query is spared those rules.
    private const string OverEvents = """
        with losses as (select claim_id, extract(year from date) as origin from claimsledger.events where type = 'occurred'),
        cells as (
            select origin, extract(year from date) as calendar, sum(amount) as paid
            from claimsledger.events join losses using (claim_id)
            where type in ('paid', 'settled')
            group by 1, 2)
        select sum(paid) from cells
        """;

    public string Name => "triangle-query";

    public bool GrowsWithEvents => true;

    public async Task RunAsync(Bench bench, CancellationToken cancellation)
    {
        await using var ledger = await PostgresServer.OpenAsync(await bench.LedgerAsync());
        var (projected, paid) = await MedianAsync(51, async () =>
        {
            var book = await ledger.ReadBookAsync(Selection.All, DataNeeds.MovementsOnly, knownAt: null, cancellation);
            return ((TriangleResult)TriangleAnalysis.Instance.Run(book, Basis.Default, cancellation)).Values.Sum(row => row[^1] ?? 0);
        });
        var (scanned, paidBySql) = await MedianAsync(3, async () =>
        {
            await using var connection = await ledger.Database.OpenConnectionAsync(cancellation);
            return await connection.Sql(OverEvents).ScalarAsync<decimal>(cancellation);
        });
        if (paid != paidBySql)
            throw new InvalidOperationException("The projection and the query give different amounts.");

        Bench.Report("yearly paid triangle in SQL over the events", scanned, "ms");
        Bench.Report("from the projection", projected, "ms");
        Bench.Report("  faster", scanned / projected, "times", atLeast: 20);
    }

    private static async Task<(double Milliseconds, decimal Paid)> MedianAsync(int runs, Func<Task<decimal>> query)
    {
        List<(double, decimal)> timed = [];
        while (timed.Count < runs)
        {
            var start = Stopwatch.GetTimestamp();
            var paid = await query();
            timed.Add((Stopwatch.GetElapsedTime(start).TotalMilliseconds, paid));
        }

        return timed.Order().ElementAt(runs / 2);
    }
}
