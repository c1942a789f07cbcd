using System.CommandLine;
using ClaimsLedger.Claims;
using ClaimsLedger.Files;
using ClaimsLedger.Reserving;

namespace ClaimsLedger.Cli;

internal static class SimulateCommand
{
    private const int DefaultEvents = 100_000;

    private static readonly Assumption<int> Events =
        Assumption.WholeNumber("events", "Stop after the claim that reaches this many events", DefaultEvents, 1, int.MaxValue);

    private static readonly Assumption<int?> ClaimCount =
        Assumption.Optional(Assumption.WholeNumber("claims", "Make this many claims, in place of --events", 1, 1, int.MaxValue));

    private static readonly Assumption<int> SegmentCount = Assumption.WholeNumber(
        "segments", "The number of segments", SegmentProfile.Standard.Count, 1, SegmentProfile.Standard.Count);

    private static readonly Assumption<DateOnly?> From =
        Assumption.Date("from", "The first loss date").WithDefault(new PortfolioSimulator().From);

    private static readonly Assumption<DateOnly?> To = Assumption.Date("to", "The last loss date").WithDefault(new PortfolioSimulator().To);
    private static readonly Assumption<DateOnly?> AsOf = Assumption.Date("asOf", "Leave out what is not yet known at this date");
    private static readonly Assumption<double> Inflation = Assumption.Number("inflation", "A yearly rate: 0.03 is 3%", 0, -0.2, 0.5);
    private static readonly Assumption<DateOnly?> Catastrophe = Assumption.Date("catastrophe", "The date of a storm");
    private static readonly Assumption<string?> Currency = Assumption.Text("currency", "The claims' currency");

    private static readonly Assumption<IReadOnlyList<Habit>> Habits = Assumption.ListOf(
        Assumption.Choice("habits", "What the claims department and the book do, at sizes and dates drawn from the seed", Habit.Storm));

    public static Command Create()
    {
        var command = new Command("simulate", "Write the events of a synthetic portfolio, with its whole run-off");
        var output = new EventOutputOptions(command, EventFileFormat.Csv);
        Assumption[] assumptions =
            [Events, ClaimCount, CommonAssumptions.Seed, SegmentCount, From, To, AsOf, Inflation, Catastrophe, Currency, Habits];
        var options = new BasisOptions(command, assumptions);

        command.SetAction((parsed, cancellation) =>
        {
            var basis = options.Read(parsed);
            if (basis.Names.Except(assumptions.Select(assumption => assumption.Name)).FirstOrDefault() is { } unknown)
                throw new RefusalException(RefusalCode.UnknownAssumption, $"{Rejection.Quote(unknown)} is not an option of 'simulate'.");
            var simulator = SimulatorOf(basis);
            foreach (var sentence in simulator.DescribeHabits())
                Terminal.Say(sentence);
            return Terminal.WithProgressAsync("Simulating", progress =>
            {
                var events = EventsOf(simulator, basis, progress);
                OutputFile.Write(output.Path(parsed), stream =>
                {
                    using var writer = EventWriter.Create(stream, output.Format(parsed));
                    foreach (var e in events)
                    {
                        cancellation.ThrowIfCancellationRequested();
                        writer.Write(e);
                    }
                });
                return Task.FromResult(ExitCode.Done);
            });
        });
        return command.WithExamples(
            "simulate --events 20000 --as-of 2024-12-31 --output claims.csv",
            "simulate --claims 16000 --habits strengthened,storm --output habits.csv",
            "simulate --events 10000000 --seed 7 --inflation 0.04 --catastrophe 2023-10-28 --output large.csv.gz");
    }

    private static PortfolioSimulator SimulatorOf(Basis basis)
    {
        var simulator = new PortfolioSimulator
        {
            Seed = basis.Get(CommonAssumptions.Seed),
            Segments = [.. SegmentProfile.Standard.Take(basis.Get(SegmentCount))],
            From = basis.Get(From)!.Value,
            To = basis.Get(To)!.Value,
            AsOf = basis.Get(AsOf),
            Inflation = basis.Get(Inflation),
            Catastrophe = basis.Get(Catastrophe),
            Currency = basis.Get(Currency),
            Habits = basis.Get(Habits),
        };
        if (simulator.To < simulator.From)
            throw new RefusalException(RefusalCode.InvalidUsage, "--to is before --from.");
        if (simulator.Catastrophe < simulator.From || simulator.Catastrophe > simulator.To)
            throw new RefusalException(RefusalCode.InvalidUsage, "--catastrophe must lie between --from and --to.");
        if (basis.Has(Events) && basis.Has(ClaimCount))
            throw new RefusalException(RefusalCode.InvalidUsage, "Give --events or --claims, not both.");

        return simulator;
    }

    private static IEnumerable<ClaimEvent> EventsOf(PortfolioSimulator simulator, Basis basis, IProgress<double> progress)
    {
        var (claims, events) = (basis.Get(ClaimCount), basis.Get(Events));
        var done = 0.0;
        return (claims is { } count ? simulator.Claims(count) : simulator.Events(events)).Select(e =>
        {
            if (claims is null || e is Occurred)
                progress.Report(++done / (claims ?? events));
            return e;
        });
    }
}
