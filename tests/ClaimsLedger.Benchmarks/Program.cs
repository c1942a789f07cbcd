using System.CommandLine;
using ClaimsLedger.Benchmarks;

var all = typeof(IBenchmark).Assembly.GetTypes()
    .Where(type => type.IsClass && type.IsAssignableTo(typeof(IBenchmark)))
    .Select(type => (IBenchmark)Activator.CreateInstance(type)!)
    .OrderBy(benchmark => benchmark.Name, StringComparer.Ordinal)
    .ToList();

var names = new Argument<string[]>("benchmark") { Description = "The benchmarks to run [default: all]" }
    .AcceptOnlyFromAmong([.. all.Select(benchmark => benchmark.Name)]);
var sizes =
    new Option<long[]>("--events") { Description = "The size of the portfolio; may be repeated", DefaultValueFactory = _ => [1_000_000] };
var keep = new Option<DirectoryInfo>("--keep") { Description = "A folder in which the portfolio and its ledger are kept for the next run" }
    .AcceptExistingOnly();
var root = new RootCommand("Measures ClaimsLedger beside its baselines and targets.") { names, sizes, keep };
root.SetAction(async (parsed, cancellation) =>
{
    var chosen = all.FindAll(benchmark => parsed.GetValue(names) is not [_, ..] asked || asked.Contains(benchmark.Name));
    foreach (var (round, events) in parsed.GetRequiredValue(sizes).Index())
    {
        using var bench = new Bench(events, parsed.GetValue(keep));
        foreach (var benchmark in chosen.Where(benchmark => round == 0 || benchmark.GrowsWithEvents))
        {
            Console.WriteLine(
                benchmark.GrowsWithEvents ? FormattableString.Invariant($"\n{benchmark.Name}, {events:N0} events") : $"\n{benchmark.Name}");
            await benchmark.RunAsync(bench, cancellation);
        }
    }
});
return await root.Parse(args).InvokeAsync();
