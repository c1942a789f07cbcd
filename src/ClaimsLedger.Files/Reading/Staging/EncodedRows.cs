using System.Buffers;

namespace ClaimsLedger.Files;

/// <summary>Rows that one thread has made ready for the stage, so that little is left to do in turn.</summary>
internal sealed class EncodedRows(RowCodec codec)
{
    private readonly ArrayBufferWriter<byte> bytes = new();
    private string? lastClaimId;
    private int claimChanges;

    public List<(string ClaimId, int Length)> Rows { get; } = [];

    public ReadOnlySpan<byte> Bytes => bytes.WrittenSpan;

    public FileProfile Profile { get; private set; } = new();

    public void Add(ReadOnlySpan<char> claimId, ClaimRow row)
    {
        if (lastClaimId is null || !claimId.SequenceEqual(lastClaimId))
            (lastClaimId, claimChanges) = (claimId.ToString(), claimChanges + 1);
        var length = codec.Write(row, bytes.GetSpan(RowCodec.MostBytes(row)));
        bytes.Advance(length);
        Rows.Add((lastClaimId, length));
        Profile.Add(claimChanges, row);
    }

    public void Clear()
    {
        bytes.ResetWrittenCount();
        Rows.Clear();
        Profile = new FileProfile();
    }
}
