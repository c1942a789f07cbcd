using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;

namespace ClaimsLedger.Web;

/// <summary>A row of factors that can be chosen from, one for each age but the last.</summary>
internal sealed record FactorRow(string Name, IReadOnlyList<double?> Factors, double? Tail = null);

/// <summary>One triangle's link ratios, their averages and what is chosen, as the factor grid shows them.</summary>
/// <param name="Tail">Null, with a <paramref name="Fault"/>, where it cannot be fitted.</param>
/// <param name="AtLastClose">The whole pattern of the last close, read off at today's ages.</param>
internal sealed record FactorTable(
    DevelopmentPattern Pattern,
    IReadOnlyList<FactorRow> Averages,
    FactorRow? AtLastClose,
    ChosenTail? ChosenTail,
    double? Tail,
    Note? Fault)
{
    public Triangle Triangle => Pattern.Triangle;

    public string? Reason =>
        Pattern.Rules.Chosen.Select(chosen => chosen.Reason).Append(ChosenTail?.Reason).OfType<string>().FirstOrDefault();

    private string? LastClose { get; init; }

    /// <param name="last">The same segment's table before an edit.</param>
    public static FactorTable Of(Portfolio unit, Basis basis, Measure measure, MonthClose? lastClose, FactorTable? last)
    {
        var triangle = unit.FindTriangle(measure, basis);
        var rules = PatternRules.From(basis, unit.Segment, measure);
        var exclusions = basis.Only([ExcludedLink.Assumption, PatternRules.Diagonals]);
        FactorRow Average(string name, Basis by)
        {
            var pattern = DevelopmentPattern.Fit(triangle, PatternRules.From(by, unit.Segment, measure));
            return new(name, [.. pattern.Steps.Select(step => step.Average)]);
        }

        FactorRow[] averages =
        [
            Average("All", exclusions),
            Average("Last 3", exclusions.With("lastPeriods", 3)),
            Average("Last 5", exclusions.With("lastPeriods", 5)),
            Average("Simple", exclusions.With("average", "simple")),
            Average("Without high and low", exclusions.With("dropHigh", true).With("dropLow", true)),
        ];

        var isUnchanged = last is not null && last.LastClose == lastClose?.Name && last.Triangle.Measure == measure
            && last.Triangle.Shape == triangle.Shape;
        var closed = isUnchanged ? last!.AtLastClose : lastClose is null ? null : PatternOf(lastClose, unit, triangle);
        var table = new FactorTable(
            DevelopmentPattern.Fit(triangle, rules), averages, closed, ChosenTail.Of(basis, unit.Segment, measure), null, null)
        {
            LastClose = lastClose?.Name,
        };
        try
        {
            return table with { Tail = TriangleDevelopment.Fit(unit, basis, measure, TailRules.From(basis)).Tail.Factor };
        }
        catch (RefusalException refusal)
        {
            return table with { Fault = Note.Of(refusal) };
        }
    }

    public double? ToUltimate(int column) => Pattern.FactorToLastAge(column) * Tail;

    public Exhibit ToExhibit()
    {
        var steps = Pattern.Steps;
        var ages = steps.Select(step => new Column(Show.Plain(step.Age), CellKind.Number));
        var ratios = Triangle.Origins.Select((origin, row) =>
            new FactorRow(
                origin,
                [.. steps.Select(step => step.Links.Where(link => link.Origin == row).Select(link => link.Ratio).FirstOrDefault())]));
        FactorRow?[] rows = [.. ratios, .. Averages, AtLastClose, new("Selected", [.. steps.Select(step => step.Factor)], Tail)];
        return new(
            $"{Triangle.Measure} factors",
            [new("row", CellKind.Text), .. ages, new("tail", CellKind.Number)],
            [.. rows.OfType<FactorRow>().Select(row => (object?[])[row.Name, .. row.Factors.Cast<object?>(), row.Tail])]);
    }

    private static FactorRow? PatternOf(MonthClose close, Portfolio unit, Triangle now)
    {
        var basis = SegmentBases.For(close.Complete(Basis.Default), unit.Segment);
        if (TriangleShape.From(basis) != now.Shape || !ClaimView.From(basis).Equals(unit.View))
            return null;

        try
        {
            var then = TriangleDevelopment.Fit(unit.MovementsUpTo(close.Month), basis, now.Measure, TailRules.From(basis));
            var moved = new MovedTriangle(unit, basis, now.Measure, close.Month);
            var carried = then.Pattern.Steps.Where(step => step.Factor > 0)
                .SelectMany(step => moved.Carry(new ChosenFactor(step.Age, step.Factor!.Value)))
                .ToLookup(factor => factor.Age, factor => (double?)factor.Factor);
            var tail = moved.Carry(new ChosenTail(then.Tail.Factor)).Factor;
            return new($"Close {close.Name}", [.. now.Ages.SkipLast(1).Select(age => carried[age].LastOrDefault())], tail);
        }
        catch (RefusalException)
        {
            return null;
        }
    }
}
