namespace ClaimsLedger.Reserving;

internal enum GrowthShape
{
    Loglogistic,
    Weibull,
}

/// <summary>Clark's share of the ultimate that has emerged, as a curve in the months since the average loss.</summary>
/// <param name="Theta">In months.</param>
/// <param name="OriginMonths">The length of an origin period.</param>
internal sealed record GrowthCurve(GrowthShape Shape, double Omega, double Theta, int OriginMonths)
{
    /// <summary>By an age from the origin's start. While the origin runs, only some of its losses have occurred (appendix B).</summary>
    public double DevelopedBy(double age)
    {
        if (double.IsPositiveInfinity(age))
            return 1;
        var exposed = Math.Min(age, OriginMonths);
        var power = Math.Pow((age - exposed / 2) / Theta, Omega);
        return exposed / OriginMonths * (Shape == GrowthShape.Loglogistic ? 1 / (1 + 1 / power) : 1 - Math.Exp(-power));
    }
}
