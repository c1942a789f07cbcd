using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;
using static System.FormattableString;

namespace ClaimsLedger.Files;

/// <summary>Decides how dates are written from all of them: a whole column, or a triangle's headers.</summary>
internal sealed class DateSurvey(FileTable table)
{
    private const string Advice = "Give --date-order dmy, mdy or ymd.";

    private readonly Evidence<DateOrder> orders = new(DateOrder.Dmy, DateOrder.Mdy);
    private readonly HashSet<int> shortFirsts = [];
    private readonly HashSet<int> shortLasts = [];
    private Witness? shortYear;
    private Witness? serial;
    private bool fitsYearFirst = true;
    private long serials;
    private long others;
    private long periods;
    private long typedEarly;
    private long typedLate;

    /// <summary>The order that these cells prove, which can settle another column of the file.</summary>
    public DateOrder? Proven => orders.Favoured;

    /// <summary>The first typed cell that is in another month in some time zone. Midnight is taken for a plain date.</summary>
    public Witness? NearMonthEnd { get; private set; }

    /// <summary>Most of the cells are years or quarters.</summary>
    public bool HoldsPeriods => periods > serials + others;

    /// <summary>A cell that is no date at all is passed over here, and fails when it is read.</summary>
    public void Add(Cell cell, long row, int column)
    {
        if (DateForm.TryReadSerial(cell.Text, out _))
        {
            serials++;
            serial ??= new Witness(row, column, cell.Quoted);
        }
        else if (DateForm.TryReadPeriod(cell.Text, out _))
        {
            periods++;
        }
        else if (DateText.TrySplit(cell.Text, out var parts))
        {
            others++;
            if (cell.IsTyped)
                (parts.Last <= 12 ? ref typedEarly : ref typedLate)++;
            if (cell.IsTyped && parts.Second > 0 && parts.TryResolve(null, out var moment) && IsNearMonthEnd(moment))
                NearMonthEnd ??= new Witness(row, column, cell.Quoted);
            if (parts.HasShortYear)
                AddShortYear(parts, cell, row, column);
            if (parts.Order is null && parts.First != parts.Middle)
                orders.Add(parts.TryResolve(DateOrder.Dmy, out _), parts.TryResolve(DateOrder.Mdy, out _), cell, row, column);
        }
    }

    /// <param name="elsewhere">What other columns of the file prove, for when these cells prove nothing.</param>
    /// <exception cref="RefusalException">The cells can be read in two ways.</exception>
    public DateForm Decide(DateOrder? elsewhere = null)
    {
        // One five-digit number among dates is more likely an amount that has strayed.
        var takesSerials = serials > 0 && (serials >= others || typedEarly + typedLate > 0);
        var form =
            new DateForm(table.Options.DateOrder ?? DecideOrder(elsewhere), takesSerials) { SerialOffset = table.Format.SerialOffset };
        var (witness, reading) = takesSerials
            ? (serial, "an Excel serial")
            : (shortYear, Invariant($"a year from {DateParts.EarliestShortYear}"));
        return witness is null || !form.TryRead(new Cell(witness.Quoted.AsSpan()[1..^1]), out var date) ? form : form with
        {
            Note = new Note(
                NoteCode.AssumedDates,
                $"{table.Place(witness.Row, witness.Column)}: {witness.Quoted} was read as {date.Date.ToIso()}, taking it for {reading}."),
        };
    }

    // Zones run from 12 hours behind UTC to 14 ahead.
    private static bool IsNearMonthEnd(CellDate moment) =>
        (moment.Date.Day == 1 && moment.Second < 12 * 3_600) || (moment.Date.AddDays(1).Day == 1 && moment.Second >= 10 * 3_600);

    private DateOrder? DecideOrder(DateOrder? elsewhere)
    {
        if (orders is { IsMixed: true, OfFirst: { } dayFirst, OfSecond: { } monthFirst })
        {
            throw Refuse(
                monthFirst,
                Invariant($"{monthFirst.Quoted} is month first, but {dayFirst.Quoted} in row {dayFirst.Row} is day first. {Advice}"));
        }

        // Opened in another country's Excel, a file has day and month swapped wherever they can be, and the rest left as text.
        if (typedEarly > 0 && typedLate == 0 && orders.Doubtful is null && (orders.OfFirst ?? orders.OfSecond) is { } text)
        {
            throw Refuse(
                text,
                $"{text.Quoted} is text, while only dates with a day up to 12 are real dates, "
                + "so Excel may have swapped their day and month. "
                + "Use the original file or, if they are right, give --date-order.");
        }

        // A file spans fewer years than it has days of the month.
        if (shortYear is not null && fitsYearFirst && shortFirsts.Count < shortLasts.Count)
            throw Refuse(shortYear, $"{shortYear.Quoted} may start with the day or with the year. {Advice}");
        if ((Proven ?? elsewhere) is { } proven)
            return proven;
        return orders.Doubtful is { } doubtful
            ? throw Refuse(doubtful, $"{doubtful.Quoted} may be day first or month first, and no other date tells. {Advice}")
            : shortYear is null ? null : DateOrder.Dmy;
    }

    private void AddShortYear(DateParts parts, Cell cell, long row, int column)
    {
        shortYear ??= new Witness(row, column, cell.Quoted);
        fitsYearFirst &= parts.Order is null && parts.TryResolve(DateOrder.Ymd, out _);
        shortFirsts.Add(parts.First);
        shortLasts.Add(parts.Last);
    }

    private RefusalException Refuse(Witness cell, string cause) => table.Refuse(RefusalCode.AmbiguousDate, cell.Row, cell.Column, cause);
}
