using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>The premium of an origin's whole period, and the part of it that is earned by the valuation.</summary>
internal readonly record struct OriginPremium(decimal Whole, decimal Earned);

/// <summary>The premium of each origin of one unit: the basis's exposure, else that of its file, else the book's premium.</summary>
internal sealed class OriginPremiums
{
    private readonly Dictionary<string, OriginPremium> byOrigin = [];
    private readonly List<Note> notes = [];

    private OriginPremiums()
    {
    }

    /// <summary>The book's premium in the form in which a method reads it. Null where the method has its own source.</summary>
    public ExposureTable? FromBook { get; private set; }

    public bool IsKnown => byOrigin.Count > 0;

    /// <returns>Null if there is none for these claims.</returns>
    public static OriginPremiums? Of(Book book, ReservingData unit, Basis basis)
    {
        var premiums = new OriginPremiums();
        if (basis.Get(ExposureTable.Assumption) is { } table)
            premiums.TakeTable(book, unit, basis, table);
        else if (unit is GivenTriangles { Exposure: not null } given)
            premiums.TakeFile(given, basis);
        else if (unit is Portfolio portfolio && !book.HasConditions && book.Premium.Count > 0)
            premiums.TakeStored(book, portfolio, basis);
        return premiums.byOrigin.Count + premiums.notes.Count > 0 ? premiums : null;
    }

    /// <summary>Each ultimate is set against the premium of the losses that it is for.</summary>
    public ReserveResult AddTo(ReserveResult result, Basis basis)
    {
        var inMoney = result.Total.Paid is not null || basis.Get(CommonAssumptions.Measure) == Measure.Incurred;
        if (!inMoney)
            return result with { Notes = [.. result.Notes, .. notes] };

        var developsWholePeriods = result.Notes.Any(note => note.Is(NoteCode.PartOrigin) || note.Is(NoteCode.PartMonth));
        var isWhole = developsWholePeriods && !basis.Get(ViewAssumptions.Earned);
        decimal? PremiumOf(string origin) =>
            !byOrigin.TryGetValue(origin, out var premium) ? null : isWhole ? premium.Whole : premium.Earned;

        ReserveFigures[] origins = [.. result.Origins.Select(figures => figures with { Premium = PremiumOf(figures.Origin!) })];
        var lacking = origins.Where(figures => figures.Premium is null).ToList();
        Note[] gap = lacking.Count == 0 || byOrigin.Count == 0
            ? []
            : [new(NoteCode.MissingPremium, $"Premium is missing for all or part of origin {Note.List(lacking, o => o.Origin!)}.")];
        return result with
        {
            Origins = origins,
            Total = result.Total with { Premium = lacking.Count == 0 ? origins.Sum(figures => figures.Premium) : null },
            Notes = [.. result.Notes, .. notes.Concat(gap).Except(result.Notes)],
        };
    }

    public static Triangle AxesOf(ReservingData unit, Basis basis) =>
        unit.GetTriangle(unit is GivenTriangles given ? given.Triangles[0].Measure : Measure.Paid, basis);

    private static decimal Cents(decimal amount) => decimal.Round(amount, 2, MidpointRounding.AwayFromZero);

    private void TakeTable(Book book, ReservingData unit, Basis basis, ExposureTable table)
    {
        try
        {
            BookChecks.RequireOwn(table, book, basis);
            var triangle = AxesOf(unit, basis);
            TakeWholePeriods(triangle, table.Of(unit.Segment, triangle));
        }
        catch (RefusalException refusal)
        {
            notes.Add(new(NoteCode.MissingPremium, $"There are no loss ratios. {refusal.Wording}"));
        }
    }

    private void TakeFile(GivenTriangles given, Basis basis)
    {
        var triangle = AxesOf(given, basis);
        TakeWholePeriods(triangle, given.ExposureOf(triangle)!);
    }

    private void TakeWholePeriods(Triangle triangle, IReadOnlyList<decimal?> amounts)
    {
        var months = (int)triangle.Shape.Grain;
        var monthsRun = triangle.MonthsToValuation() - (triangle.AsOf is { } date ? (decimal)YearMonth.ShareLeftAfter(date) : 0);
        foreach (var (row, amount) in amounts.Index())
        {
            var run = monthsRun - row * months;
            if (amount is { } whole)
                byOrigin[triangle.Origins[row]] = new(whole, run >= months ? whole : Cents(whole * run / months));
        }
    }

    private void TakeStored(Book book, Portfolio unit, Basis basis)
    {
        var usable = book.Premium.Where(period => period.Currency == book.Currency || period.Currency is null).ToLookup(p => p.Segment);
        var withClaims = book.Unpooled.Cast<Portfolio>().ToList();
        string[] segments = unit.Segment is { } own
            ? [own]
            : [.. withClaims.Select(part => part.Segment!).Union(usable.Select(s => s.Key))];
        if (segments.Where(segment => !usable.Contains(segment)).ToList() is [_, ..] without)
        {
            notes.Add(new(NoteCode.MissingPremium, $"No premium is stored for {Note.List(without, name => Rejection.Quote(name))}."));
            return;
        }

        var calendar = TriangleShape.From(basis).OriginCalendar;
        var valuation = YearMonth.Of(unit.AsOf);
        var parts = Array.ConvertAll(segments, segment =>
        {
            var firstLoss = segment == unit.Segment ? unit.FirstOrigin : withClaims.Find(part => part.Segment == segment)?.FirstOrigin;
            return new StoredPremium(usable[segment], book.Currency, firstLoss, unit.AsOf);
        });
        foreach (var start in calendar.Starts(unit.FirstOrigin ?? valuation, valuation))
        {
            var premiums = Array.ConvertAll(parts, part => part.Of(new OriginPeriod(start, start + (calendar.Months - 1))));
            if (Array.TrueForAll(premiums, premium => premium is not null))
                byOrigin[calendar.Label(start)] = new(premiums.Sum(p => p!.Value.Whole), premiums.Sum(p => p!.Value.Earned));
        }

        notes.AddRange(parts.SelectMany(part => part.Assumed).Distinct().Select(text => new Note(NoteCode.PremiumAssumed, text)));
        if (!unit.View.Equals(ClaimView.AsBooked))
            notes.Add(new(NoteCode.PremiumAssumed, "The stored premium is the same in every view: none of it is ceded or regrouped."));
        if (byOrigin.Count > 0)
            FromBook = new([.. byOrigin.Select(origin => new OriginExposure(origin.Key, origin.Value.Whole))]);
    }
}
