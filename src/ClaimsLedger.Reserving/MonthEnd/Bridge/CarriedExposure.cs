using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>
/// A bridge values the closing claims on the opening basis, whose exposure stops at its own last origin. The premium of a new
/// origin is data and no change of basis, so the opening basis takes it from the closing one.
/// </summary>
internal static class CarriedExposure
{
    /// <returns>The opening basis with exposure up to <paramref name="asOf"/>, and a note if some had to be assumed.</returns>
    public static (Basis Basis, Note? Assumed) Extend(Basis opening, Basis closing, YearMonth closed, DateOnly asOf)
    {
        if (opening.Get(ExposureTable.Assumption) is not { } old)
            return (opening, null);

        var known = old.Rows.Select(row => row.Origin).ToHashSet();
        var closedSegment = opening.StoredFor(ExposureTable.Assumption.Name);
        var later = InFormOf(old, closing.Get(ExposureTable.Assumption), closedSegment);
        var added = later.Where(row => !known.Contains(row.Origin)).ToList();
        var calendar = TriangleShape.From(opening).OriginCalendar;
        var lacking = calendar.Starts(closed, YearMonth.Of(asOf)).Skip(1).Select(calendar.Label)
            .Except(known).Except(added.Select(row => row.Origin)).ToList();
        var lastRows = old.Rows.Where(row => row.Origin == calendar.Label(closed));
        var standIns = lacking.SelectMany(origin => lastRows.Select(row => row with { Origin = origin }));

        var extended = opening.With(ExposureTable.Assumption, new ExposureTable([.. old.Rows, .. added, .. standIns]));
        var assumed = lacking.Count == 0 ? null : new Note(
            NoteCode.ExposureCarried,
            $"Neither end has exposure for origin {Note.List(lacking, origin => origin)}, so on the opening basis it takes that of "
            + $"{calendar.Label(closed)}. That moves money between the steps, and changes neither end.");
        return (extended.AsStored(closedSegment), assumed);
    }

    // A table by segment can be summed into one without segments, but not the other way.
    private static IEnumerable<OriginExposure> InFormOf(ExposureTable old, ExposureTable? later, string? onlySegment) =>
        later is null || (old.IsBySegment && !later.IsBySegment) ? []
        : old.IsBySegment ? later.Rows
        : later.Rows.Where(row => onlySegment is null || row.Segment is null || row.Segment == onlySegment)
            .GroupBy(row => row.Origin, (origin, rows) => new OriginExposure(origin, rows.Sum(row => row.Amount)));
}
