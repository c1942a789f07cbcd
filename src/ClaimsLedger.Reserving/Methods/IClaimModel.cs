using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>A method whose fit can be kept, and applied to other claims at a later date.</summary>
internal interface IFitsClaims
{
    /// <summary>The fit that <see cref="SegmentMethod.Estimate"/> makes, without its errors and cash flows.</summary>
    /// <exception cref="RefusalException">The method cannot be fitted on this portfolio.</exception>
    IClaimModel FitClaims(Portfolio portfolio, Basis basis, CancellationToken cancellation);
}

/// <summary>
/// A fit with its parameters frozen. Values are undiscounted expected payments after the date asked for, which is not
/// before that of the fit. On the fit's own portfolio they are its <c>rbns</c> and <c>ibnr</c>.
/// </summary>
internal interface IClaimModel
{
    /// <summary>The reserve on the claims of <paramref name="portfolio"/>, at its own valuation date.</summary>
    double Reported(Portfolio portfolio);

    /// <summary>The same on those whose origin is no later than a month.</summary>
    double Reported(Portfolio portfolio, YearMonth lastOrigin);

    /// <summary>The reserve on one claim, which is cut at <paramref name="date"/>.</summary>
    double Reported(ClaimHistory claim, DateOnly date);

    /// <summary>
    /// The reserve on the losses up to <paramref name="occurredBy"/> that are still unreported at <paramref name="date"/>.
    /// </summary>
    double Unreported(YearMonth occurredBy, DateOnly date);
}
