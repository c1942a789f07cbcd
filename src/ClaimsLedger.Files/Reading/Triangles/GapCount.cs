using ClaimsLedger.Reserving;

namespace ClaimsLedger.Files;

/// <summary>What a file's gaps were taken for, counted over its segments.</summary>
internal sealed class GapCount
{
    public int AbsentOrigins { get; set; }

    public int AbsentIncrements { get; set; }

    public int Repeats { get; set; }

    public int Dashes { get; set; }

    /// <param name="onRepeats">What tells apart the rows that were added together.</param>
    public IEnumerable<Note> Notes(string file, string onRepeats) => new (int Count, NoteCode Code, string What)[]
    {
        (AbsentOrigins, NoteCode.AbsentOrigin, "origin(s) have no row, and were taken to have no claims"),
        (AbsentIncrements, NoteCode.AbsentIncrement, "cell(s) have no row, and were taken as no movement"),
        (Repeats, NoteCode.SummedIncrements, "row(s) are for a cell that has another, and were added to it"),
        (Dashes, NoteCode.DashAsZero, "dash(es) were taken as zero"),
    }.Where(gap => gap.Count > 0).Select(gap => Note.Of(
        gap.Code, $"{file}: {gap.Count} {gap.What}.{(gap.Code == NoteCode.SummedIncrements ? onRepeats : "")}"));
}
