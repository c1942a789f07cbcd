namespace ClaimsLedger.Claims;

/// <summary>The nine event types, in the order in which they take effect when date and sequence tie.</summary>
public enum EventKind
{
    Occurred,
    Reported,
    AttributesChanged,
    Reopened,
    Paid,
    CaseEstimateChanged,
    Settled,
    Voided,
    Retracted,
}

/// <summary>The names that the event types have in files, messages and the store.</summary>
public static class EventKinds
{
    private static readonly string[] Names =
    [
        "occurred", "reported", "attributes-changed", "reopened", "paid", "case-estimate-changed", "settled", "voided",
        "retracted",
    ];

    internal static IReadOnlyList<string> AllNames { get; } = Array.AsReadOnly(Names);

    public static string Name(this EventKind kind) => Names[(int)kind];

    /// <summary>Whether it moves a claim's money or its status.</summary>
    internal static bool MovesClaim(this EventKind kind) => kind is >= EventKind.Reopened and <= EventKind.Voided;

    public static bool TryParse(ReadOnlySpan<char> name, out EventKind kind)
    {
        for (kind = 0; (int)kind < Names.Length; kind++)
        {
            if (name.SequenceEqual(kind.Name()))
                return true;
        }

        return false;
    }
}
