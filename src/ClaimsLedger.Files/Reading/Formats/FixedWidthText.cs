using System.Buffers;
using System.Text;
using System.Text.RegularExpressions;
using ClaimsLedger.Reserving;

namespace ClaimsLedger.Files;

/// <summary>A printed report, whose columns are lined up with spaces.</summary>
/// <param name="cuts">Where each column but the first starts.</param>
internal sealed partial class FixedWidthText(TextFile text, int[] cuts) : TableFormat
{
    private const int FewestColumns = 3;

    private static readonly SearchValues<char> NumberStarts = SearchValues.Create("-($£€0123456789");

    public override string Description => $"fixed-width text, {text.Encoding.WebName}";

    public override IEnumerable<Note> Notes => text.Notes;

    /// <summary>
    /// Null if the text is not of that kind. A ruled line gives the columns, and failing that the gaps in all the lines do.
    /// </summary>
    public static FixedWidthText? Of(TextFile text)
    {
        var lines = text.Start.ReplaceLineEndings("\n").Split('\n').Select(line => line.TrimEnd()).Where(line => line.Length > 0).ToList();
        var wide = lines.FindAll(line => Gap().Count(line.TrimStart()) >= FewestColumns - 1);
        if (wide is not [var header, _, ..] || 2 * wide.Count < lines.Count - 10 || header.AsSpan().ContainsAny(",;\t|"))
            return null;

        var ruler = lines.Take(20).FirstOrDefault(line => !line.AsSpan().ContainsAnyExcept("-= ") && Run().Count(line) >= FewestColumns);
        int[] cuts = ruler is null ? CutsBetween(wide) : [.. Run().Matches(ruler).Skip(1).Select(run => run.Index)];
        return cuts.Length >= FewestColumns - 1 ? new(text, cuts) : null;
    }

    public override RowReader ReadRows() => new Rows(text, cuts);

    [GeneratedRegex(" {2,}")]
    private static partial Regex Gap();

    [GeneratedRegex("[^ ]+")]
    private static partial Regex Run();

    // A stretch that has nothing under the header, or no header over it, is only a further word of the column before.
    private static int[] CutsBetween(List<string> lines)
    {
        var fullest = lines.Max(line => Gap().Count(line.TrimStart()));
        var table = lines.SkipWhile(line => 3 * Gap().Count(line.TrimStart()) < 2 * fullest).ToList();
        var inked = string.Concat(
            Enumerable.Range(0, table.Max(line => line.Length)).Select(at => table.Exists(line => Has(line, at)) ? 'x' : ' '));
        var stretches = Run().Matches(inked).Skip(1);
        return [.. stretches.Where(run => Fills(table[0], run) && StartsColumn(run)).Select(run => run.Index)];

        bool StartsColumn(Match run) => table.Skip(1).Any(line => Fills(line, run)) || !Has(table[0], run.Index - 2);

        static bool Has(string line, int at) => at >= 0 && at < line.Length && line[at] != ' ';

        static bool Fills(string line, Match run) => Enumerable.Range(run.Index, run.Length).Any(at => Has(line, at));
    }

    private sealed class Rows(TextFile text, int[] cuts) : RowReader
    {
        private readonly StreamReader reader = new(text.OpenBytes(), text.Encoding, detectEncodingFromByteOrderMarks: false);
        private readonly StringBuilder pending = new();
        private readonly int[] starts = new int[cuts.Length + 1];
        private string line = "";

        public override double Share => (double)reader.BaseStream.Position / Math.Max(1, reader.BaseStream.Length);

        public override Cell this[int column] =>
            column < Count
                ? new Cell(line.AsSpan(starts[column]..(column + 1 < Count ? starts[column + 1] : line.Length)).Trim())
                : default;

        public override bool Read()
        {
            Number++;
            if (!TryReadLine())
                return false;

            // A line whose words run across the columns, such as a title, is one cell.
            Count = TryCut() ? starts.Length : 1;
            return true;
        }

        public override void Dispose() => reader.Dispose();

        private bool TryReadLine()
        {
            try
            {
                pending.Clear();
                int next;
                while ((next = reader.Read()) is >= 0 and not '\n')
                {
                    if (pending.Append((char)next).Length > FileLimits.RowLength)
                        throw FileLimits.RowTooLong(text.File.Name, Number);
                }

                line = pending.ToString().TrimEnd().TrimStart('\f');
                return next >= 0 || line.Length > 0;
            }
            catch (DecoderFallbackException e)
            {
                throw text.Undecodable(e);
            }
        }

        // A number is set to the right, so one that is wider than those seen starts before its column.
        private bool TryCut()
        {
            for (var column = 1; column < starts.Length; column++)
            {
                var cut = Math.Min(cuts[column - 1], line.Length);
                if (cut < line.Length && line[cut] != ' ' && line[cut - 1] != ' ')
                {
                    cut = line.LastIndexOf(' ', cut) + 1;
                    var word = line.AsSpan(cut);
                    if (cut <= starts[column - 1] || line[..cut] is not [.., ' ', ' '] || word[..1].ContainsAnyExcept(NumberStarts))
                        return false;
                }

                starts[column] = cut;
            }

            return true;
        }
    }
}
