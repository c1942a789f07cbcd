using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>An event of a simulated claim, before it is dated and numbered. A claim's first two are its loss and its report.</summary>
/// <param name="Day">Days since the portfolio's first loss date.</param>
/// <param name="Amount">What is paid, or the new outstanding estimate.</param>
internal readonly record struct Happening(double Day, EventKind Kind, double? Amount = null, ClaimAttributes? Attributes = null)
{
    public bool IsEstimate => Kind == EventKind.CaseEstimateChanged;

    public bool IsPayment => Kind is EventKind.Paid or EventKind.Settled && Amount is not null;

    public static Happening Estimate(double day, double outstanding) => new(day, EventKind.CaseEstimateChanged, outstanding);

    /// <summary>The estimate that stands after some happenings. Payments erode it, and closing releases it.</summary>
    public static double Outstanding(IEnumerable<Happening> life) => life.Aggregate(0.0, (outstanding, next) => next.Kind switch
    {
        EventKind.CaseEstimateChanged => next.Amount!.Value,
        EventKind.Paid => Math.Max(0, outstanding - Math.Max(0, next.Amount!.Value)),
        EventKind.Settled or EventKind.Voided => 0,
        _ => outstanding,
    });

    public static double Paid(IEnumerable<Happening> life) => life.Where(each => each.IsPayment).Sum(each => each.Amount!.Value);

    public Happening Times(double factor) => this with { Amount = Amount * factor };
}
