using System.Text;
using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;
using Sylvan.Data.Csv;
using static System.FormattableString;

namespace ClaimsLedger.Files;

/// <summary>CSV, and its kin with semicolons, tabs or bars.</summary>
internal sealed class DelimitedText(TextFile text, char? given) : TableFormat
{
    private const string Candidates = ",;\t|";

    private readonly char delimiter = given ?? Detect(text.Start);

    public override string Description => $"CSV, {text.Encoding.WebName}, " + delimiter switch
    {
        ',' => "commas",
        ';' => "semicolons",
        '\t' => "tabs",
        var other => $"split at '{other}'",
    };

    public override char? Delimiter => delimiter;

    public override bool EndsInMidLine => text.EndsInMidLine;

    public override IEnumerable<Note> Notes => text.Notes;

    public TextFile Text => text;

    public override RowReader ReadRows() => new Rows(text, text.OpenBytes(), delimiter);

    // The delimiter is on nearly every line, and there more often than a rival. A comma between digits may be part of a number.
    private static char Detect(string start)
    {
        if (start is ['s', 'e', 'p', '=', var declared, '\r' or '\n', ..] && Candidates.Contains(declared))
            return declared;

        var (lines, uses, lastLine) = (new int[Candidates.Length], new int[Candidates.Length], new int[Candidates.Length]);
        var (line, quoted) = (1, false);
        for (var i = 0; i < start.Length; i++)
        {
            var c = start[i];
            if (c == '"' && (quoted || i == 0 || start[i - 1] is '"' or '\r' or '\n' || Candidates.Contains(start[i - 1])))
                quoted = !quoted;
            else if (!quoted && c is '\r' or '\n')
                line++;
            if (quoted || Candidates.IndexOf(c) is not (>= 0 and var which))
                continue;
            lines[which] += lastLine[which] == line ? 0 : 1;
            lastLine[which] = line;
            var inNumber = c == ',' && i > 0 && i + 1 < start.Length && char.IsAsciiDigit(start[i - 1]) && char.IsAsciiDigit(start[i + 1]);
            uses[which] += inNumber ? 0 : 1;
        }

        return Candidates[Enumerable.Range(0, Candidates.Length)
            .Where(which => 4 * lines[which] >= 3 * lines.Max()).MaxBy(which => uses[which])];
    }

    private sealed class Rows(TextFile text, Stream bytes, char delimiter) : RowReader
    {
        private CsvDataReader? csv;

        public override double Share => (double)bytes.Position / Math.Max(1, bytes.Length);

        public override Cell this[int column] => column < Count ? new Cell(csv!.GetFieldSpan(column)) : default;

        public override bool Read()
        {
            try
            {
                Number++;
                csv ??= Open();
                if (!csv.Read())
                    return false;
                Count = csv.RowFieldCount;
                return Count <= FileLimits.Columns ? true : throw FileLimits.TooManyColumns(text.File.Name);
            }
            catch (CsvRecordTooLargeException)
            {
                throw FileLimits.RowTooLong(text.File.Name, Number);
            }
            catch (CsvFormatException e)
            {
                throw new RefusalException(
                    RefusalCode.BadRow,
                    Invariant($"{text.File.Name}, row {Number}: a quote is not closed, or has text after it.")
                    + " Inside quotes, a quote is written twice.",
                    e);
            }
            catch (DecoderFallbackException e)
            {
                throw text.Undecodable(e);
            }
        }

        public override void Dispose()
        {
            csv?.Dispose();
            bytes.Dispose();
        }

        private CsvDataReader Open() => CsvDataReader.Create(
            new NarrowLines(text, bytes, delimiter),
            new CsvDataReaderOptions
            {
                HasHeaders = false,
                Delimiter = delimiter,

                // Comments cannot be turned off, but no decoded line starts with the second half of a surrogate pair.
                Comment = '\uDFFF',
                BufferSize = 1 << 14,
                MaxBufferSize = FileLimits.RowLength,
            });
    }

    /// <summary>Stops a line of very many cells before the parser has it, since the parser's time grows with their square.</summary>
    private sealed class NarrowLines(TextFile text, Stream bytes, char delimiter)
        : StreamReader(bytes, text.Encoding, detectEncodingFromByteOrderMarks: false, bufferSize: 1 << 14)
    {
        // Well above the limit on columns, because delimiters inside quotes are counted too.
        private const int MostDelimiters = 10 * FileLimits.Columns;

        private int delimiters;

        public override int Read(char[] buffer, int index, int count)
        {
            var read = buffer.AsSpan(index, base.Read(buffer, index, count));
            delimiters = read.ContainsAny('\r', '\n') ? 0 : delimiters + read.Count(delimiter);
            return delimiters <= MostDelimiters ? read.Length : throw FileLimits.TooManyColumns(text.File.Name);
        }
    }
}
