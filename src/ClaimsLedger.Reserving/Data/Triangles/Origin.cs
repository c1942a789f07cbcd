namespace ClaimsLedger.Reserving;

/// <summary>A row of a triangle, by its label. A triangle file's origins need not be dates; those that are have a period.</summary>
internal readonly record struct Origin(string Label)
{
    public override string ToString() => Label;
}
