using System.Buffers;
using System.Globalization;
using System.Text;
using System.Text.Unicode;
using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;

namespace ClaimsLedger.Files;

/// <summary>A file of text with its encoding settled. No byte is ever replaced: one that does not decode is refused.</summary>
internal sealed class TextFile
{
    private const string Advice = "Name its encoding with --encoding, such as --encoding windows-1250.";

    // What Western text has outside ASCII, besides letters.
    private const string WesternSigns = "€£¥¢§°©®«»–—‘’‚“”„…•´·×²½µºª\u00A0";

    private static readonly SearchValues<char> Breaks = SearchValues.Create(",;|\t\r\n\"");

    private readonly int markLength;

    static TextFile() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    private TextFile(InputFile file, Encoding encoding, int markLength, Note? note = null)
    {
        (File, Encoding, this.markLength, Notes) = (file, encoding, markLength, note is null ? [] : [note]);
        using var stream = OpenBytes();
        var start = new byte[1 << 16];
        Start = Encoding.GetEncoding(encoding.CodePage)
            .GetString(start, 0, stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false));
        if (Start.Contains('\0') && Start.Count(c => c < '\t') > Start.Length / 100)
            throw file.Refuse(RefusalCode.UnknownFormat, "it is not CSV, JSON, an Excel workbook or Parquet.");

        stream.Position = Math.Max(0, stream.Length - encoding.GetByteCount("\n"));
        var end = start.AsSpan(0, stream.Read(start));
        EndsInMidLine = !end.ContainsAny((byte)'\n', (byte)'\r');
    }

    public InputFile File { get; }

    public Encoding Encoding { get; }

    /// <summary>Enough of the text to tell its format from.</summary>
    public string Start { get; }

    public bool EndsInMidLine { get; }

    public IReadOnlyList<Note> Notes { get; }

    public static TextFile Of(InputFile file, string? encodingName)
    {
        var named = encodingName is null ? null : Named(encodingName);
        foreach (var marked in (int[])[65001, 12000, 12001, 1200, 1201])
        {
            var encoding = Strict(marked);
            if (file.StartsWith(encoding.Preamble))
                return new TextFile(file, encoding, encoding.Preamble.Length);
        }

        return (named ?? UnmarkedUtf16(file)) is { } known ? new TextFile(file, known, 0)
            : IsUtf8(file) ? new TextFile(file, Strict(65001), 0)
            : new TextFile(file, Strict(1252), 0, AssumeWestern(file));
    }

    /// <summary>The bytes after the byte-order mark.</summary>
    public FileStream OpenBytes()
    {
        var stream = File.OpenRead();
        stream.Position = markLength;
        return stream;
    }

    public RefusalException Undecodable(DecoderFallbackException cause) =>
        File.Refuse(RefusalCode.UnknownEncoding, $"it holds bytes that are not {Encoding.WebName}. {Advice}", cause);

    private static Encoding Strict(int codePage) =>
        Encoding.GetEncoding(codePage, EncoderFallback.ExceptionFallback, DecoderFallback.ExceptionFallback);

    private static Encoding Named(string name)
    {
        try
        {
            var digits = name.StartsWith("cp", StringComparison.OrdinalIgnoreCase) ? name[2..] : name;
            return Strict(
                int.TryParse(digits, CultureInfo.InvariantCulture, out var codePage) ? codePage
                : Header.Key(name) switch { "utf8" or "utf8sig" => 65001, "latin1" => 28591, _ => Encoding.GetEncoding(name).CodePage });
        }
        catch (Exception e) when (e is ArgumentException or NotSupportedException)
        {
            throw new RefusalException(
                RefusalCode.InvalidUsage,
                $"--encoding is {Rejection.Quote(name)}, but must be a name such as utf-8, utf-16 or windows-1252.",
                e);
        }
    }

    private static Encoding? UnmarkedUtf16(InputFile file)
    {
        using var stream = file.OpenRead();
        var start = new byte[256];
        var pairs = start[..stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false)].Chunk(2).ToList();
        return pairs.Count(pair => pair is [not 0, 0]) * 2 > pairs.Count ? Strict(1200)
            : pairs.Count(pair => pair is [0, not 0]) * 2 > pairs.Count ? Strict(1201)
            : null;
    }

    private static bool IsUtf8(InputFile file)
    {
        using var stream = file.OpenRead();
        var buffer = new byte[1 << 16];
        for (var held = 0; ;)
        {
            var read = stream.Read(buffer.AsSpan(held));
            var block = buffer.AsSpan(0, held + read);

            // The last character may go on in the next block.
            var whole = read == 0 ? block.Length : block.LastIndexOfAnyExceptInRange((byte)0x80, (byte)0xBF);
            if (whole < 0 || block.Length - whole > 4 || !Utf8.IsValid(block[..whole]))
                return false;
            if (read == 0)
                return true;
            held = block.Length - whole;
            block[whole..].CopyTo(buffer);
        }
    }

    // A code page leaves no mark. Windows-1252 is taken only if all of the text then looks Western, and the result says so.
    private static Note AssumeWestern(InputFile file)
    {
        using var reader = new StreamReader(file.OpenRead(), Encoding.GetEncoding(1252), detectEncodingFromByteOrderMarks: false);
        var buffer = new char[1 << 16];
        var (line, run, previous) = (1L, 0, '\0');
        string? example = null;
        while (reader.ReadBlock(buffer) is > 0 and var count)
        {
            for (var i = 0; i < count; previous = buffer[i++])
            {
                var c = buffer[i];
                line += c == '\n' ? 1 : 0;
                run = c > 127 && char.IsLetter(c) ? run + 1 : 0;
                if (c <= 127)
                    continue;
                var isPartlyUtf8 = previous is 'Ã' or 'Â' && c is < 'À' or > 'ÿ';
                if (run > 3 || isPartlyUtf8 || !(char.IsLetter(c) || WesternSigns.Contains(c)))
                {
                    throw file.Refuse(RefusalCode.UnknownEncoding, FormattableString.Invariant(
                        $"line {line} is not UTF-8, and as Windows-1252 it would read {Around(buffer.AsSpan(0, count), i)}. {Advice}"));
                }

                example ??= Around(buffer.AsSpan(0, count), i);
            }
        }

        return new Note(
            NoteCode.AssumedEncoding,
            $"{file.Name} is not UTF-8, and was read as Windows-1252, which gives {example}. If that is wrong, name its --encoding.");
    }

    private static string Around(ReadOnlySpan<char> text, int at)
    {
        var word = text[(text[..at].LastIndexOfAny(Breaks) + 1)..];
        return Rejection.Quote(word.IndexOfAny(Breaks) is >= 0 and var end ? word[..end] : word);
    }
}
