using System.Buffers;
using System.Runtime.InteropServices;

namespace ClaimsLedger.Files;

/// <summary>Rows that one thread has made ready for the stage, so that little is left to do in turn.</summary>
internal sealed class EncodedRows(RowCodec codec)
{
    private readonly ArrayBufferWriter<byte> bytes = new();
    private readonly List<char> claimIds = [];
    private readonly List<Run> runs = [];

    /// <summary>Each is some rows of one claim that follow each other.</summary>
    public ReadOnlySpan<Run> Runs => CollectionsMarshal.AsSpan(runs);

    public FileProfile Profile { get; private set; } = new();

    public ReadOnlySpan<char> ClaimIdOf(in Run run) => CollectionsMarshal.AsSpan(claimIds)[run.ClaimId];

    public ReadOnlySpan<byte> BytesOf(in Run run) => bytes.WrittenSpan.Slice(run.Start, run.Length);

    public void Add(ReadOnlySpan<char> claimId, ClaimRow row)
    {
        if (runs.Count == 0 || !claimId.SequenceEqual(ClaimIdOf(Runs[^1])))
        {
            runs.Add(new Run(claimIds.Count..(claimIds.Count + claimId.Length), bytes.WrittenCount, Length: 0, Rows: 0));
            claimIds.AddRange(claimId);
        }

        var length = codec.Write(row, bytes.GetSpan(RowCodec.MostBytes(row)));
        bytes.Advance(length);
        ref var run = ref CollectionsMarshal.AsSpan(runs)[^1];
        run.Length += length;
        run.Rows++;
        Profile.Add(runs.Count, row);
    }

    public void Clear()
    {
        bytes.ResetWrittenCount();
        claimIds.Clear();
        runs.Clear();
        Profile = new FileProfile();
    }

    internal record struct Run(Range ClaimId, int Start, int Length, int Rows);
}
