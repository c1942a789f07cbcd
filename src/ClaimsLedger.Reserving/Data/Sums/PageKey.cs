using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

internal enum PageKind
{
    /// <summary>The steps of a calendar month.</summary>
    Steps,

    /// <summary>The balances of a report month.</summary>
    Balances,

    /// <summary>What became of the case estimates in a calendar month.</summary>
    Estimates,

    /// <summary>The balances of a report month by day of loss, of the claims that were reported promptly.</summary>
    LossDays,
}

/// <summary>A page of <see cref="StateSums"/>.</summary>
internal readonly record struct PageKey(YearMonth Month, PageKind Kind)
{
    /// <summary>More than any month's index, so a stored key's size, modulo this, is its month.</summary>
    public const int Stride = 1_000_000;

    /// <summary>The stored form: the month's index, a stride further for estimates and loss days, and negated for a report month.</summary>
    public int Stored => Kind switch
    {
        PageKind.Steps => Month.Index,
        PageKind.Balances => -Month.Index,
        PageKind.Estimates => Stride + Month.Index,
        _ => -(Stride + Month.Index),
    };

    public static PageKey OfSteps(YearMonth calendar) => new(calendar, PageKind.Steps);

    public static PageKey OfBalances(YearMonth reported) => new(reported, PageKind.Balances);

    public static PageKey FromStored(int stored) => new(
        new YearMonth(Math.Abs(stored) % Stride),
        stored switch
        {
            >= Stride => PageKind.Estimates,
            >= 0 => PageKind.Steps,
            > -Stride => PageKind.Balances,
            _ => PageKind.LossDays,
        });
}
