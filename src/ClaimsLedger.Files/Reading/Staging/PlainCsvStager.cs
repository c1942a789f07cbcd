using System.Buffers;
using System.Runtime.ExceptionServices;
using System.Text;
using System.Text.Unicode;

namespace ClaimsLedger.Files;

/// <summary>
/// Stages a clean CSV file in one pass on all cores. Clean is a row a line, with every cell plain and sound; a survey of
/// the columns could then only agree. It gives up at anything else, and leaves the judging to <see cref="TableStager"/>.
/// Blocks of lines are read side by side and staged in their order, so the result does not depend on the threads.
/// </summary>
internal sealed class PlainCsvStager(ClaimFile file, DelimitedText csv, FileStager stager)
{
    // Small enough to stay in the processor's cache. A longer line is for the other stager.
    private const int BlockBytes = 1 << 17;

    private readonly object gate = new();
    private (int Index, long Offset, long RowsBefore) next;
    private int turn;
    private bool gaveUp;
    private ExceptionDispatchInfo? fault;

    public static bool Suits(ClaimFile file) =>
        file is { Format: DelimitedText { Text.Encoding: UTF8Encoding }, Map.Reading: { DateOrder: null, DecimalMark: null } }
        && file.Layout!.Has(Field.ClaimId) && file.Map.Keep.Count + file.Map.Drop.Count == 0;

    /// <returns>False if it gave up.</returns>
    public bool TryRun()
    {
        using var bytes = csv.Text.OpenBytes();
        next = (0, bytes.Position, 0);
        Parallel.For(0, (int)Math.Min(1 + bytes.Length / BlockBytes, Environment.ProcessorCount), _ => Work(bytes));
        fault?.Throw();
        return !gaveUp;
    }

    private void Work(FileStream bytes)
    {
        var (parser, rows) = (new RowParser(file, file.NewColumnReaders()), new EncodedRows(stager.Codec));
        var (text, chars) = (ArrayPool<byte>.Shared.Rent(BlockBytes), ArrayPool<char>.Shared.Rent(BlockBytes));
        try
        {
            while (Take(bytes, text) is { } block)
            {
                var isClean = TryRead(block, text.AsSpan(0, block.Length), chars, parser, rows);
                lock (gate)
                {
                    while (turn != block.Index && !gaveUp)
                        Monitor.Wait(gate);
                    gaveUp |= !isClean;
                    if (!gaveUp)
                        stager.Add(file, rows, block.Share);
                    turn++;
                    Monitor.PulseAll(gate);
                }
            }
        }
        catch (Exception e)
        {
            lock (gate)
            {
                (gaveUp, fault) = (true, ExceptionDispatchInfo.Capture(e));
                Monitor.PulseAll(gate);
            }
        }
        finally
        {
            ArrayPool<byte>.Shared.Return(text);
            ArrayPool<char>.Shared.Return(chars);
        }
    }

    private Block? Take(FileStream bytes, byte[] text)
    {
        lock (gate)
        {
            bytes.Position = next.Offset;
            var read = text.AsSpan(0, gaveUp ? 0 : bytes.ReadAtLeast(text.AsSpan(0, BlockBytes), BlockBytes, throwOnEndOfStream: false));
            var whole = read.Length < BlockBytes ? read : read[..(read.LastIndexOf((byte)'\n') + 1)];
            if (whole.IsEmpty)
            {
                gaveUp |= !read.IsEmpty;
                Monitor.PulseAll(gate);
                return null;
            }

            var lines = whole.Count((byte)'\n') + (whole[^1] == '\n' ? 0 : 1);
            var block = new Block(next.Index, whole.Length, next.RowsBefore, (double)next.Offset / bytes.Length);
            next = (next.Index + 1, next.Offset + whole.Length, next.RowsBefore + lines);
            return block;
        }
    }

    private bool TryRead(Block block, ReadOnlySpan<byte> text, char[] chars, RowParser parser, EncodedRows rows)
    {
        if (Utf8.ToUtf16(text, chars, out _, out var length, replaceInvalidSequences: false) != OperationStatus.Done)
            return false;

        var (headerRow, width) = (file.Table!.HeaderRow, file.Table.Headers.Count);
        using var cells = new PlainLines(chars, length, csv.Delimiter!.Value, width);
        rows.Clear();
        while (cells.Read())
        {
            var number = block.RowsBefore + cells.Number;
            if (cells.Fault is not null)
                return false;
            if (number <= headerRow || (cells.Count == 1 && cells[0].IsBlank))
                continue;
            if (cells.Count != width || parser.Read(cells, number, out var claimId) is not null || parser.Row.Type == RowType.Ignore)
                return false;
            rows.Add(claimId, parser.Row);
        }

        return parser.FirstSegmentNa is null;
    }

    private sealed record Block(int Index, int Length, long RowsBefore, double Share);
}
