using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;
using static System.FormattableString;

namespace ClaimsLedger.Benchmarks;

/// <summary>The default reserve on books whose claims departments have habits: the table by habit in docs/accuracy.md.</summary>
internal sealed class HabitBenchmark : IBenchmark
{
    private const int Claims = 16_000;
    private const int BooksOfEach = 9;
    private const int PlainBooks = 21;
    private const int FirstSeed = 9_000_000;

    public string Name => "habits";

    public Task RunAsync(Bench bench, CancellationToken cancellation)
    {
        Console.WriteLine($"  {"habit",-20}{"bias",8}{"absolute",10}{"ladder",8}{"s.e.",8}{"held",6}{"adequacy",10}{"catastrophe",13}");
        var plain = Measure("plain", [], FirstSeed, PlainBooks, cancellation);
        var byHabit = Enum.GetValues<Habit>().ToDictionary(
            habit => habit, habit => Measure(habit.Name(), [habit], FirstSeed + 1_000 * (1 + (int)habit), BooksOfEach, cancellation));
        List<Outturn> all = [.. plain, .. byHabit.Values.SelectMany(outturns => outturns)];
        Print("all", all);

        var worst = byHabit.Values.Max(outturns => Math.Abs(outturns.Average(o => o.Error)));
        Bench.Report("largest mean error of a habit", 100 * worst, "%", atMost: 12);
        Bench.Report("mean absolute error", 100 * all.Average(o => Math.Abs(o.Error)), "%", atMost: 6);
        Bench.Report("coverage of the 90% interval", Outturn.Coverage(all), "%", atLeast: 85, atMost: 95);
        Bench.Report(
            "changes of adequacy noted",
            Noted([.. byHabit[Habit.Strengthened], .. byHabit[Habit.Weakened]], "case-adequacy"),
            "%",
            atLeast: 90);
        Bench.Report("storms noted", Noted(byHabit[Habit.Storm], "catastrophe"), "%", atLeast: 90);
        Bench.Report("plain books with either note", Noted(plain, "case-adequacy", "catastrophe"), "%", atMost: 5);
        return Task.CompletedTask;
    }

    // The books take turns at property, motor injury and liability.
    private static List<Outturn> Measure(string name, Habit[] habits, int firstSeed, int books, CancellationToken cancellation)
    {
        var outturns = Enumerable.Range(0, books)
            .Select(i => new PortfolioSimulator
            {
                Seed = firstSeed + i,
                Inflation = 0.03,
                Segments = [SegmentProfile.Standard[1 + i % 3]],
                Habits = habits,
            })
            .Select(simulator => Outturn.Of(ClaimFold.FoldAll(simulator.Claims(Claims)), simulator.To, cancellation))
            .ToList();
        Print(name, outturns);
        return outturns;
    }

    private static double Noted(List<Outturn> outturns, params string[] codes) =>
        100.0 * outturns.Count(o => o.Notes.Any(codes.Contains)) / outturns.Count;

    private static void Print(string name, List<Outturn> outturns)
    {
        double Mean(Func<Outturn, double> figure) => 100 * outturns.Average(figure);
        Console.WriteLine(
            Invariant($"  {name,-20}{Mean(o => o.Error),8:0.0}{Mean(o => Math.Abs(o.Error)),10:0.0}")
            + Invariant($"{Mean(o => Math.Abs(o.LadderError)),8:0.0}{Mean(o => o.StandardError),8:0.0}{Outturn.Coverage(outturns),6:0}")
            + Invariant($"{Noted(outturns, "case-adequacy"),10:0}{Noted(outturns, "catastrophe"),13:0}"));
    }
}
