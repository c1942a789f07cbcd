using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>Numbers of claims for each day of loss from <paramref name="First"/> on.</summary>
internal sealed record DayCounts(DateOnly First, double[] Claims)
{
    /// <param name="page">Of <see cref="LossDay"/>s, of which it has at least one.</param>
    public static DayCounts Read(YearMonth reported, SumsPage page)
    {
        var earliest = page.Keys[0].Age;
        var claims = new double[page.Keys[^1].Age - earliest + 1];
        foreach (var (cell, sums) in page.Cells)
            claims[cell.Age - earliest] += sums[Power.Count];
        return new(reported.FirstDay.AddDays(earliest), claims);
    }

    /// <summary>From the earliest day that any part has, to <paramref name="last"/>.</summary>
    public static DayCounts Sum(IReadOnlyList<DayCounts> parts, DateOnly last)
    {
        var first = parts.Select(part => part.First).Append(last).Min();
        var claims = new double[last.DayNumber - first.DayNumber + 1];
        foreach (var part in parts.Where(part => part.First <= last))
        {
            var days = claims.AsSpan(part.First.DayNumber - first.DayNumber);
            Vectors.AddScaled(days, part.Claims.AsSpan(0, Math.Min(part.Claims.Length, days.Length)), 1);
        }

        return new(first, claims);
    }

    public bool Equals(DayCounts? other) => First == other?.First && Claims.SequenceEqual(other.Claims);

    public override int GetHashCode() => HashCode.Combine(First, Claims.Length);
}
