namespace ClaimsLedger.Reserving;

internal enum Phase : byte
{
    /// <summary>What every claim leaves in the month of its report.</summary>
    Unreported,
    Open,
    Reopened,
    Settled,
    Voided,
}

/// <summary>One state of the Markov chain. Each number is a band of its <see cref="StateSpace"/>, counted from 0.</summary>
/// <param name="Estimate">0 is no estimate; the bands of estimate start at 1.</param>
/// <param name="Attribute">0 is a claim that lacks the attribute; its values start at 1.</param>
internal readonly record struct State(
    Phase Phase, byte Attribute = 0, byte Estimate = 0, byte Revision = 0, byte PaidShare = 0, byte Paid = 0, byte Duration = 0)
{
    /// <summary>The most bands, or values of an attribute, that fit in a <see cref="Code"/>.</summary>
    public const int MostBands = 14;

    public static State Unreported => default;

    public bool IsOpen => Phase is Phase.Open or Phase.Reopened;

    public bool HasEstimate => Estimate > 0;

    /// <summary>The state as a number, which orders the states and is part of the stored sums.</summary>
    public int Code => (int)Phase << 24 | Attribute << 20 | Estimate << 16 | Revision << 12 | PaidShare << 8 | Paid << 4 | Duration;

    public static State Of(int code)
    {
        byte At(int shift) => (byte)(code >> shift & 15);
        return new((Phase)At(24), At(20), At(16), At(12), At(8), At(4), At(0));
    }
}
