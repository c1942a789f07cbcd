using System.Diagnostics;
using System.Runtime;
using ClaimsLedger.Files;
using ClaimsLedger.Reserving;
using static System.FormattableString;

namespace ClaimsLedger.Benchmarks;

/// <summary>
/// Paid-and-case; and the bootstrap and Mack, beside plain versions and the processor time of the faster of R and Python.
/// </summary>
internal sealed class TriangleBenchmark : IBenchmark
{
    private const int Companies = 775;
    private const int MostMegabytes = 200;

    public string Name => "triangles";

    public async Task RunAsync(Bench bench, CancellationToken cancellation)
    {
        var large = SampleTriangles.UpperHalf(SampleTriangles.Square(120, seed: 1));
        var smallFile = bench.Scratch.Write("small.csv", SampleTriangles.WideFile(SampleTriangles.TaylorAshe));
        var largeFile = bench.Scratch.Write("large.csv", SampleTriangles.WideFile(large));
        var companiesFile = bench.Scratch.PathOf("companies.csv");
        await File.WriteAllLinesAsync(companiesFile, SampleTriangles.SchedulePFile(Companies), cancellation);

        var small = Warm(PaidAndCase(SampleTriangles.TaylorAshe));
        Bench.Report("paid-and-case, 10 by 10: processor time", 1000 * small.Processor, "ms", atMost: 2);
        var largest = Warm(PaidAndCase(SampleTriangles.UpperHalf(SampleTriangles.Square(44, seed: 1))));
        Bench.Report("paid-and-case, 44 by 44: processor time", 1000 * largest.Processor, "ms");

        Compare(
            "10,000 draws, 10 by 10",
            peerSeconds: 1.0,
            times: 40,
            0.05,
            Bootstrap(smallFile, 10_000, "year"),
            () => PlainMethods.Bootstrap(SampleTriangles.TaylorAshe, 10_000));
        Compare(
            "1,000 draws, 120 by 120",
            peerSeconds: 10.8,
            times: 40,
            0.15,
            Bootstrap(largeFile, 1_000, "month"),
            () => PlainMethods.Bootstrap(large, 1_000));
        Compare(
            "Mack, 775 triangles read",
            peerSeconds: 0.32,
            times: 5,
            1e-9,
            () => MackOnFile(companiesFile),
            () => PlainMethods.MackOnFile(companiesFile));

        await WholeProcessAsync(
            "1,000,000 draws, 10 by 10", atMost: 3, "--paid", smallFile, "--method", "bootstrap", "--simulations", "1000000");
        await WholeProcessAsync(
            "1,000 draws, 120 by 120", null, "--paid", largeFile, "--grain", "month", "--method", "bootstrap", "--simulations", "1000");
        await WholeProcessAsync(
            "Mack, 775 triangles read", null, "--triangle", companiesFile, "--column", "segment=GRCODE", "--as-of", "1997-12-31",
            "--method", "mack");
    }

    private static Func<double> Bootstrap(string path, int draws, string grain)
    {
        var basis = Basis.Default.With("method", "bootstrap").With("simulations", draws).With("grain", grain);
        using var file = InputFile.Open(path);
        var book = TriangleFiles.Read([new(file)], new() { Basis = basis }, Selection.All);
        return () => ReserveAnalysis.Reserve(book, basis).Total.StandardError!.Value;
    }

    /// <summary>With case reserves of about half of what the chain ladder has left to pay, and premium.</summary>
    private static Func<double> PaidAndCase(double[][] rows)
    {
        var paid = new Triangle(
            Measure.Paid,
            [.. rows.Select((_, origin) => Invariant($"{origin + 1}"))],
            [.. rows[0].Select((_, age) => 12 * (age + 1))],
            [.. rows.Select(row => Array.ConvertAll(row, cell => (decimal?)cell))]);
        var pattern = DevelopmentPattern.Fit(paid);
        var incurred = paid with
        {
            Measure = Measure.Incurred,
            Values =
                [.. rows.Select(row => row.Select((cell, age) => (decimal?)(cell * (1 + pattern.FactorToLastAge(age)) / 2)).ToArray())],
        };
        var book = new GivenTriangles(null, [paid, incurred], [.. rows.Select(_ => (decimal?)rows[0][^1])]).ToBook();
        return () => ReserveAnalysis.Reserve(book, Basis.Default).Total.StandardError!.Value;
    }

    private static double MackOnFile(string path)
    {
        using var file = InputFile.Open(path);
        var columns = new Dictionary<string, string> { ["segment"] = "GRCODE", ["paid"] = "CumPaidLoss" };
        var book = TriangleFiles.Read([new(file)], new() { Columns = columns }, new Selection { AsOf = new DateOnly(1997, 12, 31) });
        return ReserveAnalysis.Instance.RunBySegment(book, Basis.Default.With("method", "mack")).Segments
            .Sum(outcome => ((ReserveResult)outcome.Result!).Total.StandardError!.Value);
    }

    /// <param name="agreement">How far the two answers may differ, which for a simulation is a few times its error.</param>
    private static void Compare(string what, double peerSeconds, int times, double agreement, Func<double> product, Func<double> plain)
    {
        if ((product(), plain()) is var (ours, theirs) && !(Math.Abs(ours / theirs - 1) <= agreement))
            throw new InvalidOperationException(Invariant($"{what}: the product gives {ours}, and the plain version {theirs}."));

        var (warm, baseline) = (Warm(product), Warm(plain));
        Bench.Report($"{what}: elapsed", warm.Elapsed * 1000, "ms");
        Bench.Report($"{what}: processor time", warm.Processor * 1000, "ms");
        Bench.Report($"{what}: processor time, plain version", baseline.Processor * 1000, "ms");
        Bench.Report($"{what}: faster than the peer, elapsed", peerSeconds / warm.Elapsed, "times", atLeast: times);
        Bench.Report($"{what}: faster than the peer, processor", peerSeconds / warm.Processor, "times", atLeast: times);
    }

    /// <summary>The mean seconds of a run, once a second has gone by in which nothing was compiled.</summary>
    private static (double Elapsed, double Processor) Warm(Func<double> work)
    {
        for (var (round, compiled) = (0, 0L); round < 20 && compiled != JitInfo.GetCompiledMethodCount(); round++)
        {
            compiled = JitInfo.GetCompiledMethodCount();
            Repeat(seconds: 1);
        }

        return Repeat(seconds: 2);

        (double, double) Repeat(double seconds)
        {
            var (clock, before, runs) = (Stopwatch.StartNew(), Environment.CpuUsage.TotalTime, 0);
            double Used() => (Environment.CpuUsage.TotalTime - before).TotalSeconds;
            for (; Used() < seconds; runs++)
                work();
            return (clock.Elapsed.TotalSeconds / runs, Used() / runs);
        }
    }

    private static async Task WholeProcessAsync(string what, double? atMost, params string[] arguments)
    {
        var (elapsed, megabytes) = await Bench.TimeToolAsync(["reserve", .. arguments]);
        Bench.Report($"{what}: whole process", elapsed.TotalSeconds, "s", atMost: atMost);
        Bench.Report($"{what}: peak memory", megabytes, "MB", atMost: MostMegabytes);
    }
}
