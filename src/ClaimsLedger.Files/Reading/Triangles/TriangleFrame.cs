using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;
using static System.FormattableString;

namespace ClaimsLedger.Files;

/// <summary>
/// The origins, ages and latest diagonal that all the segments of a file share. The latest diagonal is the last with a
/// value in it, zero included; a blank before it is missing, and a blank after it is the future.
/// </summary>
internal sealed class TriangleFrame
{
    private readonly TriangleEntries entries;
    private readonly int diagonal;

    public TriangleFrame(TriangleEntries entries, TriangleReading reading, ICollection<Note> notes)
    {
        this.entries = entries;
        if (PeriodText.Period(entries.Developments.Texts[0], 12) is not null
            && entries.Origins.Texts.All(text => PeriodText.Number(text) > 0))
        {
            throw AgeAxis.DatesWithoutOrigins(entries.Developments);
        }

        Origins = OldestFirst(OriginAxis.Of(entries.Origins, reading, notes));
        Ages = AgeAxis.Of(entries, Origins, reading, notes);

        var (lastColumn, lastMoving) = (0, -1);
        foreach (var entry in entries.All)
        {
            var (row, column) = PlaceOf(entry);
            var (isKnown, isMoving) = (entries.IsKnown(entry), IsNonZero(entry));
            if (column < 0 ? isMoving : isKnown && column >= AgeAxis.Most)
                throw Misplaced(entry, column);
            if (column < 0 || !isKnown)
                continue;
            (diagonal, lastColumn) = (Math.Max(diagonal, Ages.DiagonalOf(row, column)), Math.Max(lastColumn, column));
            lastMoving = isMoving ? Math.Max(lastMoving, Ages.DiagonalOf(row, column)) : lastMoving;
        }

        var (youngest, afterYoungest) = (Ages.DiagonalOf(Origins.Names.Count - 1, 0), Ages.DiagonalOf(Origins.Names.Count, 0));
        var isSquare = lastColumn > 0 && diagonal == youngest + lastColumn;

        // Zeros fill the rectangle beyond the youngest origin, or beyond the oldest one's last age in a book that is running off.
        var padsTriangle = lastMoving < afterYoungest && diagonal >= afterYoungest;
        var padsRunOff = reading.Incremental && lastMoving >= afterYoungest && lastMoving == lastColumn && lastMoving < diagonal;
        var isPadded = isSquare && lastMoving >= 0 && (padsTriangle || padsRunOff);
        var fallsToZero = !reading.Incremental && FallsToZeroAfter(lastMoving);
        if (isPadded || fallsToZero)
        {
            isSquare = false;
            diagonal = fallsToZero ? lastMoving : Math.Max(lastMoving, youngest);
            notes.Add(
                new(NoteCode.ZerosAsFuture, $"{entries.Table.File.Name}: the zeros below the latest diagonal were taken as the future."));
        }

        if (entries.IsListOfMovements && reading.AsOf is { } asOf)
            diagonal += QuietDiagonalsUntil(asOf);

        // A period with premium was exposed, though nothing has been paid on it to give it a row.
        if (!isSquare && Origins.Calendar is not null && reading.LastExposed is { } exposed)
            Origins = Origins.Through(exposed < Origins.First + AgeOf(diagonal) ? exposed : Origins.First + AgeOf(diagonal) - 1);
        else if (!isSquare && Origins.Calendar is null)
            Origins = Origins.Through(reading.Exposed.Select(row => row.Origin).ToHashSet());

        // A list of movements has no row for an age at which nothing moved.
        RunsOff = diagonal >= Ages.DiagonalOf(Origins.Names.Count, 0);
        var oldestAge = entries.IsListOfMovements && !RunsOff ? diagonal : Math.Min(diagonal, lastColumn);
        Columns = Math.Min(AgeAxis.Most, 1 + oldestAge);
        Rows = Enumerable.Range(0, Origins.Names.Count).Count(row => Ages.DiagonalOf(row, 0) <= diagonal);
    }

    public OriginAxis Origins { get; }

    public AgeAxis Ages { get; }

    /// <summary>The origins that had begun by the latest diagonal.</summary>
    public int Rows { get; }

    public int Columns { get; }

    /// <summary>The cells go on after the youngest origin has ended, as in a full square.</summary>
    public bool RunsOff { get; }

    public (int Row, int Column) PlaceOf(TriangleEntry entry) =>
        (Origins.Rows[entry.Origin], Ages.ColumnOf(entry.Development, Origins.Rows[entry.Origin]));

    /// <summary>
    /// The row that a period of exposure falls in. It is below zero before the first origin, and null if it is not known.
    /// </summary>
    public int? RowOf(string origin) => Origins.Calendar is not { } calendar
        ? Origins.Names.ToList().IndexOf(origin) is >= 0 and var row ? row : null
        : OriginPeriod.Labelled(origin, calendar.YearEnd) is { } period
            ? (calendar.StartOf(period.Last) - Origins.First) / calendar.Months
            : null;

    /// <summary>The cells of a row that are not in the future.</summary>
    public int LengthOf(int row) => Math.Clamp(diagonal - Ages.DiagonalOf(row, 0) + 1, 0, Columns);

    /// <summary>The triangle of the origins from <paramref name="firstRow"/> on.</summary>
    public Triangle TriangleOf(Measure measure, int firstRow, decimal?[][] values)
    {
        var (origins, ages, starts) = (new string[values.Length], new int[LengthOf(firstRow)], new YearMonth[values.Length]);
        for (var row = 0; row < origins.Length; row++)
        {
            (origins[row], starts[row]) =
                (Origins.Names[firstRow + row], Origins.Calendar is null ? default : Origins.StartOf(firstRow + row));
        }

        for (var column = 0; column < ages.Length; column++)
            ages[column] = AgeOf(column);
        return new Triangle(measure, origins, ages, values)
        {
            Shape = Ages.Shape,
            OriginStarts = Origins.Calendar is null ? null : starts,
            AsOf = Origins.Calendar is null ? null : (Origins.First + AgeOf(diagonal) - 1).LastDay,
        };
    }

    public string NameOf(int row, int column) => Invariant($"origin {Origins.Names[row]} at age {AgeOf(column)}");

    /// <summary>The axes in words, for the note that states how the file was read.</summary>
    public string Describe() =>
        $"Origins {Origins.Names[0]} to {Origins.Names[Rows - 1]} "
        + $"{(Origins.Calendar is null ? "carry no dates, and are taken to be" : "are")} by {Ages.Shape.Grain.Name()}. "
        + Invariant($"Development is given as {Ages.Reading}, and is read as ages {AgeOf(0)} to {AgeOf(Columns - 1)} ")
        + $"months, by {Ages.Shape.DevelopmentGrain.Name()}.";

    private int AgeOf(int column) => Ages.FirstAge + column * Ages.Step;

    /// <summary>A list has no row for the last months if nothing was paid in them. After a year or more, it is only out of date.</summary>
    private int QuietDiagonalsUntil(DateOnly asOf)
    {
        var months = Origins.Calendar is null ? 0 : YearMonth.LastWholeBy(asOf) - (Origins.First + AgeOf(diagonal) - 1);
        return months is > 0 and < 12 ? months / Ages.Step : 0;
    }

    /// <summary>Totals so far do not all return to nothing at once, though case reserves may.</summary>
    private bool FallsToZeroAfter(int lastMoving)
    {
        if (lastMoving < 0 || lastMoving == diagonal || entries.Layout.Measures is [Measure.Outstanding])
            return false;
        int DiagonalOf(TriangleEntry entry) => Ages.DiagonalOf(PlaceOf(entry).Row, PlaceOf(entry).Column);
        var moving = entries.All.Where(entry => DiagonalOf(entry) == lastMoving && IsNonZero(entry)).Select(entry => entry.Origin)
            .ToHashSet();
        return moving.Count > 1
            && entries.All.Any(entry => DiagonalOf(entry) > lastMoving && entries.IsKnown(entry) && moving.Contains(entry.Origin));
    }

    // Where names give no order, the origin with fewer cells is the younger.
    private OriginAxis OldestFirst(OriginAxis origins)
    {
        int CellsOf(int origin) => entries.All.Count(entry => entry.Origin == origin && entries.IsKnown(entry));
        return origins.IsInFileOrder && CellsOf(0) < CellsOf(origins.Names.Count - 1) ? origins.Reversed() : origins;
    }

    private bool IsNonZero(TriangleEntry entry)
    {
        for (var measure = 0; measure < entries.Layout.Measures.Length; measure++)
        {
            if (entries.Amounts.IsNonZero(entry.Amount + measure))
                return true;
        }

        return false;
    }

    private RefusalException Misplaced(TriangleEntry entry, int column) => entries.Table.Refuse(
        RefusalCode.InvalidAge,
        entry.Row,
        entries.Layout.Development,
        $"origin {Origins.Names[Origins.Rows[entry.Origin]]} has a value at "
        + $"{Rejection.Quote(entries.Developments.Texts[entry.Development])}, "
        + (column < 0 ? "before it began." : Invariant($"past the limit of {AgeAxis.Most:N0} ages.")));
}
