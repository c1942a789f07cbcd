using ClaimsLedger.Claims;

namespace ClaimsLedger.Files;

/// <summary>What an extract says a claim is. A part that is null is one of which it says nothing.</summary>
internal sealed record Description(DateOnly? Occurred, DateOnly? Reported, string? Segment, string? Currency, ClaimAttributes? Attributes)
{
    /// <summary>
    /// Adds the events that make a claim read so: those that it lacks, and a retraction and a new event for each that is
    /// wrong.
    /// </summary>
    /// <param name="knownOn">Dates the retractions.</param>
    /// <returns>What there is to tell the sender, if anything.</returns>
    public Finding? AddDifference(List<EventFields> events, ClaimDraft draft, List<ClaimEvent> standing, string source, DateOnly knownOn)
    {
        var described = standing.OfType<DescribingEvent>().ToList();
        var lacksClass = (Segment is not null && described.TrueForAll(e => e.Segment is null))
            || (Currency is not null && described.TrueForAll(e => e.Currency is null));
        Finding? finding = null;
        foreach (var (kind, stated) in new[] { (EventKind.Occurred, Occurred), (EventKind.Reported, Reported) })
        {
            if (stated is not { } date)
                continue;
            var carriesClass = kind == EventKind.Occurred || Occurred is null;
            var old = described.FindAll(e => e.Kind == kind);
            if (old is [var first, ..] && first.Date == date && !(carriesClass && lacksClass) && !old.Exists(Contradicts))
                continue;
            if (old.Exists(e => e.Source != source))
            {
                finding = Finding.CorrectionOfAnotherSource;
                continue;
            }

            finding ??= old.Count > 0 ? Finding.Corrected : null;
            var was = old.FirstOrDefault();
            events.AddRange(old.Select(e => draft.NewEvent(EventKind.Retracted, knownOn, source) with { Retracts = e.EventId }));
            events.Add(draft.NewEvent(kind, date, source) with
            {
                Segment = carriesClass || was?.Segment is not null ? Segment ?? was?.Segment : null,
                Currency = carriesClass || was?.Currency is not null ? Currency ?? was?.Currency : null,
                Attributes = was?.Attributes ?? (carriesClass ? Attributes : null),
            });
        }

        return finding;
    }

    private bool Contradicts(DescribingEvent e) =>
        (Segment is not null && e.Segment is not null && e.Segment != Segment)
        || (Currency is not null && e.Currency is not null && e.Currency != Currency);
}
