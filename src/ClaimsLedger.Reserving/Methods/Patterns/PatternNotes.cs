using ClaimsLedger.Claims;
using static System.FormattableString;

namespace ClaimsLedger.Reserving;

/// <summary>Says where a pattern rests on awkward cells. Each kind gets one note, which names the first few.</summary>
internal static class PatternNotes
{
    public static IEnumerable<Note> Of(DevelopmentPattern pattern) =>
        [.. OfZeros(pattern), .. OfTriangle(pattern.Cells), .. OfRules(pattern)];

    /// <summary>What any method should say of a triangle, whether or not it has link ratios.</summary>
    public static IEnumerable<Note> OfTriangle(DevelopmentCells cells) => [.. OfCells(cells), .. OfCalendar(cells)];

    private static IEnumerable<Note> OfZeros(DevelopmentPattern pattern)
    {
        var (cells, triangle) = (pattern.Cells, pattern.Triangle);
        var measure = triangle.Measure.Name();
        if (cells.Where((origin, age, value) => value == 0 && cells[origin, age + 1] is not (null or 0)) is [_, ..] fromZero)
        {
            var treatment = pattern.Rules.Average == LinkAverage.Volume
                ? "in the sums of the volume average, but not in sigma"
                : "left out";
            yield return new(
                NoteCode.ZeroCell, $"There is no link ratio from zero {measure}: {cells.Name(fromZero)}. The row is {treatment}.");
        }
    }

    private static IEnumerable<Note> OfCells(DevelopmentCells cells)
    {
        var triangle = cells.Triangle;
        var measure = triangle.Measure.Name();
        if (cells.Where((_, _, value) => value < 0) is [_, ..] negative)
            yield return new(NoteCode.NegativeCell, $"Cumulative {measure} is below zero, and is used as it is: {cells.Name(negative)}.");
        if (triangle.Measure == Measure.Paid
            && cells.Where((origin, age, value) => age > 0 && value < cells[origin, age - 1]) is [_, ..] falls)
        {
            yield return new(NoteCode.NegativeIncrement, $"Cumulative paid falls, and is used as it is: {cells.Name(falls)}.");
        }

        var behind = Enumerable.Range(0, cells.Origins).Where(origin => triangle.Values[origin] is [] or [.., null]).ToList();
        if (behind.Count > 0)
        {
            yield return new(
                NoteCode.MissingLatest,
                $"The latest {measure} cell is missing for origin {Note.List(behind, origin => triangle.Origins[origin])}. "
                + "Each develops from its last known cell, and counts as zero if it has none.");
        }
    }

    private static IEnumerable<Note> OfCalendar(DevelopmentCells cells)
    {
        var triangle = cells.Triangle;
        if (cells.MonthLeft > 0)
        {
            yield return new(
                NoteCode.PartMonth,
                $"The latest diagonal stops at {triangle.AsOf!.Value.ToIso()}. The rest of the month is estimated pro rata, "
                + "and is part of the reserve.");
        }

        var months = triangle.MonthsToValuation() - (cells.Origins - 1) * (int)triangle.Shape.Grain;
        if (cells.Origins > 0 && months < (int)triangle.Shape.Grain)
        {
            yield return new(
                NoteCode.PartOrigin,
                Invariant($"Origin {triangle.Origins[^1]} has run for {months} of its {(int)triangle.Shape.Grain} months. ")
                + "Its ultimate is for the whole period, so it includes claims that have not yet arisen. [[earned]] leaves them out."
                + (triangle.AsOf is { } date ? Invariant($" On claim events, [[yearEnd]] {date.Month} makes every period whole.") : ""));
        }
    }

    private static IEnumerable<Note> OfRules(DevelopmentPattern pattern)
    {
        var (rules, triangle) = (pattern.Rules, pattern.Triangle);
        if (pattern.Steps.Where(step => step.Source == FactorSource.Assumed).ToList() is [_, ..] assumed)
        {
            yield return new(
                NoteCode.AssumedFactor,
                $"There is no {triangle.Measure.Name()} link ratio to average from age "
                + $"{Note.List(assumed, step => Invariant($"{step.Age}"))}, so the factor is taken as 1.");
        }

        if (pattern.Steps.Where(step => step.Links.Any(link => link.StandsIn)).ToList() is [_, ..] widened)
        {
            yield return new(
                NoteCode.WindowWidened,
                $"Every link ratio in the window is left out at age {Note.List(widened, step => Invariant($"{step.Age}"))}, "
                + "so the latest usable one before it stands in.");
        }

        bool AnyLink(Func<int, int, bool> test) => pattern.Steps.Where((step, age) => step.Links.Any(link => test(link.Origin, age))).Any();

        string[] idle =
        [
            .. rules.Excluded.Where(link => !AnyLink((origin, age) => LinkSelection.Names(link, triangle, origin, age)))
                .Select(link => Invariant($"[[exclude]] {link.Origin}@{link.Age}")),
            .. rules.ExcludedDiagonals
                .Where(diagonal => !AnyLink((origin, age) => LinkSelection.Names(diagonal, triangle, origin, age, rules)))
                .Select(diagonal => $"[[excludeDiagonal]] {diagonal}"),
            .. (rules.LastPeriods?.ByAge ?? []).Where(own => pattern.Steps.All(step => step.Age != own.Age))
                .Select(own => Invariant($"[[lastPeriods]] {own.Age}={own.Count}")),
            .. rules.Chosen.Where(factor => !pattern.Takes(factor))
                .Select(factor => Invariant($"[[factors]] {factor.Age}={factor.Factor}")),
        ];
        if (idle.Length > 0)
            yield return new(NoteCode.NoSuchLink, $"No link ratio matches {Note.List(idle, text => text)}. Ages are in months.");
    }
}
