using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>The valuations that lie between two dates, on one basis and before anything is refitted.</summary>
/// <param name="AsExpected">The opening reserve, had just the expected payments been made.</param>
/// <param name="AsItHappened">The opening fit, on its losses as they stand at the later date.</param>
/// <param name="WithNewOrigins">That, and the closing reserve on the losses since.</param>
internal sealed record RollForward(
    BridgePoint AsExpected, BridgePoint AsItHappened, BridgePoint WithNewOrigins, Revaluing? Revaluing, IReadOnlyList<Note> Notes)
{
    public static RollForward Of(
        (Book Book, Valuer Valuer) from, (Book Book, Valuer Valuer) to, ReserveFigures start, ReserveFigures end,
        CancellationToken cancellation)
    {
        var (opening, closing, valuer) = (from.Book, to.Book, from.Valuer);
        if (opening.AsOf == closing.AsOf)
            return new(BridgePoint.Of(start), BridgePoint.Of(start), BridgePoint.Of(start), null, []);

        var pooled = valuer.Basis.Get(CommonAssumptions.Pooled);
        var (oldUnits, newUnits) = (valuer.UnitsOf(opening), valuer.UnitsOf(closing));
        AsIfValuation Value(IReadOnlyList<ReservingData> units, string? segment, DateOnly asOf, Valuer by)
        {
            var unit = units.FirstOrDefault(data => pooled || data.Segment == segment) as Portfolio;
            return AsIfValuation.Of(unit ?? new Portfolio(segment, closing.Currency, asOf, claims: []), by, cancellation);
        }

        string?[] names = pooled ? [null] : [.. oldUnits.Concat(newUnits).Select(data => data.Segment).Distinct()];
        var pairs = SideBySide.Map(
            names,
            name => (Old: Value(oldUnits, name, opening.AsOf!.Value, valuer), New: Value(newUnits, name, closing.AsOf!.Value, to.Valuer)),
            cancellation);
        var months = Histories.MonthsBetween(YearMonth.Of(opening.AsOf!.Value), closing.AsOf!.Value);
        var origins = pairs.SelectMany(pair => pair.Old.Forecast.Origins.Select(origin => (
            IsEarlier: pair.Old.IsEarlier(origin.OriginKey), origin.Reserve, Expected: pair.Old.Forecast.Within(origin.OriginKey, months))))
                .ToList();
        var revalued = SideBySide.Map(pairs, pair => pair.Old.EarlierLosses(pair.New), cancellation);

        // An origin period that was still running stays as expected until it is valued afresh with the new ones.
        var running = origins.FindAll(origin => !origin.IsEarlier);
        var (expected, paid, onOldFit) = (origins.Sum(origin => origin.Expected), (double)start.Paid!, revalued.Sum(r => r.OnOldFit));
        var newOrigins = pairs.Zip(revalued, (pair, earlier) => pair.New.Reserve - earlier.OnNewFit).Sum();

        ValuationSummary[] valuations = [.. pairs.SelectMany(pair => (ValuationSummary[])[pair.Old.Summary, pair.New.Summary])];
        Note[] stillRunning = running.Count == 0 ? [] :
        [
            new(
                NoteCode.RunningOrigin,
                "The method cannot tell old losses from new in the origin period that was still running at the opening. All of its change "
                + "beyond the expected payments is under new origin periods."),
        ];
        return new(
            BridgePoint.Of(start.Reserve - expected, paid + expected),
            BridgePoint.Of(
                onOldFit + running.Sum(origin => origin.Reserve - origin.Expected),
                paid + revalued.Sum(r => r.Paid) + running.Sum(origin => origin.Expected)),
            BridgePoint.Of(end) with { Reserve = BridgePoint.Cents(onOldFit + newOrigins) },
            ValuationSummary.RevaluingOf(pairs.Select(pair => pair.Old.Summary)),
            [.. stillRunning, .. ValuationSummary.NotesOn(valuations, valuer.Basis)]);
    }
}
