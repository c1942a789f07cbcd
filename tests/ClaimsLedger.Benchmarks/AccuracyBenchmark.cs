using ClaimsLedger.Claims;
using ClaimsLedger.Files;
using ClaimsLedger.Reserving;
using ClaimsLedger.Testing;
using static System.FormattableString;

namespace ClaimsLedger.Benchmarks;

/// <summary>The default reserve and the yearly incurred chain ladder, against what was then paid: the tables of docs/accuracy.md.</summary>
internal sealed class AccuracyBenchmark : IBenchmark
{
    private const int Parts = 5;
    private const int SimulationsOfEach = 50;

    private static readonly DateOnly SpliceDate = new(2019, 12, 31);

    public string Name => "accuracy";

    public Task RunAsync(Bench bench, CancellationToken cancellation)
    {
        var folder = Path.Combine(Checkout.Root, "..", "shared", "data", "portfolios");
        if (Directory.Exists(folder))
            Published(folder, cancellation);
        else
            Console.WriteLine("  The published portfolios are not measured: the reference data is not beside the checkout.");
        Simulated(cancellation);
        return Task.CompletedTask;
    }

    private static void Published(string folder, CancellationToken cancellation)
    {
        List<Outturn> whole = [], earlier = [], parts = [];
        Console.WriteLine($"  {"portfolio",-12}{"error",8}{"ladder",8}{"s.e.",8}{"percentile",12}");
        foreach (var name in from size in (string[])["small", "large"] from n in Enumerable.Range(1, 5) select Invariant($"{size}-{n}"))
        {
            var claims = Read(name);
            whole.Add(Print(name, Outturn.Of(claims, SpliceDate, cancellation)));
            if (!name.StartsWith("large", StringComparison.Ordinal))
                continue;
            earlier.AddRange(Enumerable.Range(1, 3).Select(years => Outturn.Of(claims, SpliceDate.AddYears(-years), cancellation)));
            parts.AddRange(Enumerable.Range(0, Parts)
                .Select(part => Outturn.Of([.. claims.Where((_, i) => i % Parts == part)], SpliceDate, cancellation)));
        }

        var yearly = Read("yearly");
        for (var year = 2005; year >= 2002; year--)
            Print(Invariant($"yearly {year}"), Outturn.Of(yearly, new DateOnly(year, 12, 31), cancellation));

        Summarise("small and large, at 2019", whole);
        Summarise("large, at 2016, 2017 and 2018", earlier);
        Summarise("fifths of large, at 2019", parts);
        Bench.Report("mean absolute error on small and large", 100 * whole.Average(o => Math.Abs(o.Error)), "%", atMost: 3.5);
        Bench.Report("worst error on small and large", 100 * whole.Max(o => Math.Abs(o.Error)), "%", atMost: 9);

        IReadOnlyList<ClaimHistory> Read(string name)
        {
            using var input = InputFile.Open(Path.Combine(folder, $"{name}.csv.gz"));
            using var files = ClaimFiles.Read([input], FileMap.Detect, cancellation: cancellation);
            return files.Fold(cancellation: cancellation).Histories;
        }
    }

    private static void Simulated(CancellationToken cancellation)
    {
        var all = new List<Outturn>();
        foreach (
            var (inflation, segment) in from rate in (double[])[0, 0.05] from segment in SegmentProfile.Standard select (rate, segment))
        {
            var outturns = Enumerable.Range(50_000 + all.Count, SimulationsOfEach)
                .Select(seed => new PortfolioSimulator { Seed = seed, Inflation = inflation, Segments = [segment] })
                .Select(simulator => Outturn.Of(ClaimFold.FoldAll(simulator.Claims(4_000)), simulator.To, cancellation))
                .ToList();
            Summarise(Invariant($"{segment.Name}, inflation {100 * inflation}%"), outturns);
            all.AddRange(outturns);
        }

        Summarise("all simulated", all);
        Bench.Report("coverage of the 90% interval, simulated", Outturn.Coverage(all), "%", atLeast: 85, atMost: 95);
    }

    private static Outturn Print(string name, Outturn o)
    {
        Console.WriteLine(Invariant($"  {name,-12}{100 * o.Error,8:0.0}{100 * o.LadderError,8:0.0}")
            + Invariant($"{100 * o.StandardError,8:0.0}{100 * o.Percentile,12:0.0}"));
        return o;
    }

    private static void Summarise(string name, List<Outturn> outturns)
    {
        double Mean(Func<Outturn, double> figure) => 100 * outturns.Average(figure);
        Console.WriteLine(
            Invariant($"  {name,-32} {outturns.Count,4} valuations, bias {Mean(o => o.Error),5:0.0}, ")
            + Invariant($"absolute error {Mean(o => Math.Abs(o.Error)),4:0.0}, ")
            + Invariant($"ladder's {Mean(o => Math.Abs(o.LadderError)),4:0.0}, coverage {Outturn.Coverage(outturns):0}"));
    }
}
