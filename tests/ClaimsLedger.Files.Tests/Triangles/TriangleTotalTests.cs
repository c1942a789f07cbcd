using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;
using static System.FormattableString;
using static ClaimsLedger.Files.Tests.TriangleText;

namespace ClaimsLedger.Files.Tests;

/// <summary>Every amount of a file is counted, and counted once.</summary>
public class TriangleTotalTests
{
    private static readonly Grain[] Grains = Enum.GetValues<Grain>();

    [Fact]
    public void Any_regrouping_of_any_shape_of_file_conserves_its_total()
    {
        var random = new SeededRandom(17);
        for (var trial = 0; trial < 400; trial++)
        {
            var own = random.Next(Grains.Length);
            var ownDevelopment = random.Next(own + 1);
            var (lines, incremental, total) = RandomFile(random, Grains[own], (int)Grains[ownDevelopment], form: trial % 4);
            var longer = random.Next(own, Grains.Length);
            var basis = Basis.Default.With("grain", Grains[longer].Name()).With("developmentGrain", Grains[ownDevelopment].Name());
            var book = Read(lines, new() { Incremental = incremental, Basis = basis });

            // A list of movements can show a longer step than it was made with.
            var given = Array.IndexOf(Grains, ((GivenTriangles)book.Segments[0]).Triangles[0].Shape.DevelopmentGrain);
            var regrouped = basis.With("developmentGrain", Grains[random.Next(given, longer + 1)].Name());
            var triangle = book.Pooled().GetTriangle(Measure.Paid, regrouped);

            Assert.True(total == triangle.Values.Sum(row => row[^1]), $"{regrouped} loses from {lines}");
        }
    }

    [Fact]
    public void A_regrouping_that_a_missing_cell_would_hide_amounts_in_is_refused()
    {
        var book = Read("origin,6,12,18,24|2018H1,10,20,30,40|2018H2,10,20,,|2019H1,10,20,,|2019H2,10,,,");

        var refusal = Assert.Throws<RefusalException>(() => book.Pooled().GetTriangle(Measure.Paid, Basis.Default.With("grain", "year")));

        Assert.Contains(
            "2018 would be 30 in place of 60, because origin 2018-H2 lacks its latest cell", refusal.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("A B Both=A+B", "A B")]
    [InlineData("Everything=A+B+C A B C", "A B C")]
    [InlineData("A B North=A+B C D South=C+D Group=A+B+C+D", "A B C D")]
    [InlineData("A B C Odd=A+C", "A B C")]
    [InlineData("A Subtotal=A", "A")]
    [InlineData("A Twin=A", "A Twin")]
    [InlineData("A B C D E F G H I J K L M Part=K+L+M N Whole=A+B+C+D+E+F+G+H+I+J+K+L+M+N", "A B C D E F G H I J K L M N")]
    public void A_segment_that_is_a_sum_of_others_is_found_by_its_numbers_even_if_they_were_rounded(string segments, string kept)
    {
        static double Cell(string part, int place) =>
            1000 * Math.Pow(1.37, part[0] - 'A') * (place + 1) + 37.4 * (part[0] * (place + 3) % 11);

        var lines = from segment in segments.Split(' ')
                    let parts = segment.Split('=')[^1].Split('+')
                    let cells = Enumerable.Range(0, 3).Select(place => Math.Round(parts.Sum(part => Cell(part, place)))).ToList()
                    select Invariant($"{segment.Split('=')[0]},2018,{cells[0]},{cells[1]}|{segment.Split('=')[0]},2019,{cells[2]},");

        var book = Read("segment,origin,12,24|" + string.Join('|', lines));

        Assert.Equal(kept, string.Join(' ', book.Segments.Select(segment => segment.Segment)));
    }

    [Fact]
    public void Increments_that_differ_in_an_unread_column_are_added_with_its_name_unless_some_are_a_sum()
    {
        const string Parts = "office,origin,dev,paid|N,2018,1,10|N,2018,2,7|N,2019,1,12|S,2018,1,30|S,2018,2,5|S,2019,1,41";
        var increments = new TriangleReading { Incremental = true };

        var book = Read(Parts, increments);

        Assert.Equal("40 52|53", book.Paid().Cells());
        Assert.Contains("'office' ('N', 'S')", book.NoteOf("summed-increments"), StringComparison.Ordinal);
        Assert.Contains(
            "'UK' as their 'office' are the sum",
            Refusal(Parts + "|UK,2018,1,40|UK,2018,2,12|UK,2019,1,53", increments),
            StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("origin,1,2,3,4|2017,100,150,180,190|2018,110,170,200,0", false, "100 150 180 190|110 170 200")]
    [InlineData("origin,1,2,3,4|2017,100,50,30,10|2018,110,60,30,0", true, "100 150 180 190|110 170 200")]
    [InlineData("origin,1,2,3|2016,90,95,99|2017,100,150,180|2018,110,170,0", false, "90 95 99|100 150 180|110 170")]
    [InlineData("origin,1,2,3|2017,100,150,180|2018,110,170,0|2019,90,0,|2020,,,", false, "100 150 180|110 170|90")]
    [InlineData("origin,1,2|2017,100,150|2018,0,0|2019,0,", false, "100 150|0 0|0")]
    public void Zeros_below_the_diagonal_are_the_future(string lines, bool incremental, string cells) =>
        Assert.Equal(cells, Read(lines, new() { Incremental = incremental }).Paid().Cells());

    /// <summary>A triangle, a trapezoid or a book in run-off: wide or long, as totals or as movements.</summary>
    private static (string Lines, bool Incremental, decimal Total) RandomFile(SeededRandom random, Grain grain, int step, int form)
    {
        var (calendar, months) = (new PeriodCalendar(grain), (int)grain);
        var first = calendar.StartOf(new YearMonth(2015, random.Next(1, 13)));
        var origins = random.Next(2, 9);
        var span = origins * months + step * random.Next(0, 7);
        var ages = random.Next(2, span / step + 1);
        var (incremental, isWide) = (form % 2 == 1, form < 2);
        var (lines, total) = (new List<string>(), 0m);
        for (var origin = 0; origin < origins; origin++)
        {
            var start = first + origin * months;
            var moves = Enumerable.Range(0, Math.Min(ages, (span - origin * months) / step))
                .Select(age => age == 0 || form != 3 || random.Next(3) == 0 ? random.Next(1, 900) : 0).ToList();
            var cells = moves.Select((move, age) => incremental ? move : moves.Take(age + 1).Sum()).ToList();
            total += moves.Sum();
            lines.AddRange(isWide
                ? [$"{calendar.Label(start)},{string.Join(',', cells)}"]
                : cells.Index().Where(cell => cell.Item != 0)
                    .Select(cell => Invariant($"{calendar.Label(start)},{start + ((cell.Index + 1) * step - 1)},{cell.Item}")));
        }

        var header = isWide ? "origin," + string.Join(',', Enumerable.Range(1, ages).Select(age => age * step)) : "origin,valuation,paid";
        return (string.Join('|', lines.Prepend(header)), incremental, total);
    }
}
