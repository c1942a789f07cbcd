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
        var date = later.Portfolio.AsOf;
        var claims = later.Portfolio.Claims.Where(claim => Portfolio.View.HasArisen(claim, Portfolio.AsOf)).ToList();
        double On(ClaimValuation fit) => claims.Sum(claim => fit.ReserveOn(claim, date)) + fit.Unreported(Month, date);
        var paid = claims.Sum(claim => claim.Latest.Paid) - Portfolio.Movements.Total.Paid;
        return new(Reserve, (double)paid, On(this), On((ClaimValuation)later));
    }

    public override bool IsEarlier(Origin origin) => true;

    private double Unreported(YearMonth occurredBy, DateOnly date) => model?.Unreported(occurredBy, date) ?? 0;
}
