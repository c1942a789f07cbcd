using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>The first <paramref name="Months"/> after a valuation, and what was paid in them.</summary>
internal readonly record struct Window(double Months, decimal Paid);

/// <summary>What one origin went on to pay.</summary>
/// <param name="MonthsInTriangle">From the valuation to the triangle's last age. Beyond it, only a tail forecasts anything.</param>
/// <param name="InTriangle">As far as the data goes, within the triangle's ages.</param>
/// <param name="WithTail">As far as the data goes.</param>
internal sealed record OriginOutcome(Origin Origin, int MonthsInTriangle, Window InTriangle, Window WithTail);

/// <summary>The data at a past valuation, and apart from it what happened next, which no method sees.</summary>
/// <param name="Book">Its segments are what is fitted by itself: one, if they are pooled.</param>
/// <param name="Outcomes">For each of those, by origin period. A period that was not over at the valuation has none.</param>
/// <param name="PaidAfter">All that was paid in the span on losses up to the valuation, in any cell.</param>
internal sealed record Holdout(
    Book Book, Basis Basis, Measure Measure, IReadOnlyList<IReadOnlyList<OriginOutcome>> Outcomes, decimal PaidAfter)
{
    public DateOnly? Until { get; init; }

    /// <summary>The latest diagonals that were held back, where the triangles carry no dates.</summary>
    public int? Diagonals { get; init; }

    public IReadOnlyList<Note> Notes { get; init; } = [];

    public static Holdout OfClaims(Histories histories, Basis basis, YearMonth valuation, DateOnly until, CancellationToken cancellation)
    {
        var date = valuation.LastDay;
        var notes = new List<Note>();
        var view = ClaimView.From(basis);
        var endsPeriod = TriangleShape.From(basis).OriginCalendar.StartOf(valuation + 1) == valuation + 1;

        if (!endsPeriod && !FixesOriginPeriods(basis, view))
        {
            basis = basis.With(CommonAssumptions.YearEnd, valuation.Month);
            notes.Add(
                new(NoteCode.YearEnd, "Origin periods end with the valuation month, so that every method forecasts the same losses."));
        }

        var book = histories.At(valuation, cancellation).Through(view).InUnits(basis);
        var later = histories.Claims
            .Where(claim => view.HasArisen(claim, date) && claim.LastEventDate > date && claim.ReportDate <= until)
            .Where(CountedWhenFirstKnown)
            .Select(claim => view.Of(claim.AsOf(until)!))
            .ToList();
        var months = Histories.MonthsBetween(valuation, until);
        var outcomes = book.Segments.Select(unit => Outcomes(unit, later.Where(claim => (unit.Segment ?? claim.Segment) == claim.Segment)));
        var paidAfter = later.Sum(claim => claim.Latest.Paid - (claim.StateAt(date)?.Paid ?? 0));
        return new(book, basis, Measure.Paid, [.. outcomes], paidAfter) { Until = until, Notes = notes };

        bool CountedWhenFirstKnown(ClaimHistory claim)
        {
            var seen = claim.ReportDate > date ? claim.ReportDate : date;
            return histories.Selection.Counts(claim.AsOf(seen)!, seen);
        }

        OriginOutcome[] Outcomes(ReservingData unit, IEnumerable<ClaimHistory> claims)
        {
            var triangle = unit.GetTriangle(Measure.Paid, basis);
            var cells = MovementTable.Of(claims).Cells.Where(cell => cell.Key.Calendar > valuation)
                .ToLookup(cell => new Origin(triangle.Shape.OriginCalendar.Label(cell.Key.Origin)), cell =>
                    (Ahead: cell.Key.Calendar - valuation, cell.Value.Paid));
            return OutcomesOf(triangle, (origin, _, most) =>
                new Window(Math.Min(months, most), cells[origin].Where(cell => cell.Ahead <= most).Sum(cell => cell.Paid)));
        }
    }

    /// <param name="cut">Takes a segment back to the valuation.</param>
    /// <param name="ahead">The most months to look ahead.</param>
    public static Holdout OfTriangles(Book whole, Basis basis, Func<GivenTriangles, GivenTriangles> cut, int? ahead)
    {
        var units = whole.InUnits(basis).Segments.Cast<GivenTriangles>()
            .Select(unit => (Whole: unit, Cut: cut(unit))).Where(unit => unit.Cut.Triangles[0].Origins.Count > 0).ToList();
        if (units.Count == 0)
            return new(whole with { Segments = [] }, basis, Measure.Paid, [], 0);

        var measure = units[0].Whole.FindTriangle(Measure.Paid, basis) is null ? basis.Get(CommonAssumptions.Measure) : Measure.Paid;
        IReadOnlyList<OriginOutcome>[] outcomes = [.. units.Select(unit => Outcomes(unit.Whole, unit.Cut.GetTriangle(measure, basis)))];
        var book = whole with { Segments = [.. units.Select(unit => unit.Cut)], AsOf = units[0].Cut.AsOf, Group = CutGroup() };
        var furthest = outcomes.SelectMany(unit => unit).Max(outcome => (double?)outcome.WithTail.Months) ?? 0;
        return new(book, basis, measure, outcomes, outcomes.SelectMany(unit => unit).Sum(outcome => outcome.WithTail.Paid))
        {
            Until = book.AsOf is { } date ? (YearMonth.Of(date) + (int)furthest).LastDay : null,
        };

        List<GivenTriangles>? CutGroup() =>
            whole.Group?.Cast<GivenTriangles>().Select(cut).Where(segment => segment.Triangles[0].Origins.Count > 0).ToList();

        OriginOutcome[] Outcomes(GivenTriangles given, Triangle known)
        {
            // At the file's own development grain, every age of the cut triangle is an age of the whole one.
            var own = basis.With(CommonAssumptions.Grain, known.Shape.Grain)
                .With(CommonAssumptions.DevelopmentGrain, given.Triangles[0].Shape.DevelopmentGrain);
            var square = given.GetTriangle(measure, own);
            return OutcomesOf(known, (_, row, most) =>
            {
                var (age, latest) = (known.Ages[known.Values[row].Count - 1], known.Values[row][^1]);
                return square.Values[row].Select((value, column) => (Months: square.Ages[column] - age, Paid: value - latest))
                    .Where(cell => cell.Paid is not null && cell.Months > 0 && cell.Months <= Math.Min(most, ahead ?? most))
                    .Select(cell => new Window(cell.Months, cell.Paid!.Value)).LastOrDefault();
            });
        }
    }

    /// <summary>A judgement of an origin or an age, or an inception known only by its year, would not hold with another year end.</summary>
    private static bool FixesOriginPeriods(Basis basis, ClaimView view)
    {
        Assumption[] ofCalendar =
            [CommonAssumptions.YearEnd, ExcludedLink.Assumption, ChosenFactor.Assumption, PatternRules.Diagonals, ClaimsInflation.Breaks];
        var hasCalendarExposure = basis.Get(ExposureTable.Assumption)?.Rows.Any(row => !row.Origin.Contains('/')) == true;
        var hasJudgements = SegmentBases.All(basis).Any(own => ofCalendar.Any(own.Has)) || SelectionChecks.NamesOrigins(basis);
        return hasJudgements || hasCalendarExposure || view.InceptionAttribute is not null;
    }

    /// <param name="window">Of an origin, by its label and its row, up to so many months ahead.</param>
    private static OriginOutcome[] OutcomesOf(Triangle known, Func<Origin, int, int, Window> window) =>
    [
        .. known.Origins.Index()
            .Where(row => known.Values[row.Index].Count > 0)
            .Select(row => (Row: row.Index, Origin: new Origin(row.Item), Age: known.Ages[known.Values[row.Index].Count - 1]))
            .Where(row => row.Age >= (int)known.Shape.Grain)
            .Select(row => new OriginOutcome(
                row.Origin,
                known.Ages[^1] - row.Age,
                window(row.Origin, row.Row, known.Ages[^1] - row.Age),
                window(row.Origin, row.Row, int.MaxValue))),
    ];
}
