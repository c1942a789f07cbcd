using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>A change in money and in the number of claims in each state. A balance is the sum of the changes so far.</summary>
/// <param name="OpenAgain">The part of <paramref name="Open"/> that has been closed before.</param>
internal readonly record struct Movement(
    decimal Paid, decimal Outstanding, long Open, long OpenAgain, long Settled, long Voided, long Reopened)
{
    public bool IsZero => (Open | OpenAgain | Settled | Voided | Reopened) == 0 && Paid == 0 && Outstanding == 0;

    public long Finalised => Settled + Voided;

    public long Reported => Open + Finalised;

    public decimal this[Measure measure] => measure switch
    {
        Measure.Paid => Paid,
        Measure.Outstanding => Outstanding,
        Measure.Incurred => Paid + Outstanding,
        Measure.Reported => Reported,
        Measure.Open => Open,
        Measure.Finalised => Finalised,
        Measure.Settled => Settled,
        Measure.Voided => Voided,
        Measure.Reopened => Reopened,
        _ => throw new ArgumentOutOfRangeException(nameof(measure)),
    };

    /// <summary>The movement from no claim to one in <paramref name="state"/>.</summary>
    public static Movement Into(ClaimState state) => new(
        state.Paid,
        state.Outstanding,
        Open: state.Status == ClaimStatus.Open ? 1 : 0,
        OpenAgain: state is { Status: ClaimStatus.Open, Reopenings: > 0 } ? 1 : 0,
        Settled: state.Status == ClaimStatus.Settled ? 1 : 0,
        Voided: state.Status == ClaimStatus.Voided ? 1 : 0,
        Reopened: state.Reopenings);

    public static Movement operator +(in Movement a, in Movement b) => new(
        a.Paid + b.Paid, a.Outstanding + b.Outstanding, a.Open + b.Open, a.OpenAgain + b.OpenAgain,
        a.Settled + b.Settled, a.Voided + b.Voided, a.Reopened + b.Reopened);

    public static Movement operator -(in Movement a) =>
        new(-a.Paid, -a.Outstanding, -a.Open, -a.OpenAgain, -a.Settled, -a.Voided, -a.Reopened);

    public static Movement operator -(in Movement a, in Movement b) => new(
        a.Paid - b.Paid, a.Outstanding - b.Outstanding, a.Open - b.Open, a.OpenAgain - b.OpenAgain,
        a.Settled - b.Settled, a.Voided - b.Voided, a.Reopened - b.Reopened);
}
