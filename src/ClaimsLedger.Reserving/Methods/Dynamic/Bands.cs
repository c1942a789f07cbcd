using static System.FormattableString;

namespace ClaimsLedger.Reserving;

/// <summary>Ranges of an age or an amount, which a model takes as the levels of a factor. The last has no upper end.</summary>
internal sealed class Bands
{
    // Ages have a band each up to here, and then each band is a quarter wider than the last.
    private const int SinglePeriods = 8;
    private const double Widening = 1.25;

    private const int StepsPerSizeBand = 200;
    private const int MostSizeBands = 16;

    private readonly double[] upperEnds;

    private Bands(double[] upperEnds, IEnumerable<string> labels)
    {
        this.upperEnds = upperEnds;
        Labels = [.. labels];
    }

    public static Bands One { get; } = new([], ["all"]);

    public IReadOnlyList<string> Labels { get; }

    public int Count => Labels.Count;

    /// <summary>Bands of whole periods from <paramref name="first"/> to <paramref name="last"/>, whatever the data.</summary>
    public static Bands OfPeriods(int first, int last) => OfPeriodEnds(first, [.. Ends(first).TakeWhile(end => end < last)]);

    /// <summary>Bands of whole periods, joined until each holds at least <paramref name="least"/> of the values.</summary>
    public static Bands OfPeriods(int first, IEnumerable<int> values, int least, int most = int.MaxValue)
    {
        var sorted = values.Order().ToArray();
        List<int> ends = [];
        var (banded, reached) = (0, 0);
        foreach (var end in Ends(first))
        {
            while (reached < sorted.Length && sorted[reached] <= end)
                reached++;
            if (sorted.Length - reached < least || ends.Count == most - 1)
                break;
            if (reached - banded < least)
                continue;
            ends.Add(end);
            banded = reached;
        }

        return OfPeriodEnds(first, ends);
    }

    /// <summary>
    /// Nothing incurred is band 0. The rest hold equal sums of square roots, which lies between equal numbers, where
    /// one band would have most of the money, and equal money, where one would have most of the claims.
    /// </summary>
    public static Bands OfIncurred(IEnumerable<double> values)
    {
        var sorted = values.Where(value => value > 0).Order().ToArray();
        var share = sorted.Sum(Math.Sqrt) / Math.Clamp(sorted.Length / StepsPerSizeBand, 1, MostSizeBands);
        List<double> ends = [0];
        var sum = 0.0;
        foreach (var value in sorted)
        {
            sum += Math.Sqrt(value);
            if (sum >= share * ends.Count && value > ends[^1] && value < sorted[^1])
                ends.Add(value);
        }

        return new([.. ends], ["nil", .. ends.Skip(1).Select(end => Invariant($"up to {end:0.##}")), Invariant($"over {ends[^1]:0.##}")]);
    }

    public int Of(double value)
    {
        var band = 0;
        while (band < upperEnds.Length && value > upperEnds[band])
            band++;
        return band;
    }

    /// <summary>The whole periods from <paramref name="first"/> to <paramref name="last"/>, cut at the ends of the bands.</summary>
    public IEnumerable<(int Band, int First, int Count)> Split(int first, int last)
    {
        for (var band = Of(first); first <= last; band++)
        {
            var end = band < upperEnds.Length ? Math.Min(last, (int)upperEnds[band]) : last;
            yield return (band, first, end - first + 1);
            first = end + 1;
        }
    }

    private static IEnumerable<int> Ends(int first)
    {
        for (var end = first; ; end = end < SinglePeriods ? end + 1 : (int)(end * Widening))
            yield return end;
    }

    private static Bands OfPeriodEnds(int first, List<int> ends)
    {
        int[] starts = [first, .. ends.Select(end => end + 1)];
        var labels = starts.Zip(ends, (start, end) => start == end ? Invariant($"{start}") : Invariant($"{start}-{end}"));
        return new([.. ends.Select(end => (double)end)], [.. labels, Invariant($"{starts[^1]}+")]);
    }
}
