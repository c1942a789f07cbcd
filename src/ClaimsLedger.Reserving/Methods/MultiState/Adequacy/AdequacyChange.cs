using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>A change in the level of new case estimates, in equal steps over one month or more.</summary>
/// <param name="Size">The whole change, in logarithms.</param>
internal sealed record AdequacyChange(YearMonth First, YearMonth Last, double Size, double StandardError)
{
    /// <summary>How much of it had come about by <paramref name="month"/>.</summary>
    public double By(YearMonth month) => Size * Math.Clamp((month - First + 1.0) / (Last - First + 1), 0, 1);
}
