using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>The second of Andersson's submodels: Makeham mortality up to the expiry age, and no rehabilitation.</summary>
/// <param name="Expiry">The insured's age in months at the last payment.</param>
/// <param name="Interest">Null where the technical basis has no rate of its own.</param>
internal sealed record TechnicalBasis(double A, double B, double C, int Expiry, double? Interest)
{
    /// <exception cref="RefusalException">The mortality is not three numbers.</exception>
    public static TechnicalBasis From(Basis basis) => basis.Get(AnnuityAssumptions.Makeham) is [var a, var b, >= 1 and var c]
        ? new(a, b, c, 12 * basis.Get(AnnuityAssumptions.ExpiryAge), basis.Get(AnnuityAssumptions.TechnicalInterest))
        : throw new RefusalException(RefusalCode.InvalidAssumption, "[[makeham]] must be three numbers A,B,c, with c at least 1.");

    /// <summary>The probability of living through the month that starts at an age in months.</summary>
    public double Survival(int life)
    {
        var senescent = C > 1 ? Math.Pow(C, life / 12.0) * (Math.Pow(C, 1 / 12.0) - 1) / Math.Log(C) : 1 / 12.0;
        return Math.Exp(-A / 12 - B * senescent);
    }
}
