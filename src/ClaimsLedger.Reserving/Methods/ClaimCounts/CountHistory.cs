using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>An origin's counts at one age.</summary>
/// <param name="Years">Since the start of the origin period.</param>
internal readonly record struct CountObservation(double Years, double Reported, double Finalised)
{
    public double Open => Reported - Finalised;
}

/// <summary>The counts that the model is fitted on. Its time is continuous, so missing cells and part months need no filling in.</summary>
internal sealed class CountHistory
{
    private readonly List<CountObservation>[] observations;
    private readonly int valuation;

    /// <exception cref="RefusalException">A count is not a number of claims, or there is none.</exception>
    public CountHistory(Triangle reported, Triangle finalised)
    {
        (Reported, Finalised) = (reported, finalised);
        valuation = reported.MonthsToValuation();
        MonthLeft = reported.AsOf is { } date ? YearMonth.ShareLeftAfter(date) : 0;
        observations = [.. Enumerable.Range(0, Origins).Select(Read)];
        if (Array.TrueForAll(observations, origin => origin.Count == 0))
            throw new RefusalException(RefusalCode.EmptyTriangle, "No cell has both a reported and a finalised count.");
    }

    public Triangle Reported { get; }

    public Triangle Finalised { get; }

    public int Origins => Reported.Origins.Count;

    /// <summary>The share of the valuation month that is still to come.</summary>
    public double MonthLeft { get; }

    public bool HasClaims => observations.Any(origin => origin.Exists(counts => counts.Reported > 0));

    /// <summary>Oldest first. Only the ages at which both counts are known.</summary>
    public IReadOnlyList<CountObservation> this[int origin] => observations[origin];

    /// <summary>Nothing, at time zero, for an origin that has no known cell.</summary>
    public CountObservation Latest(int origin) => observations[origin].LastOrDefault();

    public double YearsAtValuation(int origin) => Years(origin, Math.Max(0, Reported.Values[origin].Count - 1));

    public IEnumerable<Note> Notes()
    {
        var (reported, finalised) =
            (new DevelopmentCells(Reported with { AsOf = null }), new DevelopmentCells(Finalised with { AsOf = null }));
        foreach (var note in CountChecks.OfReported(reported).Concat(CountChecks.OfFinalised(reported, finalised)))
            yield return note;
        if (Enumerable.Range(0, Origins).Where(origin => Latest(origin).Years < YearsAtValuation(origin)).ToList() is [_, ..] behind)
        {
            yield return new(
                NoteCode.MissingLatest,
                $"The latest counts are missing for origin {Note.List(behind, origin => Reported.Origins[origin])}. "
                + "Each develops from its last known ones, and counts as zero if it has none.");
        }
    }

    private double Years(int origin, int age) =>
        (Reported.Ages[age] - (Reported.MonthsTo(origin, age) == valuation ? MonthLeft : 0)) / 12;

    private List<CountObservation> Read(int origin)
    {
        List<CountObservation> known = [];
        var latestAge = 0;
        for (var age = 0; age < Reported.Values[origin].Count; age++)
        {
            if (Count(Reported, origin, age) is not { } reported || Count(Finalised, origin, age) is not { } finalised)
                continue;
            known.Add(new CountObservation(Years(origin, age), reported, finalised));
            latestAge = age;
        }

        return known.LastOrDefault().Open >= 0 ? known : throw new RefusalException(
            RefusalCode.FinalisedOverReported, $"More claims are finalised than reported in {Reported.CellName(origin, latestAge)}.");
    }

    private static double? Count(Triangle triangle, int origin, int age) => triangle.Values[origin][age] switch
    {
        null => null,
        >= 0 and <= int.MaxValue and var count when count % 1 == 0 => (double)count,
        var other => throw new RefusalException(
            RefusalCode.InvalidCount,
            FormattableString.Invariant(
                $"The {triangle.Measure.Name()} count of {triangle.CellName(origin, age)} is {other}, which is no number of claims.")),
    };
}
