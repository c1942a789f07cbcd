using System.Runtime.InteropServices;

namespace ClaimsLedger.Files;

/// <summary>
/// Takes rows in any order and gives them back claim by claim. Claims are numbered as they are met, and each run of
/// <see cref="ClaimsInBatch"/> numbers is a batch. Past a budget the batches go to a temporary file, so that only the
/// claims' ids grow with the input.
/// </summary>
internal sealed class RowStage(long memoryBudgetBytes) : IDisposable
{
    public const int ClaimsInBatch = 2048;
    private const int BlockBytes = 1 << 15;

    private readonly Dictionary<string, int> numbers = new(StringComparer.Ordinal);
    private readonly List<string> ids = [];
    private readonly List<int> rowCounts = [];
    private readonly List<Batch> batches = [];
    private FileStream? spill;
    private long heldBytes;
    private long spilledBytes;
    private int lastClaim = -1;

    public RowCodec Codec { get; } = new();

    public int BatchCount => batches.Count;

    public IReadOnlyList<string> ClaimIds => ids;

    public bool Has(string claimId) => numbers.ContainsKey(claimId);

    /// <returns>The claim's number.</returns>
    public int NumberOf(ReadOnlySpan<char> claimId)
    {
        if (lastClaim >= 0 && claimId.SequenceEqual(ids[lastClaim]))
            return lastClaim;
        if (numbers.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(claimId, out lastClaim))
            return lastClaim;

        if (ids.Count % ClaimsInBatch == 0)
            batches.Add(new Batch());
        ids.Add(claimId.ToString());
        rowCounts.Add(0);
        return numbers[ids[^1]] = lastClaim = ids.Count - 1;
    }

    /// <returns>The number of rows that the claim now has.</returns>
    public int Add(int claim, ReadOnlySpan<byte> row)
    {
        var batch = batches[claim / ClaimsInBatch];
        var room = RowHeader.Bytes + row.Length;
        if (batch.Open.Length - batch.Used < room)
            Seal(batch, room);

        var free = batch.Open.AsSpan(batch.Used);
        var header = new RowHeader(claim, row.Length);
        row.CopyTo(free[RowHeader.Bytes..]);
        MemoryMarshal.Write(free, in header);
        batch.Used += RowHeader.Bytes + header.Length;
        return ++rowCounts[claim];
    }

    /// <summary>Reads batches for one thread, into buffers that it reuses.</summary>
    public Reader OpenReader() => new(this);

    public void Dispose() => spill?.Dispose();

    private void Seal(Batch batch, int room)
    {
        if (batch.Used > 0 && heldBytes < memoryBudgetBytes)
        {
            batch.Sealed.Add(new Block(batch.Open, 0, batch.Used));
            heldBytes += batch.Open.Length;
            batch.Open = [];
        }
        else if (batch.Used > 0)
        {
            spill ??= new FileStream(
                Path.GetTempFileName(), FileMode.Open, FileAccess.ReadWrite, FileShare.None, 0, FileOptions.DeleteOnClose);
            RandomAccess.Write(spill.SafeFileHandle, batch.Open.AsSpan(0, batch.Used), spilledBytes);
            batch.Sealed.Add(new Block(null, spilledBytes, batch.Used));
            spilledBytes += batch.Used;
        }

        // Pinned, because the collector would otherwise copy every block twice on its way to the oldest generation.
        if (batch.Open.Length < room)
            batch.Open = GC.AllocateUninitializedArray<byte>(Math.Max(BlockBytes, room), pinned: true);
        batch.Used = 0;
    }

    internal sealed class Reader(RowStage stage)
    {
        private readonly int[] ends = new int[ClaimsInBatch];
        private byte[] bytes = [];
        private int[] offsets = [];
        private ClaimRow[] rows = [];

        /// <summary>The numbers of the claims of the batch that is loaded.</summary>
        public Range Claims { get; private set; }

        public void Load(int index)
        {
            var first = index * ClaimsInBatch;
            Claims = first..Math.Min(first + ClaimsInBatch, stage.ids.Count);
            var length = Gather(stage.batches[index]);

            // A counting sort, which keeps each claim's rows in the order of reading.
            var count = 0;
            for (var claim = first; claim < Claims.End.Value; claim++)
                (ends[claim - first], count) = (count, count + stage.rowCounts[claim]);
            if (offsets.Length < count)
                offsets = new int[2 * count];
            for (var offset = 0; offset < length;)
            {
                var header = MemoryMarshal.Read<RowHeader>(bytes.AsSpan(offset));
                offsets[ends[header.Claim - first]++] = offset + RowHeader.Bytes;
                offset += RowHeader.Bytes + header.Length;
            }
        }

        /// <summary>Good until the next call.</summary>
        public Span<ClaimRow> RowsOf(int claim)
        {
            var count = stage.rowCounts[claim];
            if (rows.Length < count)
                rows = [.. Enumerable.Range(0, 2 * count).Select(_ => new ClaimRow())];
            var start = ends[claim - Claims.Start.Value] - count;
            for (var i = 0; i < count; i++)
                stage.Codec.Read(bytes.AsSpan(offsets[start + i]), rows[i]);
            return rows.AsSpan(0, count);
        }

        private int Gather(Batch batch)
        {
            var total = batch.Used + batch.Sealed.Sum(block => (long)block.Length);
            if (total > FileLimits.UnpackedBytesInMemory)
            {
                throw FileLimits.Past(
                    "The files", $"some {ClaimsInBatch:N0} claims have over 1 GB of rows, which is the limit. Import fewer at once");
            }

            if (bytes.Length < total)
                bytes = GC.AllocateUninitializedArray<byte>((int)(total + total / 4));

            var length = 0;
            foreach (var block in batch.Sealed.Append(new Block(batch.Open, 0, batch.Used)))
            {
                var target = bytes.AsSpan(length, block.Length);
                if (block.Held is { } held)
                    held.AsSpan(0, block.Length).CopyTo(target);
                else if (RandomAccess.Read(stage.spill!.SafeFileHandle, target, block.SpilledAt) < block.Length)
                    throw new IOException("A temporary file was cut short.");
                length += block.Length;
            }

            return length;
        }
    }

    private readonly record struct RowHeader(int Claim, int Length)
    {
        public const int Bytes = 2 * sizeof(int);
    }

    private sealed record Block(byte[]? Held, long SpilledAt, int Length);

    private sealed class Batch
    {
        public List<Block> Sealed { get; } = [];

        public byte[] Open { get; set; } = [];

        public int Used { get; set; }
    }
}
