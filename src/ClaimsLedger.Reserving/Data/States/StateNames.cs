using System.Globalization;

namespace ClaimsLedger.Reserving;

internal static class StateNames
{
    /// <summary>Such as <c>open, over 2 times first estimate, up to 50% paid</c>.</summary>
    public static string NameOf(this StateSpace space, State state)
    {
        var banded = state.Phase == Phase.Open;
        string?[] parts =
        [
            state.Phase.Name(),
            space.Attribute is not { } name ? null
                : state.Attribute == 0 ? $"no {name}"
                : $"{name}={space.AttributeValues[state.Attribute - 1]}",
            !state.IsOpen ? null : state.HasEstimate ? Band("estimate {0}", state.Estimate - 1, space.EstimateBands) : "no estimate",
            banded && state.HasEstimate ? Band("{0} times first estimate", state.Revision, space.RevisionBands) : null,
            !banded ? null
                : state.HasEstimate ? Band("{0} paid", state.PaidShare, space.PaidShareBands, "0.##%")
                : state.PaidShare > 0 ? "part paid" : null,
            banded ? Band("paid {0}", state.Paid, space.PaidBands) : null,
            Band("{0} months in the state", state.Duration, space.DurationBands),
        ];
        return string.Join(", ", parts.OfType<string>());
    }

    private static string? Band(string pattern, int band, double[] limits, string format = "0.####")
    {
        if (limits.Length == 0)
            return null;
        var range = band == 0 ? $"up to {Limit(0)}"
            : band == limits.Length ? $"over {Limit(band - 1)}"
            : $"{Limit(band - 1)} to {Limit(band)}";
        return pattern.Replace("{0}", range, StringComparison.Ordinal);

        string Limit(int index) => limits[index].ToString(format, CultureInfo.InvariantCulture);
    }
}
