namespace ClaimsLedger.Files;

/// <summary>One of the tables on a sheet: a row of ages, the labels to its left and the rows beneath.</summary>
/// <param name="Columns">Its labels, its ages and any columns after them. Tables side by side may share their labels.</param>
/// <param name="Titles">Its corner, and then the lines of text above it, nearest first.</param>
internal sealed record SheetBlock(long HeaderRow, long LastRow, int[] Columns, string[] Ages, string[] Titles)
{
    private const int MostTitleLines = 3;

    /// <summary>In reading order.</summary>
    public static List<SheetBlock> AllOf(List<TableRow> rows)
    {
        var found = new List<(SheetBlock Block, long Top)>();
        for (var at = 0; at < rows.Count - 1; at++)
        {
            var row = rows[at];
            var runs = RunsOf(row).Where(run => IsHeader(rows, at, run, found.FirstOrDefault().Block)).ToList();
            foreach (var (run, columns) in runs.Zip(ColumnsOf(runs, row, rows[at + 1])))
            {
                var lines = TitleLines(rows, at, columns, run, found.Select(above => above.Block));

                // The first table's title may start in the margin, and another's never stands over the labels that they share.
                var beneathTitle = run == runs[0] ? Enumerable.Range(0, columns[^1] + 1) : columns.Where(column => column > runs[0].End);
                string[] titles = [row[columns[0]].ToString(), .. lines.Select(line => TextOf(line, beneathTitle))];
                found.Add((new(row.Number, rows[^1].Number, columns, run.Labels, titles), (lines.LastOrDefault() ?? row).Number));
            }
        }

        // A table ends where the titles of the next one beneath it begin.
        long EndOf(SheetBlock block) => found
            .Where(other => other.Block.HeaderRow > block.HeaderRow && other.Block.Columns.Intersect(block.Columns).Any())
            .Select(other => rows.Last(row => row.Number < Math.Max(other.Top, block.HeaderRow + 1)).Number)
            .DefaultIfEmpty(block.LastRow).Min();
        return found.ConvertAll(one => one.Block with { LastRow = EndOf(one.Block) });
    }

    /// <summary>The rows' labels, by which the pages of one printed table are told from two tables.</summary>
    public IEnumerable<string> RowLabels(List<TableRow> rows) => rows.Where(row => row.Number > HeaderRow && row.Number <= LastRow)
        .Select(row => TextOf(row, Columns.TakeWhile(column => rows.Find(top => top.Number == HeaderRow)![column].ToString() != Ages[0])));

    public List<double> FirstAmounts(List<TableRow> rows)
    {
        var at = rows.FindIndex(row => row.Number == HeaderRow);
        var ages = Columns.Where(column => Ages.Contains(rows[at][column].ToString()));
        return [.. ages.Select(column => (double)(SheetRows.NumberOf(rows[at + 1][column]) ?? 0)).Where(amount => amount != 0)];
    }

    private static string TextOf(TableRow row, IEnumerable<int> columns) =>
        string.Join(' ', columns.Select(column => row[column].ToString()).Where(text => text.Length > 0));

    /// <summary>The stretches of a row that could be ages. One ends where its first label comes again.</summary>
    private static IEnumerable<Run> RunsOf(TableRow row)
    {
        string[] texts = [.. Enumerable.Range(0, row.Count).Select(column => PeriodText.Bare(row[column].ToString()))];
        for (var start = 0; start < texts.Length;)
        {
            var end = start;
            while (end < texts.Length && AgeText.CanHeadAColumn(texts[end]) && (end == start || texts[end] != texts[start]))
                end++;
            if (start > 0 && SheetRows.IsAxis(texts[start..end]))
                yield return new(start, end - 1, [.. Enumerable.Range(start, end - start).Select(column => row[column].ToString())]);
            start = Math.Max(end, start + 1);
        }
    }

    // Amounts can rise evenly too, but they stand under other numbers.
    private static bool IsHeader(List<TableRow> rows, int at, Run run, SheetBlock? first)
    {
        var isUnderNumbers = at > 0 && rows[at - 1].Number == rows[at].Number - 1 && SheetRows.IsNumber(rows[at - 1][run.Start]);
        var corner = rows[at][run.Start - 1].ToString();
        var isCorner = corner == first?.Titles[0] || MeasureWords.Of(corner).Length > 0;
        return !isUnderNumbers || (isCorner && run.Labels.SequenceEqual(first?.Ages ?? []));
    }

    /// <summary>Between two runs, a blank column parts the one's last columns from the other's labels.</summary>
    private static IEnumerable<int[]> ColumnsOf(List<Run> runs, TableRow header, TableRow first)
    {
        bool IsUsed(int column) => !header[column].IsBlank || !first[column].IsBlank;

        int[] LabelsOf(int place)
        {
            var from = place == 0 ? 0 : runs[place - 1].End + 1;
            int[] own = [.. Enumerable.Range(from, runs[place].Start - from).Reverse().TakeWhile(IsUsed).Reverse()];
            if (place == 0 || own is [] || own[0] > from)
                return own;
            return [.. own.SkipWhile(column => !LabelsOf(0).Any(label => first[label].Text.SequenceEqual(first[column].Text)))];
        }

        for (var place = 0; place < runs.Count; place++)
        {
            var run = runs[place];
            var limit = place + 1 < runs.Count ? LabelsOf(place + 1).Append(runs[place + 1].Start).First() : header.Count;
            var after = Enumerable.Range(run.Start, limit - run.Start).TakeWhile(column => !header[column].IsBlank);
            yield return [.. LabelsOf(place) is [_, ..] own ? own : LabelsOf(0), .. after];
        }
    }

    private static List<TableRow> TitleLines(List<TableRow> rows, int at, int[] columns, Run run, IEnumerable<SheetBlock> earlier)
    {
        // The short last rows of a wider table may leave this one's columns blank.
        int[] sides = [columns[0], .. earlier.Where(block => block.Columns.Contains(run.Start)).Select(block => block.Columns[0])];
        bool IsText(TableRow row) => !columns.Any(column => column >= run.Start && SheetRows.IsNumber(row[column]))
            && !sides.Any(column => PeriodText.IsOrigin(row[column].ToString()));

        return [.. Enumerable.Range(0, at).Reverse().Select(above => rows[above]).TakeWhile(IsText).Take(MostTitleLines)];
    }

    private sealed record Run(int Start, int End, string[] Labels);
}
