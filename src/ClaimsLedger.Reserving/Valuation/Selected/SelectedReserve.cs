using System.Text.Json.Nodes;
using ClaimsLedger.Claims;
using static System.FormattableString;

namespace ClaimsLedger.Reserving;

/// <summary>One segment's reserve from the actuary's selections: each origin is a weighted mean of methods, or is set by hand.</summary>
internal sealed class SelectedReserve
{
    private readonly Basis basis;
    private readonly Triangle triangle;
    private readonly Triangle? paid;
    private readonly Triangle? incurred;
    private readonly Indications indications;

    // For each origin the selection that stands, and the last weights, which under an override still give the timing.
    private readonly UltimateSelection[] standing;
    private readonly IReadOnlyDictionary<string, double>?[] weights;

    private SelectedReserve(ReservingData unit, Basis basis, bool isOfSomeClaims, Func<Basis, SegmentOutcome> fit)
    {
        this.basis = basis;
        (paid, incurred) = (unit.FindTriangle(Measure.Paid, basis), unit.FindTriangle(Measure.Incurred, basis));
        triangle = paid ?? unit.GetTriangle(basis.Get(CommonAssumptions.Measure), basis);

        var selections = basis.Get(UltimateSelection.Assumption).Where(selection => selection.BearsOn(unit.Segment)).ToList();
        if (unit is Portfolio)
            SelectionChecks.RequireOriginsOfGrain(selections, basis);

        var covering = triangle.Origins.Select((_, row) => selections.FindAll(one => one.Covers(triangle.Origins, row))).ToList();
        if (triangle.Origins.Where((_, row) => covering[row].Count == 0).ToList() is [_, ..] uncovered)
        {
            throw new RefusalException(
                RefusalCode.NoSelection, $"None of the [[selections]] covers origin {Note.List(uncovered, origin => origin)}.");
        }

        standing = [.. covering.Select(own => own[^1])];
        if (Array.Find(standing, selection => selection.Ultimate is not null) is { Origins: [var overridden] })
            OverrideChecks.RequireStoredView(basis, overridden, isOfSomeClaims);

        weights = [.. covering.Select(own => own.FindLast(selection => selection.Weights is not null)?.Weights)];
        var methods = selections.SelectMany(selection => selection.Weights?.Keys ?? []).Distinct();
        indications = new Indications(basis, triangle, methods, OriginsWeighing, fit);
    }

    /// <param name="isOfSomeClaims">The unit's claims were chosen by their attributes.</param>
    /// <param name="fit">Fits the same unit on the basis of another method.</param>
    /// <exception cref="RefusalException">An origin has no selection, or a method with a weight cannot be fitted.</exception>
    public static ReserveResult Of(ReservingData unit, Basis basis, bool isOfSomeClaims, Func<Basis, SegmentOutcome> fit) =>
        new SelectedReserve(unit, basis, isOfSomeClaims, fit).Result();

    private IReadOnlyList<string> OriginsWeighing(string method) =>
        [.. triangle.Origins.Where((_, row) => standing[row].Weights?.GetValueOrDefault(method) > 0)];

    private ReserveResult Result()
    {
        ReserveFigures[] origins = [.. triangle.Origins.Select((_, row) => FiguresOf(row))];
        var payments = origins.Select((figures, row) => PaymentsOf(row, figures.Reserve)).ToList();
        var selected = new ReserveResult
        {
            Origins = origins,
            Total = ReserveFigures.Sum(origins),
            ExpectedPayments = [.. payments.SelectMany(own => own)],
            Notes = [.. Notes(origins), .. indications.Notes],
        };

        var (withError, errorFrom) = SelectedError.AddTo(selected, basis, indications);
        return withError with
        {
            ParametersOnDemand = () => ResultJson.ToObject(new
            {
                ErrorFrom = errorFrom,
                Methods = indications.Fitted.ToDictionary(fit => fit.Key, fit => (JsonNode)fit.Value.Parameters),
            }),
            WorkingsOnDemand = () =>
            [
                .. from fit in indications.Fitted
                   from working in fit.Value.Workings
                   select working with { Title = $"{fit.Key}: {working.Title}", IsDetail = true },
            ],
        };
    }

    private ReserveFigures FiguresOf(int row)
    {
        var (origin, selection) = (triangle.Origins[row], standing[row]);
        double? Weighted(Func<ReserveFigures, double?> figure) => selection.Weights?.Where(weight => weight.Value > 0)
            .Aggregate((double?)0, (sum, weight) => sum + weight.Value * figure(indications.Of(weight.Key, origin)!));

        var latest = triangle.Latest(row) ?? 0;
        var ultimate = selection.Ultimate ?? Weighted(figures => figures.Ultimate)!.Value;
        return new ReserveFigures
        {
            Origin = origin,
            Paid = paid is null ? null : latest,
            CaseOutstanding = paid is null || incurred is null ? null : (incurred.Latest(row) ?? 0) - latest,
            Latest = paid is null ? latest : null,
            Ultimate = ultimate,
            Reserve = ultimate - (double)latest,
            Rbns = Weighted(figures => figures.Rbns),
            Ibnr = Weighted(figures => figures.Ibnr),
            DiscountedReserve = Weighted(figures => figures.DiscountedReserve) ?? DiscountedByTiming(row, ultimate - (double)latest),
            Indications = indications.Ultimates(origin),
            Selection = new(selection.Weights, selection.Ultimate, selection.Reason),
        };
    }

    private double? DiscountedByTiming(int row, double reserve)
    {
        var figures = new ReserveFigures { Origin = triangle.Origins[row], Ultimate = reserve, Reserve = reserve };
        var alone = new ReserveResult { Origins = [figures], Total = figures, ExpectedPayments = PaymentsOf(row, reserve) };
        return Discounting.From(basis)?.Apply(alone, triangle.AsOf).Total.DiscountedReserve;
    }

    private List<ExpectedPayment> PaymentsOf(int row, double reserve)
    {
        var origin = triangle.OriginAt(row);
        List<ExpectedPayment> weighted =
        [
            .. from weight in weights[row] ?? new Dictionary<string, double>()
               where weight.Value > 0
               from payment in indications.PaymentsOf(weight.Key, origin)
               select payment with { Amount = weight.Value * payment.Amount },
        ];
        if (standing[row].Ultimate is null)
            return weighted;

        var outflows = weighted.FindAll(payment => payment.Amount > 0);
        var sum = outflows.Sum(payment => payment.Amount);
        return sum > 0
            ? outflows.ConvertAll(payment => payment with { Amount = payment.Amount * reserve / sum })
            : [new(origin, triangle.StepMonths, triangle.StepMonths, reserve)];
    }

    private static IEnumerable<Note> Notes(ReserveFigures[] origins)
    {
        if (Array.FindAll(origins, origin => origin.Selection!.Ultimate is not null) is [_, ..] overridden)
        {
            yield return new(
                NoteCode.Overridden,
                $"The ultimate of origin {Note.List(overridden, o => o.Origin!)} is set by hand, and is the same at any valuation date.");
        }

        if (Array.FindAll(origins, origin => origin is { Paid: not null, Reserve: < -0.005 }) is [_, ..] below)
        {
            var amounts = Note.List(below, origin => Invariant($"{origin.Origin} ({origin.Ultimate:N2} against {origin.Paid:N2})"));
            yield return new(NoteCode.BelowPaid, $"The ultimate is below paid for origin {amounts}. Are recoveries expected?");
        }
    }
}
