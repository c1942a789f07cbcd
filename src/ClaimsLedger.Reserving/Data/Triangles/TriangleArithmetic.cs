using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>Makes triangles from triangles. A sum with a missing cell in it is missing.</summary>
internal static class TriangleArithmetic
{
    /// <summary>
    /// The same claims in longer periods. Ages count back from the valuation, so the latest diagonal is kept. An origin stands still
    /// after the triangle's last age, so that its cells are kept while the younger origins of its period reach that age.
    /// </summary>
    /// <exception cref="RefusalException">The new periods are not made of whole old ones, or the sum would lose an amount.</exception>
    public static Triangle Regrain(this Triangle triangle, TriangleShape shape)
    {
        if (shape == triangle.Shape || triangle.Origins.Count == 0)
            return triangle with { Shape = shape };
        var (starts, valuation) = Dates(triangle, shape);
        var (calendar, step) = (shape.OriginCalendar, (int)shape.DevelopmentGrain);
        var groups = starts.Index().GroupBy(origin => calendar.StartOf(origin.Item), origin => origin.Index).ToList();
        var firstAge = (valuation - groups[0].Key) % step + 1;
        var youngestInGroup = calendar.Months - (int)triangle.Shape.Grain;

        var rows = groups.Select(group => Enumerable.Range(0, (valuation - group.Key) / step + 1)
            .Select(age => group.Key + firstAge + age * step)
            .TakeWhile(end => end - step - (group.Key + youngestInGroup) < triangle.Ages[^1])
            .Select(end => group.Aggregate((decimal?)0, (sum, origin) => sum + Cell(origin, end - starts[origin])))
            .ToArray()).ToArray();
        int[] ages = [.. Enumerable.Range(0, rows.Max(row => row.Length)).Select(age => firstAge + age * step)];
        var summed = new Triangle(triangle.Measure, [.. groups.Select(group => calendar.Label(group.Key))], ages, rows)
        {
            AsOf = triangle.AsOf,
            OriginStarts = [.. groups.Select(group => group.Key)],
            Shape = shape,
        };

        foreach (var (row, group) in groups.Index())
            RequireTie(summed, row, triangle, [.. group]);
        return summed;

        decimal? Cell(int origin, int months) => months <= 0 ? 0
            : months < triangle.Ages[0] ? null
            : triangle.Values[origin].ElementAtOrDefault((Math.Min(months, triangle.Ages[^1]) - triangle.Ages[0]) / triangle.StepMonths);
    }

    /// <summary>The triangle with its known cells restated, all but each origin's latest.</summary>
    public static Triangle BeforeLatest(this Triangle triangle, Func<int, int, double?> restated)
    {
        decimal? Cell(int origin, int age) => triangle.Values[origin] is var row && (row[age] is null || age == row.Count - 1)
            ? row[age]
            : (decimal?)restated(origin, age);

        return triangle with { Values = [.. triangle.Values.Select((row, origin) => row.Select((_, age) => Cell(origin, age)).ToArray())] };
    }

    /// <summary>The sum of triangles that end with the same origin and diagonal. Some may start later than others.</summary>
    public static Triangle Sum(IReadOnlyList<Triangle> parts)
    {
        var longest = parts.MaxBy(part => part.Origins.Count)!;
        var rows = longest.Values.Select((row, origin) => row.Select((_, age) => parts.Aggregate((decimal?)0, (sum, part) =>
        {
            var own = origin - (longest.Origins.Count - part.Origins.Count);
            return own < 0 ? sum : sum + part.Values[own].ElementAtOrDefault(age);
        })).ToArray());
        return longest with { Values = [.. rows] };
    }

    /// <summary>Two triangles with the same axes, cell by cell.</summary>
    public static Triangle? Combine(Measure measure, Triangle? left, Triangle? right, Func<decimal?, decimal?, decimal?> cell) =>
        left is null || right is null
            ? null
            : left with { Measure = measure, Values = [.. left.Values.Zip(right.Values, (a, b) => a.Zip(b, cell).ToArray())] };

    /// <summary>One missing cell makes a whole sum missing, which would hide what the other origins of its period have.</summary>
    private static void RequireTie(Triangle summed, int row, Triangle given, int[] origins)
    {
        var (before, after) = (origins.Sum(origin => given.Latest(origin) ?? 0), summed.Latest(row) ?? 0);
        if (before == after)
            return;
        var behind = origins.FirstOrDefault(origin => given.Values[origin] is [] or [.., null], origins[0]);
        throw new RefusalException(
            RefusalCode.CannotRegrain,
            FormattableString.Invariant(
                $"The latest {given.Measure.Name()} of {summed.Origins[row]} would be {after} in place of {before}, ")
            + $"because origin {given.Origins[behind]} lacks its latest cell. Fill that in, or keep the triangle's own [[grain]].");
    }

    private static (IReadOnlyList<YearMonth> Starts, YearMonth Valuation) Dates(Triangle triangle, TriangleShape shape)
    {
        var given = $"The triangle has origins by {triangle.Shape.Grain.Name()} and ages by {triangle.Shape.DevelopmentGrain.Name()}";
        if (shape.Grain < triangle.Shape.Grain || shape.DevelopmentGrain < triangle.Shape.DevelopmentGrain)
            throw new RefusalException(RefusalCode.CannotRegrain, $"{given}, which cannot be split into shorter periods.");
        if (triangle is not { OriginStarts: { } starts, AsOf: { } asOf })
            throw new RefusalException(RefusalCode.CannotRegrain, $"{given}, and its origins are not dates, so they cannot be grouped.");
        if ((starts[0] - shape.OriginCalendar.StartOf(starts[0])) % (int)triangle.Shape.Grain != 0)
            throw new RefusalException(RefusalCode.CannotRegrain, $"{given}, from {starts[0]}. They do not fit this [[yearEnd]].");
        return (starts, YearMonth.Of(asOf));
    }
}
