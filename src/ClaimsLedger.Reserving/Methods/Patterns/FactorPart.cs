namespace ClaimsLedger.Reserving;

/// <summary>
/// Some months of a step of development, with their growth. A carried factor keeps its parts, so that only the months which
/// were chosen stay chosen, and a factor that is carried through a whole period comes back as it was.
/// </summary>
internal sealed record FactorPart(int Months, double Factor, bool Chosen)
{
    public static double ProductOf(IEnumerable<FactorPart> parts) => parts.Aggregate(1.0, (product, part) => product * part.Factor);

    public FactorPart FollowedBy(FactorPart next) => this with { Months = Months + next.Months, Factor = Factor * next.Factor };
}
