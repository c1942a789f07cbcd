using System.Globalization;
using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving.Tests;

/// <summary>Triangles and bases written in a line, and the reserve on them.</summary>
internal static class Ladder
{
    /// <summary>The methods that work from money triangles alone.</summary>
    public static IEnumerable<ReservingMethod> Methods =>
        "chain-ladder mack munich bootstrap bornhuetter-ferguson benktander cape-cod compare".Split(' ').Select(ReservingMethods.Named);

    /// <summary>Years from 2001, with <c>|</c> between rows. An underscore is a missing cell.</summary>
    public static Triangle Paid(string rows) => Of(Measure.Paid, rows);

    public static Triangle Incurred(string rows) => Of(Measure.Incurred, rows);

    public static Triangle Of(Measure measure, string rows) => Of(
        measure,
        [
            .. rows.Split('|').Select(row => row.Split(' ', StringSplitOptions.RemoveEmptyEntries)
                .Select(cell => cell == "_" ? (decimal?)null : decimal.Parse(cell, CultureInfo.InvariantCulture)).ToArray()),
        ]);

    public static Triangle Of(Measure measure, decimal?[][] rows)
    {
        YearMonth[] starts = [.. rows.Select((_, origin) => new YearMonth(2001 + origin, 1))];
        int[] ages = [.. Enumerable.Range(1, rows.Max(row => row.Length)).Select(age => 12 * age)];
        return new Triangle(measure, [.. starts.Select(new PeriodCalendar(Grain.Year).Label)], ages, rows)
        {
            OriginStarts = starts,
            AsOf = new DateOnly(2000 + rows.Select((row, origin) => origin + row.Length).Max(), 12, 31),
        };
    }

    /// <summary>A basis from <c>method tail=1.05 dropHigh=true</c>, each value as a flag would give it.</summary>
    public static Basis Basis(string settings) => settings.Split(' ').Select(setting => setting.Split('=', 2))
        .Aggregate(
            Reserving.Basis.Default, (basis, pair) => pair is [var method] ? basis.With("method", method) : basis.With(pair[0], pair[1]));

    public static ReserveResult Reserve(string settings, params Triangle[] triangles) => Reserve(Basis(settings), triangles);

    public static ReserveResult Reserve(Basis basis, params Triangle[] triangles) =>
        ReserveAnalysis.Reserve(new GivenTriangles(triangles).ToBook(), basis);

    public static RefusalException Refusal(string settings, params Triangle[] triangles) =>
        Assert.Throws<RefusalException>(() => Reserve(settings, triangles));

    /// <summary>The message of the one note with this code.</summary>
    public static string Note(this AnalysisResult result, string code) => Assert.Single(result.Notes, note => note.Code == code).Message;

    public static double Parameter(this ReserveResult result, string name) => (double)result.Parameters[name]!;

    /// <summary>One field of each row of a list among the parameters.</summary>
    public static double?[] Column(this ReserveResult result, string list, string field) =>
        [.. result.Parameters[list]!.AsArray().Select(row => (double?)row![field])];

    public static void Close(double expected, double? actual, double relative = 1e-9) =>
        Assert.Equal(expected, Assert.NotNull(actual), relative * Math.Max(1, Math.Abs(expected)));

    public static void Close(IEnumerable<double> expected, IEnumerable<double?> actual, double relative = 1e-9)
    {
        Assert.Equal(expected.Count(), actual.Count());
        foreach (var (one, other) in expected.Zip(actual))
            Close(one, other, relative);
    }

    public static void Close(IEnumerable<double> expected, IEnumerable<double> actual) => Close(expected, actual.Cast<double?>());
}
