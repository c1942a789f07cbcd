using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>How a method's earlier fit is applied to later data, which decides what is experience and what is refitting.</summary>
public enum Revaluing
{
    /// <summary>The fit values each claim in its later state. The split is exact.</summary>
    Claims,

    /// <summary>The chain ladder's earlier pattern develops the later diagonal.</summary>
    Pattern,

    /// <summary>The fit cannot be kept, so its forecast of the payments still to come stands in for it.</summary>
    RolledForward,
}

/// <summary>The same liabilities valued three times: at the opening, then at a later date on the old fit and on the new one.</summary>
/// <param name="Paid">On those liabilities, between the two dates.</param>
internal readonly record struct Revaluation(double Opening, double Paid, double OnOldFit, double OnNewFit)
{
    public double Experience => Paid + OnOldFit - Opening;

    public double Refitting => OnNewFit - OnOldFit;
}

/// <summary>One segment, fitted at one date. One that cannot be fitted stands at its case estimates, as it does in a total.</summary>
internal abstract class AsIfValuation(Portfolio portfolio)
{
    public Portfolio Portfolio => portfolio;

    public abstract double Reserve { get; }

    public abstract Forecast Forecast { get; }

    /// <summary>Why the method could not be fitted, if it could not.</summary>
    public abstract Note? Failure { get; }

    public abstract Revaluing Revaluing { get; }

    public ValuationSummary Summary =>
        new(portfolio.Segment, portfolio.AsOf, portfolio.FirstOrigin is not null, Reserve, Revaluing, Failure);

    protected YearMonth Month => YearMonth.Of(portfolio.AsOf);

    /// <exception cref="RefusalException">The method forecasts numbers of claims.</exception>
    /// <param name="portfolio">In the valuer's view.</param>
    public static AsIfValuation Of(Portfolio portfolio, Valuer valuer, CancellationToken cancellation)
    {
        var own = valuer.For(portfolio);
        return own.Method is IFitsClaims method
            ? new ClaimValuation(portfolio, method, own, cancellation)
            : new OriginValuation(portfolio, own, cancellation);
    }

    /// <summary>Revalues the claims known at this date. A method that does not value claims revalues its earlier losses.</summary>
    /// <param name="known">Those claims at the date of <paramref name="later"/>.</param>
    public abstract Revaluation KnownClaims(AsIfValuation later, Cohort known);

    /// <summary>Revalues the losses that had occurred by this date, as far as the method can tell them from later ones.</summary>
    public abstract Revaluation EarlierLosses(AsIfValuation later);

    /// <summary>Whether <see cref="EarlierLosses"/> takes in an origin period.</summary>
    public abstract bool IsEarlier(Origin origin);
}
