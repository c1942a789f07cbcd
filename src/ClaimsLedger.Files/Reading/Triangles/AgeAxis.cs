using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;
using static System.FormattableString;

namespace ClaimsLedger.Files;

/// <summary>A file's development labels as ages in months, whether it gives months, numbered periods or valuation dates.</summary>
internal sealed class AgeAxis
{
    public const int Most = 1_200;

    // Each label's column for the first origin. Where labels are valuations, a later origin is that much younger at each.
    private readonly int[] columns;
    private readonly int columnsPerOrigin;

    private AgeAxis(TriangleShape shape, int[] months, bool areValuations, string reading)
    {
        (Shape, Reading) = (shape, reading);
        FirstAge = ((months[0] - 1) % Step + Step) % Step + 1;
        columns = Array.ConvertAll(months, age => (age - FirstAge) / Step);
        columnsPerOrigin = areValuations ? (int)shape.Grain / Step : 0;
    }

    public TriangleShape Shape { get; }

    public int FirstAge { get; }

    public int Step => (int)Shape.DevelopmentGrain;

    /// <summary>The months by which the last diagonal falls short of the ages that it is placed at.</summary>
    public int ShortBy { get; private init; }

    /// <summary>How the labels were taken, in words.</summary>
    public string Reading { get; }

    /// <exception cref="RefusalException">The labels are of mixed kinds, are unevenly spaced, or do not suit the origins.</exception>
    public static AgeAxis Of(TriangleEntries entries, OriginAxis origins, TriangleReading reading, ICollection<Note> notes)
    {
        var labels = entries.Developments;
        var numbers = AgeText.Ages(labels.Texts);
        if (labels.Texts.All(text => AgeText.SpanOf(text) is not null) && AgeText.IsFirstLink(labels.Texts.MinBy(AgeText.SpanOf)!))
        {
            throw labels.Refuse(
                0, RefusalCode.InvalidAge, "heads link ratios, and not amounts. Give the triangle that they were made from.");
        }

        if (Array.TrueForAll(numbers, number => number is not null))
            return FromNumbers(entries, Array.ConvertAll(numbers, number => number!.Value), origins, reading);

        if (origins.Calendar is null && labels.Texts.All(PeriodText.IsFinancialYear))
            throw labels.Refuse(0, RefusalCode.InvalidAge, "is a financial year. Give its last month as --year-end.");

        var periods = labels.Periods(origins.Calendar?.YearEnd ?? reading.YearEnd);
        var dates = Array.TrueForAll(periods, period => period is not null) ? new CellDate?[periods.Length] : labels.Dates(notes);
        var odd = Enumerable.Range(0, periods.Length).Where(i => periods[i] is null && dates[i] is null).ToList();
        if (odd.Count > 0)
        {
            throw labels.Refuse(
                odd.FirstOrDefault(i => numbers[i] is null, odd[0]),
                RefusalCode.InvalidAge,
                "is not an age like the others. Ages are months (12, 24), periods (0, 1 or 1, 2), calendar periods or valuation dates.");
        }

        if (origins.Calendar is not { } calendar)
            throw DatesWithoutOrigins(labels);
        var ends = periods
            .Zip(dates, (period, date) => period is var (start, grain) ? start + (int)grain - 1 : YearMonth.Of(date!.Value.Date))
            .ToArray();
        var areFirsts = Array.TrueForAll(dates, date => date is { IsMonth: false, Date.Day: 1 });
        var shortBy = areFirsts ? 0 : PartDiagonal.AmongValuations(ends.Select(end => end.Index), calendar.Months);
        var last = ends.Max();
        ends = Array.ConvertAll(ends, end => end == last ? end + shortBy : end);
        var step = labels.Spacing(Array.ConvertAll(ends, end => end.Index)) ?? calendar.Months;
        if (labels.AreSparse)
            step = Math.Min(step, calendar.Months);
        var shape = ShapeOf(labels, calendar.Grain, step, calendar.YearEnd);

        // The first of a month names the period that it starts if it is the first origin's own, and else the day before.
        // A month names the period that it starts if the origins are named so too.
        bool IsAtOrigin(TriangleEntry entry) => ends[entry.Development] == origins.StartOf(origins.Rows[entry.Origin]);
        var mayBeStarts = areFirsts || (origins.AreFirstMonths && Array.TrueForAll(dates, date => date is { IsMonth: true }));
        var shift = mayBeStarts && entries.All.Any(entry => IsAtOrigin(entry) && entries.IsKnown(entry)) ? step : areFirsts ? 0 : 1;
        var months = Array.ConvertAll(ends, end => end - origins.First + shift);
        return new(shape, months, areValuations: true, "valuation dates") { ShortBy = shortBy };
    }

    public static RefusalException DatesWithoutOrigins(Labels labels) =>
        labels.Refuse(
            0, RefusalCode.InvalidAge, "is a date, but the origins are not. Origins go down the side and development across the top.");

    /// <summary>Below zero for a valuation before the origin began.</summary>
    public int ColumnOf(int label, int originRow) => columns[label] - originRow * columnsPerOrigin;

    /// <summary>Counts the diagonals from the first cell's, which is 0.</summary>
    public int DiagonalOf(int originRow, int column) => originRow * ((int)Shape.Grain / Step) + column;

    private static AgeAxis FromNumbers(TriangleEntries entries, int[] numbers, OriginAxis origins, TriangleReading reading)
    {
        var labels = entries.Developments;
        if (WithPartDiagonal(entries, numbers, origins, reading) is { } part)
            return part;

        var first = numbers.Min();
        var areSparseMonths = labels.AreSparse && origins.Calendar?.Grain == Grain.Month;
        var spacing = labels.Spacing(numbers, areSparseMonths ? 1 : null) ?? (first > 1 ? Labels.LongestGrainIn(first) : 1);

        // Numbers such as 4, 8, 12 are months that make no period, and not a few of many numbered periods.
        if (spacing == 1 && !areSparseMonths && first > 1 && numbers.Length > 1 && !numbers.Any(number => numbers.Contains(number + 1)))
            spacing = numbers.Where(number => number > first).Min() - first;
        var stagger = Stagger(entries, numbers, origins) / spacing;
        var yearEnd = origins.Calendar?.YearEnd ?? reading.YearEnd;
        if (spacing > 1)
        {
            var implied = (Grain)(spacing * Math.Max(1, stagger));
            var grain = origins.Calendar?.Grain ?? (stagger > 0 && Enum.IsDefined(implied) ? implied : reading.Grain);
            var months = Array.ConvertAll(numbers, age => first == 0 ? age + spacing : age);
            return new(
                ShapeOf(labels, grain, spacing, yearEnd),
                months,
                areValuations: false,
                first == 0 ? "months after the first valuation" : "months");
        }

        // Numbered periods are as long as an origin, unless each row is several of them shorter than the one above.
        var originGrain = origins.Calendar?.Grain ?? reading.Grain;
        var shown = stagger > 1 && (int)originGrain % stagger == 0 && Enum.IsDefined((Grain)((int)originGrain / stagger)) ? stagger : 1;
        var step = Math.Min((int)originGrain / shown, (int)(reading.DevelopmentGrain ?? originGrain));
        var from = Math.Min(first, 1);
        var ages = Array.ConvertAll(numbers, number => (number - from + 1) * step);
        return new(ShapeOf(labels, originGrain, step, yearEnd), ages, areValuations: false, Invariant($"periods counted from {from}"));
    }

    private static AgeAxis? WithPartDiagonal(TriangleEntries entries, int[] months, OriginAxis origins, TriangleReading reading)
    {
        var grain = origins.Calendar?.Grain ?? reading.Grain;
        var period = (int)grain;
        if (grain != Grain.Year || months.Min() == 0 || !months.Contains(period) || Array.TrueForAll(months, age => age % period == 0))
            return null;
        var cells = entries.All.Where(entries.IsKnown).Select(entry => (origins.Rows[entry.Origin], months[entry.Development]));
        if (PartDiagonal.AmongAges(cells, period) is not (> 0 and var shortBy))
            return null;
        var whole = Array.ConvertAll(months, age => (age + period - 1) / period * period);
        var shape = new TriangleShape(grain, grain, origins.Calendar?.YearEnd ?? reading.YearEnd);
        return new(shape, whole, areValuations: false, "months") { ShortBy = shortBy };
    }

    /// <summary>By how much most origins' last labels fall short of the origin before. Zero where the rows do not show it twice.</summary>
    private static int Stagger(TriangleEntries entries, int[] numbers, OriginAxis origins)
    {
        var last = new int?[origins.Names.Count];
        foreach (var entry in entries.All)
        {
            ref var known = ref last[origins.Rows[entry.Origin]];
            if (!(known >= numbers[entry.Development]) && entries.IsKnown(entry))
                known = numbers[entry.Development];
        }

        var drops = last.Zip(last.Skip(1), (older, younger) => older - younger).OfType<int>().Where(drop => drop > 0).ToList();
        return drops.CountBy(drop => drop).FirstOrDefault(drop => drop.Value > 1 && 2 * drop.Value > drops.Count).Key;
    }

    private static TriangleShape ShapeOf(Labels labels, Grain grain, int step, int yearEnd) =>
        Enum.IsDefined((Grain)step) && step <= (int)grain ? new(grain, (Grain)step, yearEnd) : throw labels.Refuse(
            0,
            RefusalCode.InvalidAge,
            Invariant($"is one of ages {step} months apart. They must be 1, 3, 6 or 12 apart, ")
            + Invariant($"and no more than an origin's {(int)grain} months."));
}
