using System.Diagnostics;
using ClaimsLedger.Reserving;
using ClaimsLedger.Testing;
using static System.FormattableString;

namespace ClaimsLedger.Benchmarks;

/// <summary>What the benchmarks of one size share: a simulated portfolio, its file and its ledger, each made on first use.</summary>
/// <param name="keep">Where the file and the ledger outlast the run, if anywhere.</param>
internal sealed class Bench(long events, DirectoryInfo? keep) : IDisposable
{
    private static readonly Dictionary<string, double> AtFirstSize = [];

    private Task<string>? eventFile;
    private Task<(TimeSpan, double)>? import;

    /// <summary>What <c>simulate --as-of 2024-12-31</c> writes.</summary>
    public static PortfolioSimulator Simulator { get; } = new() { AsOf = new DateOnly(2024, 12, 31) };

    public long Events => events;

    public ScratchFolder Scratch { get; } = new();

    /// <summary>Prints a figure, and whether it meets its target if it has one.</summary>
    public static void Report(string what, double value, string unit, double? atLeast = null, double? atMost = null)
    {
        var verdict = value < atLeast || value > atMost ? "MISSED" : "met";
        var target = atLeast is not null ? Invariant($"at least {atLeast}: {verdict}")
            : atMost is not null ? Invariant($"at most {atMost}: {verdict}")
            : "";
        Console.WriteLine(Invariant($"  {what,-64} {value,14:#,##0.###} {unit,-10} {target}"));
    }

    /// <summary>From the second size on, prints a figure over what it was at the first.</summary>
    public static void ReportGrowth(string what, double value, double? atLeast = null, double? atMost = null)
    {
        if (!AtFirstSize.TryAdd(what, value))
            Report($"  {what}, over that at the first size", value / AtFirstSize[what], "times", atLeast, atMost);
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

    /// <summary>A target that is set for a million events, and so none at any other size.</summary>
    public double? Target(double atMillion) => events == 1_000_000 ? atMillion : null;

    /// <summary>A CSV file of the portfolio.</summary>
    public Task<string> EventFileAsync() => eventFile ??= SimulateAsync();

    /// <summary>The one import of the portfolio into an empty ledger, as it was measured.</summary>
    public Task<(TimeSpan Elapsed, double PeakMegabytes)> ImportAsync() => import ??= TimeImportAsync();

    /// <summary>The folder of a private ledger that holds the portfolio.</summary>
    public async Task<string> LedgerAsync()
    {
        if (!Directory.Exists(Lasting("ledger")))
            await ImportAsync();
        return Lasting("ledger");
    }

    /// <summary>A ledger of the portfolio for a benchmark that adds to it.</summary>
    /// <param name="upTo">The day of its last events, if that is not the usual one.</param>
    public async Task<string> CopyOfLedgerAsync(string name, DateOnly? upTo = null)
    {
        var original = await (upTo is { } date ? LedgerUpToAsync(date) : LedgerAsync());
        using var copy = Process.Start("cp", ["-a", original, Scratch.PathOf(name)]);
        await copy.WaitForExitAsync();
        using var flush = Process.Start("sync", ["-f", Scratch.Root]);
        await flush.WaitForExitAsync();
        return copy.ExitCode == 0 ? Scratch.PathOf(name) : throw new IOException("The ledger could not be copied.");
    }

    public void Dispose() => Scratch.Dispose();

    private string Lasting(string name) => keep is null ? Scratch.PathOf(name) : Path.Combine(keep.FullName, Invariant($"{events}-{name}"));

    // Each gets its lasting name only when it is whole.
    private async Task<string> SimulateAsync()
    {
        var (file, partial) = (Lasting("events.csv"), Lasting("partial.csv"));
        if (File.Exists(file))
            return file;
        await TimeToolAsync("simulate", "--events", Invariant($"{events}"), "--as-of", "2024-12-31", "--output", partial);
        File.Move(partial, file);
        return file;
    }

    private async Task<string> LedgerUpToAsync(DateOnly date)
    {
        var (file, ledger, partial) = (Scratch.PathOf("dated.csv"), Lasting(Invariant($"ledger-{date:O}")), Lasting("dated-partial"));
        if (Directory.Exists(ledger))
            return ledger;
        if (Directory.Exists(partial))
            Directory.Delete(partial, recursive: true);
        await TimeToolAsync("simulate", "--events", Invariant($"{events}"), "--as-of", Invariant($"{date:O}"), "--output", file);
        await TimeToolAsync("import", file, "--ledger", partial);
        Directory.Move(partial, ledger);
        return ledger;
    }

    private async Task<(TimeSpan, double)> TimeImportAsync()
    {
        var (file, ledger, partial) = (await EventFileAsync(), Lasting("ledger"), Lasting("partial"));
        foreach (var old in new[] { ledger, partial }.Where(Directory.Exists))
            Directory.Delete(old, recursive: true);
        await TimeToolAsync("migrate", "--ledger", partial);
        var measured = await TimeToolAsync("import", file, "--ledger", partial);
        Directory.Move(partial, ledger);
        return measured;
    }
}
