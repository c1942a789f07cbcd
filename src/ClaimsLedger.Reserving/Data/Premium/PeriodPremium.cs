using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>The earned premium, or other exposure, of one segment in a run of months.</summary>
/// <param name="Currency">Null serves a segment that has no premium in the currency of its claims.</param>
public sealed record PeriodPremium(string Segment, string? Currency, YearMonth From, YearMonth To, decimal Amount)
{
    /// <summary>As an origin is labelled, or else by its first and last months.</summary>
    public string Period
    {
        get
        {
            var grain = (Grain)Months;
            if (!Enum.IsDefined(grain))
                return $"{From} to {To}";

            var calendar = new PeriodCalendar(grain, grain == Grain.Year ? To.Month : 12);
            return calendar.StartOf(From) == From ? calendar.Label(From) : $"{From} to {To}";
        }
    }

    internal int Months => To - From + 1;
}
