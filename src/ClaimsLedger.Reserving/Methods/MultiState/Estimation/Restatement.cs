using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>How past months are read as the experience of a steady book: without catastrophes, and at one level of estimates.</summary>
internal sealed record Restatement(YearMonth Last, CatastropheMonths Apart, EstimateLevels Levels)
{
    public static Restatement None { get; } = new(default, CatastropheMonths.None, EstimateLevels.Flat);

    /// <summary>The claims are ordinary ones, as far as the sums can tell.</summary>
    public bool Counts(in MonthWeight month, in Move move) =>
        move.IsReport ? !Apart.HasLossMonth(Last + month.Offset - move.Age) : Counts(month, move.Age);

    public bool Counts(in MonthWeight month, int age) => !Apart.HasReportMonth(Last + month.Offset - 1 - age);

    /// <summary>The factors on a move's estimates, at the start and the end of its month.</summary>
    public (double Opening, double Closing) Deflators(in MonthWeight month, in Move move) =>
        Deflators(month, move.IsReport ? -1 : move.Age);

    public (double Opening, double Closing) Deflators(in MonthWeight month, int age)
    {
        if (Levels.IsFlat)
            return (1, 1);
        var (calendar, reported) = (Last + month.Offset, Last + month.Offset - 1 - age);
        return (Levels.Deflator(calendar - 1, reported), Levels.Deflator(calendar, reported));
    }
}
