using System.Diagnostics;
using ClaimsLedger.Reserving;
using ClaimsLedger.Testing;
using static System.FormattableString;

namespace ClaimsLedger.Benchmarks;

/// <summary>What the benchmarks of one size share: a simulated portfolio, its file and its ledger, each made on first use.</summary>
internal sealed class Bench(long events) : IDisposable
{
    private Task<string>? eventFile;
    private Task<string>? ledger;

    /// <summary>What <c>simulate --as-of 2024-12-31</c> writes.</summary>
    public static PortfolioSimulator Simulator { get; } = new() { AsOf = new DateOnly(2024, 12, 31) };

    public long Events => events;

    public ScratchFolder Scratch { get; } = new();

    /// <summary>Prints a figure, and whether it meets its target if it has one.</summary>
    public static void Report(string what, double value, string unit, double? atLeast = null, double? atMost = null)
    {
        var verdict = value < atLeast || value > atMost ? "MISSED" : "met";
        var target = atLeast is not null ? Invariant($"at least {atLeast}: {verdict}") : atMost is not null ? Invariant($"at most {atMost}: {verdict}") : "";
        Console.WriteLine(Invariant($"  {what,-64} {value,14:#,##0.###} {unit,-10} {target}"));
    }

    /// <summary>The median time of <paramref name="runs"/> runs, after one to warm up.</summary>
    public static TimeSpan Median(int runs, Action work)
    {
        work();
        return Enumerable.Range(0, runs).Select(_ =>
        {
            var start = Stopwatch.GetTimestamp();
            work();
            return Stopwatch.GetElapsedTime(start);
        }).Order().ElementAt(runs / 2);
    }

    /// <summary>The time and peak resident memory of one whole <c>claimsledger</c> process.</summary>
    public static async Task<(TimeSpan Elapsed, double PeakMegabytes)> TimeToolAsync(params IEnumerable<string> arguments)
    {
        var start = Stopwatch.GetTimestamp();
        using var process = Process.Start(Tool.StartInfo(arguments))!;
        var (output, error) = (process.StandardOutput.BaseStream.CopyToAsync(Stream.Null), process.StandardError.ReadToEndAsync());
        var exit = process.WaitForExitAsync();
        var peak = 0L;
        while (await Task.WhenAny(exit, Task.Delay(20)) != exit)
            peak = Math.Max(peak, PeakBytes(process));

        var elapsed = Stopwatch.GetElapsedTime(start);
        await output;
        new ToolRun(process.ExitCode, "", await error).Succeeded();
        return (elapsed, peak / 1e6);
    }

    /// <summary>Zero once the process has gone.</summary>
    public static long PeakBytes(Process process)
    {
        try
        {
            process.Refresh();
            return process.PeakWorkingSet64;
        }
        catch (Exception e) when (e is InvalidOperationException or System.ComponentModel.Win32Exception)
        {
            return 0;
        }
    }

    /// <summary>A CSV file of the portfolio.</summary>
    public Task<string> EventFileAsync() => eventFile ??=
        MakeAsync("events.csv", "simulate", "--events", Invariant($"{events}"), "--as-of", "2024-12-31", "--output");

    /// <summary>The folder of a private ledger that holds the portfolio.</summary>
    public async Task<string> LedgerAsync() => await (ledger ??= MakeAsync("ledger", "import", await EventFileAsync(), "--ledger"));

    public void Dispose() => Scratch.Dispose();

    private async Task<string> MakeAsync(string name, params string[] arguments)
    {
        await TimeToolAsync([.. arguments, Scratch.PathOf(name)]);
        return Scratch.PathOf(name);
    }
}
