using System.Text.Json.Nodes;
using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>Shows how paid-and-case made its reserve, with the chain ladders beside it, and says where it is known to be weak.</summary>
internal sealed class PaidAndCaseWorkings
{
    private readonly YearlyTriangles triangles;
    private readonly PaidAndCaseForecast forecast;
    private readonly Beside[] beside;

    public PaidAndCaseWorkings(ReservingData data, Basis basis, YearlyTriangles triangles, PaidAndCaseForecast forecast, ReserveResult own)
    {
        (this.triangles, this.forecast) = (triangles, forecast);

        // With case reserves the tail is that of incurred, and would be too short for paid.
        var plain = basis.Without(TriangleDevelopment.OfPattern);
        var onPaid = ChainLadder(data, Cells.HasCase ? plain.Without(TailRules.Tail) : plain, Measure.Paid);
        var onIncurred = Cells.HasCase ? ChainLadder(data, plain, Measure.Incurred) : null;
        beside =
        [
            .. own.Origins.Select((origin, i) => new Beside(
                origin.Origin!, origin.Reserve, onPaid?.Origins[i].Reserve, onIncurred?.Origins[i].Reserve)),
            new("total", own.Total.Reserve, onPaid?.Total.Reserve, onIncurred?.Total.Reserve),
        ];
    }

    private PaidAndCaseCells Cells => forecast.Model.Cells;

    public JsonObject Parameters() => ResultJson.ToObject(new
    {
        UsesCaseReserves = Cells.HasCase,
        UsesPremium = Cells.HasPremium,
        forecast.Model.Observations,
        forecast.Model.Misfit,
        ToLastAge = new { Reserve = forecast.Rows.Sum(row => row.Payments), StandardError = forecast.ErrorToLastAge },
        CaseAtLastAge = forecast.Rows.Sum(row => row.CaseAtLastAge),
        TailFactor = forecast.Tail.Factor,
        Parts = Parts(),
        ChainLadders = beside,
    });

    public IEnumerable<Exhibit> Exhibits() =>
    [
        Exhibit.Of(
            "Reserves beside the chain ladders",
            beside,
            ("origin", CellKind.Text, row => row.Origin),
            ("paidAndCase", CellKind.Money, row => row.PaidAndCase),
            ("paidChainLadder", CellKind.Money, row => row.PaidChainLadder),
            ("incurredChainLadder", CellKind.Money, row => row.IncurredChainLadder)) with { EndsInTotal = true },
        Exhibit.Of(
            "Parts of the reserve, for whole periods",
            Parts(),
            ("origin", CellKind.Text, row => row.Origin),
            ("pilotUltimate", CellKind.Money, row => row.PilotUltimate),
            ("paymentsToLastAge", CellKind.Money, row => row.PaymentsToLastAge),
            ("caseAtLastAge", CellKind.Money, row => row.CaseAtLastAge),
            ("tail", CellKind.Money, row => row.Tail)) with { IsDetail = true },
    ];

    public IEnumerable<Note> Notes(double standardError)
    {
        // A gap of a tenth is usual. It is worth a note once it is also a fair part of the range.
        var total = beside[^1];
        if (total.IncurredChainLadder is { } incurred
            && Math.Abs(incurred - total.PaidAndCase) > Math.Max(0.1 * Math.Abs(total.PaidAndCase), standardError / 2))
        {
            yield return new(
                NoteCode.MethodsPart,
                FormattableString.Invariant($"The incurred chain ladder gives {incurred:N0}, against {total.PaidAndCase:N0}. ")
                + "After a jump in inflation it is the nearer, and after a change in case reserving the farther.");
        }

        if (IsSparse())
        {
            yield return new(
                NoteCode.SparseTriangle, "Nothing was paid in over a third of the early cells. On such triangles the range is too narrow.");
        }

        if (!Cells.HasPremium && Cells.WithoutClaims.Count > 0)
        {
            yield return new(
                NoteCode.AssumedExposure,
                $"Origin {Note.List(Cells.WithoutClaims, name => name)} has no claims, and is taken to have had the exposure of the rest. "
                + "If it had none, say so with [[exposure]].");
        }

        if (triangles.AreSummed)
        {
            yield return new(
                NoteCode.SummedToYears,
                "paid-and-case is fitted on years, and its cash flows are by year."
                + (triangles.HaveOriginsAsGiven ? "" : " A year's reserve is shared among its origins by what each has left to pay."));
        }
        else if (triangles.Paid.StepMonths < 12)
        {
            yield return new(
                NoteCode.UntestedGrain,
                "The triangle is too short to be summed to years, or has no dates. The range of paid-and-case was tested only on years.");
        }
    }

    private static ReserveResult? ChainLadder(ReservingData data, Basis basis, Measure measure)
    {
        try
        {
            var development = TriangleDevelopment.Fit(data, basis, measure, TailRules.From(basis));
            var result = ProjectedReserve.Of(data, basis, development, development.Project());
            return double.IsFinite(result.Total.Reserve) ? result : null;
        }
        catch (RefusalException)
        {
            // It is only shown beside the reserve, so one that cannot be fitted is left blank.
            return null;
        }
    }

    private bool IsSparse()
    {
        var early =
            Cells.Live.SelectMany(origin => Enumerable.Range(0, Math.Min(3, Cells.Ages)).Select(age => Cells.Paid.Increment(origin, age)))
            .OfType<double>().ToList();
        return 3 * early.Count(payment => payment == 0) > early.Count;
    }

    private List<Part> Parts() =>
    [
        .. forecast.Rows.Index().Skip(Cells.Skipped).Select(row => new Part(
            triangles.Paid.Origins[row.Index], forecast.Model.Pilot.Sizes[row.Index - Cells.Skipped],
            row.Item.Payments, row.Item.CaseAtLastAge, row.Item.Tail)),
    ];

    private sealed record Beside(string Origin, double PaidAndCase, double? PaidChainLadder, double? IncurredChainLadder);

    private sealed record Part(string Origin, double PilotUltimate, double PaymentsToLastAge, double CaseAtLastAge, double Tail);
}
