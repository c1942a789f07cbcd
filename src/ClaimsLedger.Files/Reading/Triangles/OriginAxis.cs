using System.Globalization;
using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;

namespace ClaimsLedger.Files;

/// <summary>A file's origins as consecutive periods, those that it leaves out included.</summary>
/// <param name="Rows">The place in <paramref name="Names"/> of each of the file's labels.</param>
/// <param name="Calendar">Null where the origins are numbers or names, and not dates.</param>
internal sealed record OriginAxis(IReadOnlyList<string> Names, int[] Rows, PeriodCalendar? Calendar = null, YearMonth First = default)
{
    public const int Most = 1_200;

    /// <summary>The origins are in the file's order, which nothing in their names confirms.</summary>
    public bool IsInFileOrder { get; private init; }

    /// <summary>The labels are months or dates, each naming the period that it starts.</summary>
    public bool AreFirstMonths { get; private init; }

    /// <exception cref="RefusalException">The labels are of mixed kinds, or unevenly spaced.</exception>
    public static OriginAxis Of(Labels labels, TriangleReading reading, ICollection<Note> notes)
    {
        var texts = labels.Texts;
        var periods = labels.Periods(reading.YearEnd);
        if (Array.TrueForAll(periods, period => period is not null && period.Value.Grain == periods[0]!.Value.Grain))
            return Dated(labels, Array.ConvertAll(periods, period => period!.Value.Start), periods[0]!.Value.Grain, reading.YearEnd);

        var numbers = texts.Select(PeriodText.Number).ToArray();
        if (Array.TrueForAll(numbers, number => number is not null))
            return Numbered(labels, Array.ConvertAll(numbers, number => number!.Value));
        // 2011/12 is a month by itself, but not among 2010/11 and 2012/13.
        if (texts.All(PeriodText.IsFinancialYear) && texts.Count > 1)
            return Named(labels);

        var dates = labels.Dates(notes);
        if (Array.TrueForAll(dates, date => date is not null))
            return FromDates(labels, Array.ConvertAll(dates, date => date!.Value), reading);

        // Names are taken as they stand only if none is a period, since one odd label among years is a footer or a slip.
        string?[] kinds =
            [.. texts.Select((_, i) => periods[i]?.Grain.Name() ?? (numbers[i] is not null ? "number" : dates[i] is null ? null : "date"))];
        var usual = kinds.OfType<string>().CountBy(kind => kind).OrderByDescending(kind => kind.Value).FirstOrDefault().Key;
        return usual is null ? Named(labels) : throw labels.Refuse(
            Array.FindIndex(kinds, kind => kind != usual),
            RefusalCode.InvalidOrigin,
            $"is not a {usual}, as other origins are. Mend the row or take it out.");
    }

    public OriginAxis Reversed() => this with { Names = [.. Names.Reverse()], Rows = Array.ConvertAll(Rows, row => Names.Count - 1 - row) };

    /// <summary>With the later periods that begin by a month.</summary>
    public OriginAxis Through(YearMonth month) => Calendar is { } calendar && month >= StartOf(Names.Count)
        ? this with { Names = [.. calendar.Starts(First, month).Take(Most).Select(calendar.Label)] }
        : this;

    /// <summary>Where origins carry no dates: with the later ones that are among some labels, as far as they follow on.</summary>
    public OriginAxis Through(IReadOnlySet<string> labels)
    {
        var names = Names.ToList();
        while (names.Count < Most && PeriodText.Shifted(names[^1], 1) is { } next && labels.Contains(next) && !names.Contains(next))
            names.Add(next);
        return this with { Names = names };
    }

    public YearMonth StartOf(int row) => First + row * Calendar!.Value.Months;

    private static OriginAxis Named(Labels labels) => labels.Texts.Count <= Most
        ? new(labels.Texts, [.. Enumerable.Range(0, labels.Texts.Count)]) { IsInFileOrder = true }
        : throw TooMany(labels, Most);

    private static OriginAxis Numbered(Labels labels, int[] numbers)
    {
        labels.Spacing(numbers, known: 1);
        var first = numbers.Min();
        var names = Enumerable.Range(first, numbers.Max() - first + 1).Select(number => number.ToString(CultureInfo.InvariantCulture));
        return new([.. names], Array.ConvertAll(numbers, number => number - first));
    }

    /// <summary>A date stands for the period that it starts, or for the one that it ends if all are month ends.</summary>
    private static OriginAxis FromDates(Labels labels, CellDate[] dates, TriangleReading reading)
    {
        var months = Array.ConvertAll(dates, date => YearMonth.Of(date.Date));
        var grain = (Grain?)labels.Spacing(Array.ConvertAll(months, month => month.Index)) ?? reading.Grain;
        var calendar = new PeriodCalendar(grain, reading.YearEnd);
        var (startsPeriod, endsPeriod) = (calendar.StartOf(months[0]) == months[0], calendar.StartOf(months[0] + 1) == months[0] + 1);

        // The months in which something happened can be three or six apart by chance.
        var isByChance = (grain < Grain.Year && !startsPeriod && !endsPeriod) || (reading.HasGrain && reading.Grain < grain);
        if (labels.AreSparse && isByChance)
            grain = Grain.Month;

        var areEnds = dates[0].IsMonth ? endsPeriod : Array.TrueForAll(dates, date => date.Date == YearMonth.Of(date.Date).LastDay);
        var starts = areEnds ? Array.ConvertAll(months, end => end + 1 - (int)grain) : months;
        return Dated(labels, starts, grain, reading.YearEnd) with { AreFirstMonths = !areEnds };
    }

    private static OriginAxis Dated(Labels labels, YearMonth[] starts, Grain grain, int yearEnd)
    {
        labels.Spacing(Array.ConvertAll(starts, start => start.Index), known: (int)grain);
        var (first, last) = (starts.Min(), starts.Max());
        if ((last - first) / (int)grain >= Most)
            throw TooMany(labels, Array.IndexOf(starts, last));
        var calendar = new PeriodCalendar(grain, new PeriodCalendar(grain, yearEnd).StartOf(first) == first ? yearEnd : (first - 1).Month);
        return new(
            [.. calendar.Starts(first, last).Select(calendar.Label)],
            Array.ConvertAll(starts, start => (start - first) / (int)grain),
            calendar,
            first);
    }

    private static RefusalException TooMany(Labels labels, int label) =>
        labels.Refuse(label, RefusalCode.LimitExceeded, FormattableString.Invariant($"is past the limit of {Most:N0} origins."));
}
