using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;

namespace ClaimsLedger.Files;

/// <summary>Chooses among the tables of a sheet by their titles. Where those do not settle it, the user does.</summary>
/// <param name="outer">The range that the sheet was cut to, from which a block's columns count.</param>
internal sealed class BlockChoice(InputFile file, List<TableRow> rows, List<SheetBlock> blocks, CellRange? outer)
{
    /// <param name="wanted">Null for every measure that a title names.</param>
    /// <exception cref="RefusalException">No table, or several, could be the one.</exception>
    public List<(SheetBlock Block, Measure Measure)> Choose(Measure? wanted, bool incremental)
    {
        // Ages such as 12-24 head link ratios, unless no table has plain ones.
        var plain = blocks.FindAll(block => !AgeText.IsFirstLink(block.Ages[0])) is [_, ..] some ? some : blocks;
        var left = plain.FindAll(block => !IsDerived(block) && !IsOfFactors(block));
        if (left.Exists(block => IsIncremental(block) != !incremental))
            left.RemoveAll(block => IsIncremental(block) == !incremental);

        var chosen = new List<(SheetBlock, Measure)>();
        foreach (var measure in wanted is { } one ? [one] : TriangleFields.Measures)
        {
            var titled = left.FindAll(block => MeasuresOf(block) is [var only] && only == measure);
            titled = titled.Count > 0 ? titled : left.FindAll(block => MeasuresOf(block).Contains(measure));
            var candidates = titled.Count == 0 && measure == (wanted ?? Measure.Paid)
                ? left.FindAll(block => MeasuresOf(block) is [])
                : titled;
            if (candidates.Count > 1)
                throw Undecided($"{candidates.Count} of its tables could be the {measure.Name()} triangle");
            chosen.AddRange(candidates.Select(block => (block, measure)));
            left.RemoveAll(candidates.Contains);
        }

        return chosen.Count > 0 ? chosen : throw Undecided($"none of its tables is titled {(wanted ?? Measure.Paid).Name()}");
    }

    public Note Describe(List<(SheetBlock Block, Measure Measure)> chosen)
    {
        var read = string.Join(", ", chosen.Select(one => $"{one.Measure.Name()} from {Name(one.Block)}"));
        var others = blocks.Except(chosen.Select(one => one.Block)).ToList();
        return new(
            NoteCode.OtherTriangles,
            $"{file.Name}: read {read}." + (others.Count == 0 ? "" : $" Passed over {Note.List(others, Name)}. --range chooses another."));
    }

    /// <summary>What its nearest title with a meaning says. One farther up may be the whole sheet's.</summary>
    public static Measure[] MeasuresOf(SheetBlock block) =>
        block.Titles.Select(MeasureWords.Of).FirstOrDefault(said => said.Length > 0) ?? [];

    private static bool IsDerived(SheetBlock block) =>
        block.Titles.FirstOrDefault(title => MeasureWords.IsDerived(title) || MeasureWords.Of(title).Length > 0) is { } title
        && MeasureWords.IsDerived(title);

    private static bool? IsIncremental(SheetBlock block) =>
        block.Titles.Select(MeasureWords.IsIncremental).FirstOrDefault(said => said is not null);

    /// <summary>A table without a title of its own shows by its numbers that it holds the first one's link ratios.</summary>
    private bool IsOfFactors(SheetBlock block) =>
        MeasuresOf(block) is [] && Workings.AreFactors(block.FirstAmounts(rows), blocks[0].FirstAmounts(rows));

    private string Name(SheetBlock block)
    {
        var offset = outer?.FirstColumn ?? 0;
        var range = new CellRange(null, block.HeaderRow, block.LastRow, offset + block.Columns[0], offset + block.Columns[^1]);
        return block.Titles.Skip(1).FirstOrDefault(title => title.Length > 0) is { } title
            ? $"{range} {Rejection.Quote(title)}"
            : range.ToString();
    }

    private RefusalException Undecided(string cause) => file.Refuse(
        RefusalCode.SeveralTriangles, $"{cause}. Choose one with --range: {string.Join(", ", blocks.Take(20).Select(Name))}.");
}
