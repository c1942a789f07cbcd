using System.Runtime.CompilerServices;

namespace ClaimsLedger.Reserving;

/// <summary>A number of claims, and the sums of their sizes' powers.</summary>
internal readonly record struct Sizes(double Count, double Sum, double Squares, double Cubes)
{
    public static Sizes Of(double size) => new(1, size, size * size, size * size * size);

    public static Sizes Opening(in PowerSums sums) => new(sums[Power.Count], sums[Power.O], sums[Power.OO], sums[Power.OOO]);

    public static Sizes Closing(in PowerSums sums) => new(sums[Power.Count], sums[Power.C], sums[Power.CC], sums[Power.CCC]);

    public static Sizes Closing(ExactSums sums) => new(sums[Power.Count], sums[Power.C], sums[Power.CC], sums[Power.CCC]);

    public static Sizes operator +(in Sizes a, in Sizes b) =>
        new(a.Count + b.Count, a.Sum + b.Sum, a.Squares + b.Squares, a.Cubes + b.Cubes);

    /// <summary>What is left is held within what positive sizes allow, so that a large claim leaves no rounding error behind it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Sizes operator -(in Sizes a, in Sizes b)
    {
        var (count, sum) = (a.Count - b.Count, double.MaxNative(a.Sum - b.Sum, 0));
        if (count <= 0)
            return default;
        var squares = double.MinNative(double.MaxNative(a.Squares - b.Squares, 0), sum * sum);
        return new(count, sum, squares, double.MinNative(double.MaxNative(a.Cubes - b.Cubes, 0), sum * squares));
    }

    /// <summary>Each claim counted <paramref name="weight"/> times, at <paramref name="scale"/> times its size.</summary>
    public Sizes Weighted(double weight, double scale) =>
        new(weight * Count, weight * scale * Sum, weight * scale * scale * Squares, weight * scale * scale * scale * Cubes);
}
