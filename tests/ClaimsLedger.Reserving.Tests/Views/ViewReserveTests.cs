using ClaimsLedger.Claims;
using ClaimsLedger.Testing;
using static ClaimsLedger.Reserving.Tests.Ladder;

namespace ClaimsLedger.Reserving.Tests;

public class ViewReserveTests
{
    private static readonly DateOnly March = new(2024, 3, 31);

    private static readonly Lazy<IReadOnlyList<ClaimHistory>> Simulated =
        new(() => [.. ClaimFold.FoldAll(new PortfolioSimulator { From = new(2017, 1, 1) }.Claims(12_000))]);

    /// <summary>Each month has one loss of 120, of which half is paid in that month and half a year later.</summary>
    private static readonly ClaimHistory[] Steady =
    [
        .. Enumerable.Range(0, 51).Select(month => new YearMonth(2020, 1) + month).Select(month => ClaimScript.History(
            $"C{month}",
            $"{month.FirstDay.ToIso()} occurred",
            $"{month.FirstDay.ToIso()} reported",
            $"{month.FirstDay.ToIso()} case-estimate-changed outstanding=120",
            $"{month.FirstDay.ToIso()} paid amount=60",
            $"{(month + 12).FirstDay.ToIso()} settled amount=60")),
    ];

    [Theory]
    [InlineData("chain-ladder")]
    [InlineData("chain-ladder measure=incurred")]
    [InlineData("mack")]
    [InlineData("bootstrap simulations=20")]
    [InlineData("bornhuetter-ferguson exposure=PREMIUM")]
    [InlineData("benktander exposure=PREMIUM")]
    [InlineData("cape-cod exposure=PREMIUM")]
    public void Earned_reserves_only_the_losses_that_have_occurred(string method)
    {
        const string Premium = """{"2020":1440,"2021":1440,"2022":1440,"2023":1440,"2024":1440}""";
        var settings = method.Replace("PREMIUM", Premium, StringComparison.Ordinal);

        var (whole, earned) = (Value(Steady, settings), Value(Steady, $"{settings} earned=true"));

        // Twelve claims have 60 to come, and nine of 120 have not yet happened.
        Close(12 * 60 + 9 * 120, whole.Total.Reserve, 1e-6);
        Close(12 * 60, earned.Total.Reserve, 1e-6);
        Close(3 * 120, earned.Origins[^1].Ultimate, 1e-6);
        Close(earned.Total.Reserve, earned.CashFlows.Sum(flow => flow.Amount), 1e-6);
        Assert.Contains("25% of origin 2024", earned.Note("earned"));
    }

    [Fact]
    public void On_a_triangle_the_earned_share_is_the_time_that_has_passed()
    {
        var triangle = Paid("10 100 | 20") with { Ages = [3, 15], AsOf = new(2002, 3, 31) };

        Close(200 * 0.25 - 20, Reserve("chain-ladder earned=true", triangle).Total.Reserve);
    }

    [Fact]
    public void At_a_year_end_earned_changes_nothing()
    {
        var book = Ledgers.BookOf(Simulated.Value, new(2023, 12, 31));

        Assert.Equal(ResultJson.Serialize(Value(book, "mack").Total), ResultJson.Serialize(Value(book, "mack earned=true").Total));
    }

    [Theory]
    [InlineData("multi-state")]
    [InlineData("mack earned=true")]
    [InlineData("munich earned=true")]
    [InlineData("ppcf simulations=5")]
    [InlineData("claim-counts")]
    [InlineData("dynamic simulations=2")]
    public void A_quota_share_takes_its_share_of_any_reserve(string method)
    {
        var claims = Simulated.Value.Take(2_000).ToList();

        var (gross, net) = (Value(claims, $"{method} pooled=true"), Value(claims, $"{method} pooled=true net=true quotaShare=0.5"));

        Close(gross.Total.Reserve / 2, net.Total.Reserve, 1e-3);
        Assert.Equal(ReinsuranceBasis.Net, net.ClaimView!.Reinsurance);
    }

    [Theory]
    [InlineData("multi-state")]
    [InlineData("chain-ladder measure=incurred earned=true")]
    public void A_reserve_of_capped_claims_is_near_what_was_then_paid_on_them(string method)
    {
        const decimal Cap = 25_000;
        var truth = Simulated.Value.Where(claim => claim.LossDate <= March)
            .Sum(claim => Math.Min(claim.Latest.Paid, Cap) - Math.Min(claim.StateAt(March)?.Paid ?? 0, Cap));

        Close((double)truth, Value(Simulated.Value, $"{method} net=true retention=25000").Total.Reserve, 0.1);
    }

    [Fact]
    public void By_report_year_the_reserve_is_of_reported_claims_alone()
    {
        var byLoss = Value(Simulated.Value, "multi-state").Total;

        var byReport = Value(Simulated.Value, "multi-state originBasis=report").Total;

        Close(byLoss.Rbns!.Value, byReport.Reserve, 1e-6);
        Assert.Null(byReport.Ibnr);
    }

    [Fact]
    public void A_method_that_cannot_honour_a_view_is_left_out_of_a_comparison_with_the_reason()
    {
        var ranking = Value(Simulated.Value.Take(1_000), "compare candidates=mack,claim-counts originBasis=report").Ranking!;

        Assert.Equal([("mack", null), ("claim-counts", "unsupported-view")], ranking.Select(row => (row.Method, row.Reason?.Code)));
    }

    [Fact]
    public void Sums_from_which_a_claim_was_taken_twice_give_no_figure()
    {
        var builder = new BookBuilder(March, DataNeeds.MovementsOnly, Selection.All);
        builder.Add(Steady[0]);
        builder.Subtract(Steady[1]);

        Assert.Throws<InvalidOperationException>(() => Value(builder.Share().Select(Selection.All), "chain-ladder"));
    }

    private static ReserveResult Value(IEnumerable<ClaimHistory> claims, string settings) => Value(Ledgers.BookOf(claims, March), settings);

    private static ReserveResult Value(Book book, string settings) =>
        ReserveAnalysis.Reserve(book, Basis(settings), TestContext.Current.CancellationToken);
}
