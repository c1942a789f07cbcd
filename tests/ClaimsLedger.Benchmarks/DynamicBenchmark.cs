using ClaimsLedger.Claims;
using ClaimsLedger.Files;
using ClaimsLedger.Reserving;
using ClaimsLedger.Testing;

namespace ClaimsLedger.Benchmarks;

/// <summary>A thousand simulations of the dynamic model, each with its own refit, on about 20,000 claims.</summary>
internal sealed class DynamicBenchmark : IBenchmark
{
    private const double TargetSeconds = 10;

    public string Name => "dynamic";

    public Task RunAsync(Bench bench, CancellationToken cancellation)
    {
        var simulator = Bench.Simulator with { Segments = [SegmentProfile.Standard[^1]] };
        Measure("simulated liability", ClaimFold.FoldAll(simulator.Claims(20_000)), simulator.AsOf!.Value, target: null, cancellation);

        var large = Path.Combine(Checkout.Root, "..", "shared", "data", "portfolios", "large-1.csv.gz");
        if (File.Exists(large))
        {
            using var input = InputFile.Open(large);
            using var files = ClaimFiles.Read([input], FileMap.Detect, cancellation: cancellation);
            Measure("large-1", files.Fold(cancellation: cancellation).Histories, new DateOnly(2019, 12, 31), TargetSeconds, cancellation);
        }
        else
        {
            Console.WriteLine("  large-1 is not measured: the reference data is not beside the checkout.");
        }

        return Task.CompletedTask;
    }

    private static void Measure(
        string name, IReadOnlyList<ClaimHistory> claims, DateOnly asOf, double? target, CancellationToken cancellation)
    {
        var book = Book.Of(claims, new Selection { AsOf = asOf }, asOf);
        var basis = Basis.Default.With(ReserveBasis.Method, "dynamic").With(CommonAssumptions.Simulations, 1_000);
        Bench.Report($"{name}, with the bootstrap of claims", Seconds(basis), "s", atMost: target);
        Bench.Report($"{name}, without it", Seconds(basis.With(DynamicAssumptions.BootstrapClaims, false)), "s");

        double Seconds(Basis used) => Bench.Median(3, () => ReserveAnalysis.Reserve(book, used, cancellation)).TotalSeconds;
    }
}
