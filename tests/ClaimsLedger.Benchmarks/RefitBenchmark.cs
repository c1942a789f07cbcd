using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;

namespace ClaimsLedger.Benchmarks;

/// <summary>What a live reserve does on each update: one claim changes in a segment's sums, and the segment is refitted in full.</summary>
internal sealed class RefitBenchmark : IBenchmark
{
    private const double TargetMilliseconds = 20;
    private const int Runs = 101;

    public string Name => "refit";

    public bool GrowsWithEvents => true;

    public Task RunAsync(Bench bench, CancellationToken cancellation)
    {
        var asOf = Bench.Simulator.AsOf!.Value;
        var segments = new SortedDictionary<string, Segment>(StringComparer.Ordinal);
        for (long number = 1, events = 0; events < bench.Events; number++)
        {
            var made = Bench.Simulator.Claim(number);
            events += made.Count;
            if (ClaimFold.Fold(made) is not { } claim)
                continue;
            if (!segments.TryGetValue(claim.Segment, out var segment))
                segments.Add(claim.Segment, segment = new Segment(new MovementTable(), new StateSums(StateSpace.Default), claim));
            segment.Movements.Add(claim);
            segment.Sums.Add(claim);
        }

        var method = (SegmentMethod)ReserveBasis.MethodOf(Basis.Default);
        foreach (var (name, (movements, sums, claim)) in segments)
        {
            // A service has long since been compiled at the top tier, so the first runs are not counted.
            Bench.Median(Runs, () => Refit(asOf));
            Bench.Report(
                $"{name}, at a month end", Bench.Median(Runs, () => Refit(asOf)).TotalMilliseconds, "ms", atMost: TargetMilliseconds);
            Bench.Report($"{name}, in mid-month", Bench.Median(Runs, () => Refit(asOf.AddDays(10)))
                .TotalMilliseconds, "ms", atMost: TargetMilliseconds);

            var kept = new WholeMonthWork();
            var revaluing = Bench.Median(Runs, () => Refit(asOf.AddDays(10), kept));
            Bench.Report($"{name}, in mid-month on the kept fit", revaluing.TotalMilliseconds, "ms");

            void Refit(DateOnly date, WholeMonthWork? work = null)
            {
                var earlier = claim.AsOf(claim.ReportDate)!;
                sums.Subtract(earlier);
                sums.Add(earlier);
                var portfolio = new Portfolio(name, null, date, claims: null, movements, sums.Snapshot()) { KeptWork = work };
                method.Estimate(portfolio, Basis.Default, cancellation);
            }
        }

        Bench.Report(
            "the sums of all segments", segments.Values.Sum(s => s.Sums.PageKeys.Sum(key => s.Sums.PageBytes(key).Length)) / 1e6, "MB");
        return Task.CompletedTask;
    }

    private sealed record Segment(MovementTable Movements, StateSums Sums, ClaimHistory Claim);
}
