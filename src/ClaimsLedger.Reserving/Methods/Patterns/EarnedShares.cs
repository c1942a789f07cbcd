using ClaimsLedger.Claims;
using static System.FormattableString;

namespace ClaimsLedger.Reserving;

/// <summary>
/// The share of each origin's ultimate that has occurred by the valuation. A pattern develops an origin to the whole of its
/// period, and so reserves for losses that have not happened. Unless the basis is earned, every share is 1.
/// </summary>
internal sealed class EarnedShares
{
    private readonly Triangle triangle;
    private readonly double[] shares;

    // The months by which an origin's earned losses come before all of its losses, on average.
    private readonly double[] leads;
    private readonly Note? note;

    private EarnedShares(ReservingData data, Basis basis, Triangle triangle)
    {
        this.triangle = triangle;
        shares = [.. triangle.Origins.Select(_ => 1.0)];
        leads = new double[shares.Length];
        var isUnderwriting = basis.Get(ViewAssumptions.Origins) == OriginBasis.Underwriting;
        if (!basis.Get(ViewAssumptions.Earned))
        {
            note = !isUnderwriting ? null : new(
                NoteCode.UnexpiredRisk,
                "The ultimates include losses yet to occur on the policies of each underwriting period. [[earned]] leaves them out.");
            return;
        }

        // The oldest origin has no earlier one, so no pattern has carried it past what has occurred.
        var unfinished = Enumerable.Range(1, Math.Max(0, shares.Length - 1)).Where(origin => isUnderwriting || MonthsRun(origin) < Months);
        var incidence = new Lazy<LossIncidence>(() => LossIncidence.Of(data, triangle));
        foreach (var origin in unfinished)
            (shares[origin], leads[origin]) = incidence.Value.By(MonthsRun(origin));

        var earning = Enumerable.Range(0, shares.Length).Where(origin => shares[origin] < 1).Reverse().ToList();
        if (earning.Count > 0)
        {
            note = new(
                NoteCode.Earned,
                $"Only what has arisen by the valuation is reserved: {Note.List(earning, Describe)}, {incidence.Value.Source}. "
                + "Any exposure is taken to be for the whole period.");
        }

        string Describe(int origin) => Invariant($"{100 * shares[origin]:0.#}% of origin {triangle.Origins[origin]}");
    }

    public IReadOnlyList<double> Shares => shares;

    private int Months => (int)triangle.Shape.Grain;

    public static EarnedShares Of(ReservingData data, Basis basis, Triangle triangle) => new(data, basis, triangle);

    /// <summary>Takes the unearned part out of a result for whole periods, before its errors are added.</summary>
    /// <param name="expected">Each origin's whole loss as the method expected it, where that is not its ultimate.</param>
    public ReserveResult Apply(ReserveResult whole, IReadOnlyList<double>? expected = null)
    {
        if (note is null)
            return whole;
        if (!note.Is(NoteCode.Earned))
            return whole with { Notes = [.. whole.Notes, note] };

        ReserveFigures[] origins = [.. whole.Origins.Select((figures, i) => Earned(figures, shares[i], expected?[i] ?? figures.Ultimate))];
        var payments = whole.ExpectedPayments.ToLookup(payment => payment.Origin);
        var atPaid = origins.Where((figures, i) => figures.Reserve == 0 && whole.Origins[i].Reserve > 0).ToList();
        Note[] floor = atPaid.Count == 0 ? [] :
        [
            new(
                NoteCode.EarnedBelowPaid,
                $"The earned ultimate is less than is known already for origin {Note.List(atPaid, o => o.Origin!)}, so it has no reserve."),
        ];
        return whole with
        {
            Origins = origins,
            Total = ReserveFigures.Sum(origins),
            ExpectedPayments = [.. origins.SelectMany((figures, i) => PaymentsOf(i, [.. payments[figures.OriginKey]], figures.Reserve))],
            Notes = [.. whole.Notes.Where(other => !other.Is(NoteCode.PartOrigin)), note, .. floor],
        };
    }

    private static ReserveFigures Earned(ReserveFigures whole, double share, double expected)
    {
        var unearned = Math.Min((1 - share) * expected, Math.Max(whole.Reserve, 0));
        return share == 1 ? whole : whole with { Ultimate = whole.Ultimate - unearned, Reserve = whole.Reserve - unearned };
    }

    private double MonthsRun(int origin)
    {
        var restOfMonth = triangle.AsOf is { } date ? YearMonth.ShareLeftAfter(date) : 0;
        return triangle.MonthsToValuation() - origin * Months - restOfMonth;
    }

    /// <summary>The earned losses are the earlier ones, so they are paid as the whole period would be, but that much sooner.</summary>
    private IEnumerable<ExpectedPayment> PaymentsOf(int origin, ExpectedPayment[] whole, double reserve)
    {
        if (shares[origin] == 1)
            return whole;

        var weights = Array.ConvertAll(whole, period => whole.Sum(payment => Math.Max(0, payment.Amount) * Overlap(period, payment)));
        var total = weights.Sum();
        var payments = total > 0
            ? whole.Zip(weights, (period, weight) => period with { Amount = reserve * weight / total })
            : [new ExpectedPayment(triangle.OriginAt(origin), triangle.StepMonths, triangle.StepMonths, reserve)];
        return payments.Where(payment => payment.Amount != 0);

        // The share of a payment that falls in a period once it is brought forward.
        double Overlap(ExpectedPayment period, ExpectedPayment payment)
        {
            var end = payment.MonthsAhead - leads[origin];
            var months = Math.Min(period.MonthsAhead, end) - Math.Max(period.MonthsAhead - period.Months, end - payment.Months);
            return period.MonthsAhead == 0 ? 0 : Math.Max(0, months) / payment.Months;
        }
    }
}
