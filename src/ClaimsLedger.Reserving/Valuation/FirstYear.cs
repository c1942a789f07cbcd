using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>A book in its first calendar year has one cell by year, so it is valued by a shorter period unless one was chosen.</summary>
internal static class FirstYear
{
    private static readonly Assumption[] TiedToYears =
        [CommonAssumptions.Grain, CommonAssumptions.DevelopmentGrain, ExposureTable.Assumption, ChosenFactor.Assumption];

    /// <summary>The longest period of which the book has two. Null if it is older, or the basis counts on years.</summary>
    public static Grain? GrainOf(Book book, Basis basis)
    {
        // Results that stand side by side keep one grain.
        if (book.IsOneOfSeveral || TiedToYears.Any(basis.Has))
            return null;

        var first = book.Segments.OfType<Portfolio>().Min(portfolio => portfolio.FirstOrigin);
        if (book.AsOf is not { } asOf || first?.LastDay is not { } start || start.Year != asOf.Year)
            return null;

        return QuarterOf(start) < QuarterOf(asOf) ? Grain.Quarter
            : start.Month < asOf.Month ? Grain.Month
            : null;
    }

    public static ReserveResult Reserve(Book book, Basis basis, Grain grain, CancellationToken cancellation)
    {
        var result = new Valuer(book, basis.With(CommonAssumptions.Grain, grain)).Reserve(book, cancellation);
        var note = new Note(
            NoteCode.ShorterGrain,
            $"Every loss is in one year, so the triangle is by {grain.Name()}. Development beyond its oldest age is not in the reserve, "
            + "which is too low unless [[tail]] gives it.");
        return result with { Notes = [.. result.Notes, note] };
    }

    private static int QuarterOf(DateOnly date) => (date.Month - 1) / 3;
}
