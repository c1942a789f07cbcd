using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>Sets each origin's paid and incurred since a valuation against what that valuation expected.</summary>
internal static class ActualAgainstExpected
{
    /// <param name="opening">The units at the opening, with their fits.</param>
    /// <param name="closing">The same claims later, in the same view.</param>
    /// <param name="later">The closing reserve.</param>
    public static IReadOnlyList<OriginChange> Of(
        Valuer valuer, IEnumerable<(ReservingData Unit, SegmentOutcome Fit)> opening, YearMonth opened, Book closing, ReserveResult later)
    {
        var months = Histories.MonthsBetween(opened, closing.AsOf!.Value);
        var calendar = TriangleShape.From(valuer.Basis).OriginCalendar;
        var parts = later.Origins.Select(origin => new OriginChange(origin.Origin!, 0, origin.Ultimate, 0, 0, 0, 0)).ToList();
        var forWholePeriods = new HashSet<string?>();
        foreach (var (unit, fit) in opening)
        {
            parts.AddRange(Expectations((Portfolio)unit, valuer.For(unit), fit.Result as ReserveResult, months));
            if (fit.Result?.Notes.Any(note => note.Is(NoteCode.PartOrigin)) == true)
                forWholePeriods.Add(unit.Segment);
        }

        foreach (var unit in valuer.UnitsOf(closing).Cast<Portfolio>())
        {
            var reservedUpTo = forWholePeriods.Contains(unit.Segment) ? calendar.StartOf(opened) + (calendar.Months - 1) : opened;
            parts.AddRange(Movements(unit, calendar, reservedUpTo));
        }

        var origins = parts.GroupBy(part => part.Origin, (origin, own) => OriginChange.Sum(origin, [.. own]));
        return [.. origins.OrderBy(origin => origin.Origin, StringComparer.Ordinal)];
    }

    private static IEnumerable<OriginChange> Movements(Portfolio unit, PeriodCalendar calendar, YearMonth reservedUpTo) =>
        unit.Movements.Cells.AggregateBy(cell => cell.Key.Origin, default(Movement), (sum, cell) => sum + cell.Value)
            .Select(month => new OriginChange(calendar.Label(month.Key), 0, 0, 0, month.Value.Paid, 0, month.Value[Measure.Incurred])
            {
                NewLossesPaid = month.Key > reservedUpTo ? month.Value.Paid : 0,
                NewLossesIncurred = month.Key > reservedUpTo ? month.Value[Measure.Incurred] : 0,
            });

    /// <summary>The opening balances come with their signs turned, so that with the closing ones they make the movement.</summary>
    private static IEnumerable<OriginChange> Expectations(Portfolio unit, Valuer valuer, ReserveResult? result, double months)
    {
        var forecast = new Forecast(unit, valuer.Basis, result);
        var (paid, incurred) = (unit.FindTriangle(Measure.Paid, valuer.Basis), unit.FindTriangle(Measure.Incurred, valuer.Basis));
        var development = IncurredPattern(unit, valuer.Basis);
        foreach (var origin in forecast.Origins)
        {
            var row = paid.RowOf(origin.OriginKey);
            var (paidThen, incurredThen) = row < 0 ? (0, 0) : (paid.Latest(row) ?? 0, incurred.Latest(row) ?? 0);
            var expected = months == 0 ? 0
                : development is null || row < 0 ? null
                : Emerging(development, new PatternGrowth(development, unit, valuer.Basis), row, origin.Ultimate, months);
            yield return new(
                origin.Origin!, origin.Ultimate, 0, forecast.Within(origin.OriginKey, months), -paidThen, expected, -incurredThen);
        }
    }

    /// <summary>
    /// What the incurred pattern adds to the latest diagonal, and the same share of whatever the ultimate has beyond the
    /// pattern's own. On a pattern that only rises, that is Friedland's: ultimate less incurred, times the share due to emerge.
    /// </summary>
    private static double? Emerging(TriangleDevelopment development, PatternGrowth pattern, int row, double ultimate, double months)
    {
        var (column, latest) = (development.Cells.LatestAge(row), development.Cells.Latest(row));
        if (pattern.Over(column, months) is not { } growth || development.FactorToUltimate(column) is not { } whole)
            return null;

        var share = whole == 1 ? 0 : Math.Clamp((growth - 1) / (whole - 1), 0, 1);
        return latest * (growth - 1) + (ultimate - latest * whole) * share;
    }

    // A judgement that names no measure was made on the basis's own triangle, which may be the paid one.
    private static TriangleDevelopment? IncurredPattern(Portfolio unit, Basis basis)
    {
        try
        {
            var developsIncurred = CarriedBasis.MeasuresInUse(basis).Contains(Measure.Incurred);
            var own = developsIncurred ? basis : basis.Only([.. TriangleShape.Assumptions, .. ViewAssumptions.All]);
            return TriangleDevelopment.Fit(unit, own, Measure.Incurred, TailRules.From(own));
        }
        catch (RefusalException)
        {
            return null;
        }
    }
}
