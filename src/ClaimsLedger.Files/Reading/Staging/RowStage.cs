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
    private const int RoomForRunHeader = 2 * PackedWriter.MostForNumber;

    private readonly List<int> rowCounts = [];
    private readonly List<Batch> batches = [];
    private FileStream? spill;
    private long heldBytes;
    private long spilledBytes;

    public RowCodec Codec { get; } = new();

    public int BatchCount => batches.Count;

    public ClaimNumbers ClaimIds { get; } = new();

    /// <summary>Takes a run of one claim's rows. A claim's first comes as soon as it has its number.</summary>
    /// <returns>The number of rows that the claim now has.</returns>
    public int Add(int claim, ReadOnlySpan<byte> rows, int count)
    {
        if (claim == rowCounts.Count)
            rowCounts.Add(0);
        if (claim == batches.Count * ClaimsInBatch)
            batches.Add(new Batch());

        var batch = batches[claim / ClaimsInBatch];
        var room = RoomForRunHeader + rows.Length;
        if (batch.Open.Length - batch.Used < room)
            Seal(batch, room);

        var free = batch.Open.AsSpan(batch.Used);
        var header = new PackedWriter(free);
        header.Number(claim % ClaimsInBatch);
        header.Number(rows.Length);
        rows.CopyTo(free[header.Length..]);
        batch.Used += header.Length + rows.Length;
        return rowCounts[claim] += count;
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
        // Each claim's runs are chained from its last to its first.
        private readonly int?[] lastRuns = new int?[ClaimsInBatch];
        private readonly List<Run> runs = [];
        private readonly Stack<Run> ofClaim = [];
        private byte[] bytes = [];
        private ClaimRow[] rows = [];

        /// <summary>The numbers of the claims of the batch that is loaded.</summary>
        public Range Claims { get; private set; }

        public void Load(int index)
        {
            var first = index * ClaimsInBatch;
            Claims = first..Math.Min(first + ClaimsInBatch, stage.ClaimIds.Count);
            var length = Gather(stage.batches[index]);
            Array.Clear(lastRuns);
            runs.Clear();
            for (var offset = 0; offset < length; offset = runs[^1].End)
            {
                var header = new PackedReader(bytes.AsSpan(offset));
                var (claim, runLength) = (header.Number(), (int)header.Number());
                var start = offset + header.Position;
                runs.Add(new Run(start, start + runLength, lastRuns[claim]));
                lastRuns[claim] = runs.Count - 1;
            }
        }

        /// <summary>In the order of reading. Good until the next call.</summary>
        public Span<ClaimRow> RowsOf(int claim)
        {
            var count = stage.rowCounts[claim];
            if (rows.Length < count)
                rows = [.. Enumerable.Range(0, 2 * count).Select(_ => new ClaimRow())];
            for (var run = lastRuns[claim - Claims.Start.Value]; run is { } index; run = runs[index].Previous)
                ofClaim.Push(runs[index]);

            var read = 0;
            while (ofClaim.TryPop(out var run))
            {
                for (var offset = run.Start; offset < run.End;)
                    offset += stage.Codec.Read(bytes.AsSpan(offset), rows[read++]);
            }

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

    private readonly record struct Run(int Start, int End, int? Previous);

    private sealed record Block(byte[]? Held, long SpilledAt, int Length);

    private sealed class Batch
    {
        public List<Block> Sealed { get; } = [];

        public byte[] Open { get; set; } = [];

        public int Used { get; set; }
    }
}
