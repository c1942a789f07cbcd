using System.IO.Compression;
using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;
using ClaimsLedger.Testing;
using static System.FormattableString;
using static ClaimsLedger.Files.Tests.Sample;

namespace ClaimsLedger.Files.Tests;

/// <summary>A series of extracts knows nothing before its first.</summary>
public sealed class ExtractHistoryTests
{
    private static readonly DateOnly End = new(2024, 12, 31);

    [Theory]
    [InlineData(1, 2021)]
    [InlineData(2, 2022)]
    [InlineData(3, 2024)]
    public void Cutting_the_early_snapshots_changes_no_later_cell_and_a_late_one_brings_the_cells_back(int seed, int first)
    {
        var claims = ClaimFold.FoldAll(new PortfolioSimulator { Seed = seed, From = new(2020, 1, 1), AsOf = End }.Claims(120));
        var ledger = new ListLedger();

        foreach (var year in Enumerable.Range(first, 2025 - first))
            ledger.Import(Extract(claims, year));
        AssertCellsFrom(first);

        foreach (var year in Enumerable.Range(2020, first - 2020).Reverse())
            ledger.Import(Extract(claims, year));
        AssertCellsFrom(2020);

        void AssertCellsFrom(int year)
        {
            foreach (var measure in (Measure[])[Measure.Paid, Measure.Incurred, Measure.Open])
            {
                var seen = TriangleOf(claims, measure)
                    .Select((row, origin) => row.Select((cell, age) => 2020 + origin + age < year ? null : cell));
                Assert.Equal(seen, TriangleOf(ledger.Histories, measure));
            }
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void Extracts_with_a_row_for_each_claimant_and_a_column_for_each_cost_type_give_the_claims_totals(int seed)
    {
        var claims = ClaimFold.FoldAll(new PortfolioSimulator { Seed = seed, From = new(2022, 1, 1), AsOf = End }.Claims(60));
        var split = ClaimFold.FoldAll(SplitClaims.Of(claims, seed));
        var ledger = new ListLedger();

        foreach (var year in (int[])[2022, 2024, 2023, 2024])
            ledger.Import(ByClaimant(split, new(year, 12, 31)));

        foreach (var measure in (Measure[])[Measure.Paid, Measure.Incurred, Measure.Open])
            Assert.Equal(TriangleOf(claims, measure), TriangleOf(ledger.Histories, measure));
        Assert.Equal(0, ledger.Import(ByClaimant(split, new(2023, 12, 31))).Accepted);
    }

    [Fact]
    public void A_valuation_between_two_extracts_says_which_one_it_uses()
    {
        var claims = ClaimFold.FoldAll(new PortfolioSimulator { From = new(2020, 1, 1), AsOf = End }.Claims(200));
        var ledger = new ListLedger();
        foreach (var year in (int[])[2022, 2023, 2024])
            ledger.Import(Extract(claims, year));

        IReadOnlyList<Note> NotesAt(DateOnly date) =>
            TriangleAnalysis.Instance.Run(Book.Of(ledger.Histories, new Selection { AsOf = date }, End), Basis.Default, Cancellation).Notes;

        NotesAt(new(2024, 6, 30)).Says("between-extracts", "extract of 2023-12-31");
        Assert.Equal(["history-from"], NotesAt(End).Select(note => note.Code));
    }

    [Fact]
    public void The_last_three_year_ends_of_real_loss_runs_give_the_chain_ladder_of_the_cells_that_were_seen()
    {
        using var reader = new StreamReader(
            new GZipStream(File.OpenRead(Checkout.ReferenceData("extracts/lossrx-2011-2015.csv.gz")), CompressionMode.Decompress));
        var lines = reader.ReadToEnd().Split('\n')
            .Where((line, place) => place == 0 || line.Split(',')[0] is "2013-12-31" or "2014-12-31" or "2015-12-31");
        var claims = Fold(string.Join('\n', lines), Map("{'codes':{'status':{'R':'open','I':'settled'}}}")).Histories;
        var book = Book.Of(claims, Selection.All, End);

        var ladder = ReserveAnalysis.Reserve(book, Basis.Parse("""{"method": "chain-ladder"}"""), Cancellation).Total;
        var multiState = ReserveAnalysis.Reserve(book, Basis.Default, Cancellation).Total;

        // From the three diagonals of paid, summed from the rows and developed by volume-weighted factors in Python.
        Assert.Equal(9_741_295, ladder.Reserve, tolerance: 1);
        Assert.InRange(multiState.StandardError!.Value / multiState.Reserve, 0.02, 0.6);
    }

    private static IEnumerable<IEnumerable<decimal?>> TriangleOf(IReadOnlyList<ClaimHistory> claims, Measure measure) =>
        Book.Of(claims, new Selection { AsOf = End }, End).Pooled().GetTriangle(measure, Basis.Default).Values;

    private static string Extract(IEnumerable<ClaimHistory> claims, int year) => string.Join(
        '\n',
        claims.Select(claim => claim.AsOf(new(year, 12, 31))).OfType<ClaimHistory>()
            .Select(c => Invariant($"{c.ClaimId},{year}-12-31,{c.LossDate:O},{c.ReportDate:O},")
                + Invariant($"{c.Latest.Status},{c.Latest.Paid},{c.Latest.Outstanding}"))
            .Prepend("claimId,extractDate,occurred,reported,status,paid,outstanding"));

    private static string ByClaimant(IEnumerable<ClaimHistory> claims, DateOnly date)
    {
        var rows =
            from claim in claims.Select(claim => claim.AsOf(date)).OfType<ClaimHistory>()
            from part in claim.LatestAccounts().GroupBy(account => account.Part)
            let amounts = SplitClaims.CostTypes.Select(type => part.FirstOrDefault(account => account.CostType == type))
                .Select(account => Invariant($"{account.Paid},{account.Outstanding}"))
            select Invariant($"{claim.ClaimId},{part.Key},{date:O},{claim.LossDate:O},{claim.ReportDate:O},")
                + $"{part.First().Status},{string.Join(',', amounts)}";
        var headers = SplitClaims.CostTypes.Select(type => $"{type} paid,{type} reserve");
        return string.Join(
            '\n', rows.Prepend($"Claim No,Claimant,Valuation Date,Loss Date,Report Date,Status,{string.Join(',', headers)}"));
    }
}
