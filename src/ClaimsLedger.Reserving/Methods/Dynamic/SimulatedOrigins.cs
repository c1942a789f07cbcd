using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>The row of the result that a claim's payments go to, and the treaty that covers it.</summary>
internal readonly record struct Placing(int Origin, Treaty? Treaty);

/// <summary>The origin periods that a result is shown by, which need not be the periods that the model steps through.</summary>
internal sealed class SimulatedOrigins
{
    // The low digits of a uniform draw are another one. So the total is the same by underwriting period as by accident period.
    private const double SecondDraw = 1 << 20;

    private readonly Portfolio gross;
    private readonly PeriodCalendar calendar;
    private readonly YearMonth start;
    private readonly ClaimView? net;
    private readonly Reinsurance? reinsurance;
    private readonly InceptionLags? lags;

    /// <param name="net">Null if there is no reinsurance.</param>
    /// <exception cref="RefusalException">The treaties tell claims apart by something that a simulated claim lacks.</exception>
    public SimulatedOrigins(Portfolio gross, ClaimView? net, Basis basis)
    {
        (this.gross, this.net) = (gross, net);
        calendar = TriangleShape.From(basis).OriginCalendar;
        start = calendar.StartOf(gross.FirstOrigin!.Value);
        Labels = [.. calendar.Starts(start, YearMonth.Of(gross.AsOf)).Select(calendar.Label)];
        lags = gross.View.Origins == OriginBasis.Underwriting ? new InceptionLags(gross.Claims) : null;
        reinsurance = Reinsurance.From(basis);
        if (reinsurance is not null && gross.View.Origins != OriginBasis.Report)
            RequireUnreportedCanBePlaced(reinsurance);
    }

    public IReadOnlyList<string> Labels { get; }

    public int IndexOf(ClaimHistory claim) => IndexOf(YearMonth.Of(claim.OriginDate));

    public Placing Place(ClaimHistory claim) => new(IndexOf(claim), net?.TreatyOf(claim));

    /// <summary>Places a claim that is not yet reported.</summary>
    public Placing Place(YearMonth loss, double uniform)
    {
        var origin = lags?.Draw(loss, uniform * SecondDraw % 1) ?? loss;
        var treaty = reinsurance?.Covering(
            gross.Segment, (Loss: loss, Origin: origin),
            static (claim, basis) => basis == OriginBasis.Accident ? claim.Loss : claim.Origin);
        return new(IndexOf(origin), treaty);
    }

    // A simulated claim may fall just before the first real one, and then joins its origin.
    private int IndexOf(YearMonth origin) => Math.Max(0, (origin - start) / calendar.Months);

    private void RequireUnreportedCanBePlaced(Reinsurance cover)
    {
        if (gross.Segment is null && cover.Treaties.Any(treaty => treaty.Segment is not null))
        {
            throw new RefusalException(
                RefusalCode.UnsupportedView,
                "A claim that dynamic simulates for [[pooled]] segments has no segment, so no treaty can name one.");
        }

        if (cover.AttachesBy.Except([OriginBasis.Accident, gross.View.Origins]).ToList() is [var other, ..])
        {
            throw new RefusalException(
                RefusalCode.UnsupportedView,
                $"dynamic applies treaties by {other.Name()} period only with [[originBasis]] {other.Name()}.");
        }
    }
}
