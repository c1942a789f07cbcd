using System.Text.Json.Nodes;
using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>The days of an event. As under a treaty's hours clause, every loss on them belongs to it.</summary>
internal readonly record struct DaySpan(DateOnly First, DateOnly Last)
{
    public int Days => Last.DayNumber - First.DayNumber + 1;

    public bool Holds(DateOnly date) => date >= First && date <= Last;

    public override string ToString() => Days == 1 ? First.ToIso() : $"{First.ToIso()} to {Last.ToIso()}";

    /// <summary>Joins those that overlap, or have at most <paramref name="gap"/> days between them.</summary>
    public static List<DaySpan> Join(IEnumerable<DaySpan> spans, int gap)
    {
        var joined = new List<DaySpan>();
        foreach (var span in spans.OrderBy(span => span.First))
        {
            if (joined.Count == 0 || span.First.DayNumber - joined[^1].Last.DayNumber > gap + 1)
                joined.Add(span);
            else if (span.Last > joined[^1].Last)
                joined[^1] = joined[^1] with { Last = span.Last };
        }

        return joined;
    }
}

/// <summary>A catastrophe that a basis names.</summary>
/// <param name="Span">Null for one that is placed within an origin period, as only <c>claim-counts</c> can use.</param>
internal sealed record CatastropheDates(string Text, DaySpan? Span)
{
    private const int LongestDays = 92;

    /// <summary>It also reads the forms of <see cref="Catastrophe"/>, so that one basis serves both methods.</summary>
    public static Assumption<CatastropheDates> Assumption { get; } = new(
        Catastrophe.Assumption.Name,
        "The days of catastrophes, each as DATE or FIRST..LAST",
        "such as 2019-09-01 or 2019-09-01..2019-09-03, of at most 92 days",
        fallback: null!,
        Read,
        dates => dates.Text);

    private static bool Read(JsonNode given, out CatastropheDates dates)
    {
        var text = Reserving.Assumption.TextOf(given);
        if (text.Contains('=', StringComparison.Ordinal))
        {
            dates = new(text, Catastrophe.Assumption.Read(given).Date is { } day ? new DaySpan(day, day) : null);
            return true;
        }

        var ends = text.Split("..", 2);
        dates = IsoDate.TryParse(ends[0], out var first) && IsoDate.TryParse(ends[^1], out var last)
            ? new(text, new DaySpan(first, last))
            : new(text, null);
        return dates.Span is { Days: > 0 and <= LongestDays };
    }
}
