using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;
using ClaimsLedger.Testing;
using static ClaimsLedger.Files.Tests.TriangleText;

namespace ClaimsLedger.Files.Tests;

public class TriangleBookTests
{
    private const string Squares =
        "segment,origin,dev,paid,premium|old,2018,1,1,10|old,2018,2,2,10|old,2019,1,3,20|old,2019,2,4,20|new,2019,1,50,30|new,2019,2,60,30";

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Fact]
    public void A_square_is_cut_at_the_valuation_date()
    {
        var book = Read(Squares, selection: new() { AsOf = new DateOnly(2019, 12, 31) });

        Assert.Equal(
            [("new", "50"), ("old", "1 2|3")], book.Segments.Select(s => (s.Segment, s.GetTriangle(Measure.Paid, Basis.Default).Cells())));
        var pooled = Assert.IsType<GivenTriangles>(book.Pooled());
        Assert.Equal("1 2|53", pooled.Triangles[0].Cells());
        Assert.Equal([10, 50], pooled.Exposure);
        Assert.Contains("give --as-of", Read(Squares).NoteOf("full-square"), StringComparison.Ordinal);
    }

    [Fact]
    public void A_date_between_diagonals_takes_the_earlier_and_a_segment_that_has_not_begun_is_left_out()
    {
        var book = Read(Squares, selection: new() { AsOf = new DateOnly(2019, 12, 30) });

        Assert.Equal(("old", "1", new DateOnly(2018, 12, 31)), (Assert.Single(book.Segments).Segment, book.Paid().Cells(), book.AsOf));
        Assert.Contains("that of 2018-12-31", book.NoteOf("as-of-moved"), StringComparison.Ordinal);
    }

    [Fact]
    public void A_selection_that_the_file_cannot_meet_is_refused()
    {
        Assert.Equal("50 60", Read(Squares, selection: new() { Segment = "new" }).Paid().Cells());
        Assert.Contains("Choose from 'new', 'old'", Refusal(Squares, selection: new() { Segment = "marine" }), StringComparison.Ordinal);
        Assert.Contains(
            "no cell by 2001-12-31", Refusal(Squares, selection: new() { AsOf = new DateOnly(2001, 12, 31) }), StringComparison.Ordinal);
        Assert.Contains(
            "not dates", Refusal("o,1,2|1,5,6|2,7", selection: new() { AsOf = new DateOnly(2001, 12, 31) }), StringComparison.Ordinal);
        Assert.Contains("--currency", Refusal(Squares, selection: new() { Currency = "EUR" }), StringComparison.Ordinal);
        Assert.Contains(
            "no field 'payd'",
            Refusal(Squares, new() { Columns = new Dictionary<string, string> { ["payd"] = "paid" } }),
            StringComparison.Ordinal);
    }

    [Fact]
    public void Segments_that_differ_only_in_unseen_characters_are_one() => Assert.Equal(
        "Motor South",
        Assert.Single(Read("lob,origin,dev,paid|Motor\u00A0South,2018,1,1|Motor  South,2018,2,2|Motor South,2019,1,3").Segments).Segment);

    [Fact]
    public void Wide_files_join_if_their_axes_agree()
    {
        using var paid = FileOf("o,1,2|2018,1,2|2019,3", "p.csv");
        using var incurred = FileOf("o,12,24|2018,5,5|2019,9", "i.csv");
        using var other = FileOf("o,1,2|2017,1,2|2018,3", "x.csv");
        Book Both(InputFile second) =>
            TriangleFiles.Read([new(paid, Measure.Paid), new(second, Measure.Incurred)], new(), Selection.All, Cancellation);

        Assert.Equal("4 3|6", Both(incurred).Pooled().GetTriangle(Measure.Outstanding, Basis.Default).Cells());
        Assert.Equal(
            "p.csv and x.csv: The paid and incurred triangles differ in their origins.",
            Assert.Throws<RefusalException>(() => Both(other)).Message);
    }

    [Fact]
    public void An_exposure_file_is_labelled_as_triangles_are()
    {
        static IReadOnlyList<OriginExposure> Rows(string lines)
        {
            using var file = FileOf(lines);
            return ExposureFile.Read(file, new(), []).Rows;
        }

        Assert.Equal([new("2019-Q1", 1200.5m), new("2019-Q2", 0)], Rows("Quarter;Prämie|Q1 2019;1.200,50|Q2 2019;-|Total;1.200,50"));
        Assert.Equal([new("2019", 5, "a"), new("2019", 6, "b")], Rows("LoB,Accident year,Earned premium|a,2019,5|b,2019,6"));
        Assert.Contains("row 3", Assert.Throws<RefusalException>(() => Rows("origin,exposure|1,5|1,6")).Message, StringComparison.Ordinal);
        Assert.Contains(
            "zero or more", Assert.Throws<RefusalException>(() => Rows("origin,exposure|1,-5")).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Friedlands_long_file_loads_by_its_headers_with_its_blanks_missing()
    {
        using var file = InputFile.Open(Checkout.ReferenceData("triangles/friedland_xyz_auto_bi.csv"));
        var data = (GivenTriangles)TriangleFiles.Read([new(file)], new(), Selection.All, Cancellation).Segments[0];

        decimal? Latest(Measure measure) => data.GetTriangle(measure, Basis.Default).Values.Sum(row => row[^1]);
        Assert.StartsWith("_ _ 6309 8521 ", data.Triangles[0].Cells(), StringComparison.Ordinal);
        Assert.Equal(
            [330_627, 449_626, 16_335, 13_863],
            [Latest(Measure.Paid), Latest(Measure.Incurred), Latest(Measure.Reported), Latest(Measure.Finalised)]);
        Assert.Equal((47_797, new DateOnly(2008, 12, 31)), (data.Exposure![^1], data.AsOf));
    }

    [Fact]
    public void Yearly_origins_with_quarterly_ages_load_from_qpaid()
    {
        using var file = InputFile.Open(Checkout.ReferenceData("triangles/qpaid.csv"));
        var paid = TriangleFiles.Read([new(file)], new(), Selection.All, Cancellation).Paid();

        Assert.Equal((new TriangleShape(Grain.Year, Grain.Quarter), new DateOnly(2006, 3, 31)), (paid.Shape, paid.AsOf));
        Assert.Equal([45, 41, 37, 33, 29, 25, 21, 17, 13, 9, 5, 1], paid.Values.Select(row => row.Count(cell => cell is not null)));
    }
}
