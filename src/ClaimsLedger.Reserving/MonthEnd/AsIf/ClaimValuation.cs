using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>A valuation by a method that values each claim, so that any claims can be revalued on its fit at any later date.</summary>
internal sealed class ClaimValuation : AsIfValuation
{
    private readonly IClaimModel? model;
    private readonly Lazy<Forecast> forecast;
    private readonly double reported;

    public ClaimValuation(Portfolio portfolio, IFitsClaims method, Valuer valuer, CancellationToken cancellation)
        : base(portfolio)
    {
        try
        {
            model = portfolio.FirstOrigin is null ? null : method.FitClaims(portfolio, valuer.Basis, cancellation);
        }
        catch (RefusalException refusal)
        {
            Failure = Note.Of(refusal);
        }

        reported = model?.Reported(portfolio) ?? (double)portfolio.Movements.Total.Outstanding;
        Reserve = reported + Unreported(Month, portfolio.AsOf);
        forecast = new(() =>
            new Forecast(portfolio, valuer.Basis, model is null ? null : valuer.Fit(portfolio, cancellation).Result as ReserveResult));
    }

    public override double Reserve { get; }

    public override Forecast Forecast => forecast.Value;

    public override Note? Failure { get; }

    public override Revaluing Revaluing => Revaluing.Claims;

    /// <summary>The reserve on a claim that is cut at <paramref name="date"/>.</summary>
    public double ReserveOn(ClaimHistory claim, DateOnly date) => model?.Reported(claim, date) ?? (double)claim.Latest.Outstanding;

    public override Revaluation KnownClaims(AsIfValuation later, Cohort known)
    {
        double On(ClaimValuation fit) => fit.model?.Reported(known.Portfolio) ?? (double)known.Portfolio.Movements.Total.Outstanding;
        return new(reported, (double)known.Movement.Paid, On(this), On((ClaimValuation)later));
    }

    public override Revaluation EarlierLosses(AsIfValuation later)
    {
        var (then, date) = (later.Portfolio, later.Portfolio.AsOf);

        // A policy's claims have its origin even if they occur later, so there the sums cannot tell the earlier losses.
        var claims = Portfolio.View.Origins == OriginBasis.Underwriting
            ? then.Claims.Where(claim => Portfolio.View.HasArisen(claim, Portfolio.AsOf)).ToList()
            : null;
        var booked = (claims?.Select(claim => Movement.Into(claim.Latest))
                ?? then.Movements.Totals.ByOrigin.Where(origin => origin.Origin <= Month).Select(origin => origin.Balance))
            .Aggregate(default(Movement), (sum, balance) => sum + balance);

        double OnReported(ClaimValuation fit) => fit.model is null ? (double)booked.Outstanding
            : claims is null ? fit.model.Reported(then, Month)
            : claims.Sum(claim => fit.ReserveOn(claim, date));
        double On(ClaimValuation fit) => OnReported(fit) + fit.Unreported(Month, date);
        return new(Reserve, (double)(booked.Paid - Portfolio.Movements.Total.Paid), On(this), On((ClaimValuation)later));
    }

    public override bool IsEarlier(Origin origin) => true;

    private double Unreported(YearMonth occurredBy, DateOnly date) => model?.Unreported(occurredBy, date) ?? 0;
}
