namespace ClaimsLedger.Files;

/// <summary>
/// Tests whether a column of codes tells apart several estimates of one claim. If it does, a payment lowers the last estimate that had its
/// own code, and not the claim's last.
/// </summary>
internal sealed class LevelTrail(int column, ColumnLayout layout)
{
    // The first claims of a file are enough to tell.
    private const int MostRemembered = 10_000;

    private static readonly NumberForm[] Forms = [new(DecimalMark.Point), new(DecimalMark.Comma)];

    private readonly int paidColumn = (layout.IndexOf(Field.Paid) ?? layout.IndexOf(Field.Amount))!.Value;
    private readonly int levelColumn = layout.IndexOf(Field.Outstanding)!.Value;
    private readonly Dictionary<ulong, decimal> lastOfClaim = [];
    private readonly Dictionary<ulong, decimal> lastOfCode = [];
    private long followsCode;
    private long followsClaim;

    public int Column => column;

    public bool TellsEstimatesApart => followsCode > 2 * followsClaim;

    public static bool Suits(ColumnLayout layout) => layout.Shape != FileShape.Snapshots
        && layout.Has(Field.Outstanding)
        && (layout.Has(Field.Paid) || layout.Has(Field.Amount))
        && !(layout.WasGiven(Field.Part) || layout.WasGiven(Field.CostType));

    public void Add(ulong claim, RowReader row)
    {
        if (lastOfCode.Count >= MostRemembered || row[column].IsBlank || AmountIn(row[levelColumn]) is not { } level)
            return;

        var code = RepeatedIds.Mix(claim, row[column].Text);
        var before = level + AmountIn(row[paidColumn]);
        if (before > level && lastOfClaim.TryGetValue(claim, out var ofClaim))
        {
            var isOfCode = lastOfCode.TryGetValue(code, out var ofCode) && before == ofCode;
            followsCode += isOfCode && before != ofClaim ? 1 : 0;
            followsClaim += !isOfCode && before == ofClaim ? 1 : 0;
        }

        (lastOfClaim[claim], lastOfCode[code]) = (level, level);
    }

    private static decimal? AmountIn(Cell cell)
    {
        foreach (var form in Forms)
        {
            if (form.TryRead(cell, out var amount) && Math.Abs(amount) < 1e18m)
                return amount;
        }

        return null;
    }
}
