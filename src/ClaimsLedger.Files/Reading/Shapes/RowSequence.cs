namespace ClaimsLedger.Files;

/// <summary>The order in which a claim's rows took effect.</summary>
internal static class RowSequence
{
    /// <summary>
    /// Sorts by date, time of day, sequence and place in the file, and numbers the rows of each day from 0. An overlapping extract
    /// gives the same rows the same numbers.
    /// </summary>
    public static void Arrange(Span<ClaimRow> rows, bool isNewestFirst)
    {
        var direction = isNewestFirst ? -1 : 1;
        for (var i = 1; i < rows.Length; i++)
        {
            if (Compare(rows[i - 1], rows[i], direction) > 0)
            {
                Sort(rows, direction);
                break;
            }
        }

        for (int i = 0, ordinal = 0; i < rows.Length; i++)
        {
            ordinal = i > 0 && rows[i].Date == rows[i - 1].Date ? ordinal + 1 : 0;
            rows[i].RowOrder ??= rows[i].Sequence is null ? ordinal : 0;
        }
    }

    private static void Sort(Span<ClaimRow> rows, int direction) => rows.Sort((left, right) => Compare(left, right, direction));

    private static int Compare(ClaimRow left, ClaimRow right, int direction) =>
        left.Date.GetValueOrDefault().CompareTo(right.Date.GetValueOrDefault()) is not 0 and var byDate ? byDate
        : left.Second.GetValueOrDefault().CompareTo(right.Second.GetValueOrDefault()) is not 0 and var byTime ? byTime
        : Nullable.Compare(left.Sequence, right.Sequence) is not 0 and var bySequence ? bySequence
        : direction * left.Number.CompareTo(right.Number);
}
