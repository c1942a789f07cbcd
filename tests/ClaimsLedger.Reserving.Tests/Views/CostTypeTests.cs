using ClaimsLedger.Claims;
using ClaimsLedger.Testing;

namespace ClaimsLedger.Reserving.Tests;

public class CostTypeTests
{
    private static readonly DateOnly AsOf = new(2024, 12, 31);

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void A_portfolio_split_at_random_has_the_same_totals_and_its_cost_types_add_up(int seed)
    {
        var whole = ClaimFold.FoldAll(new PortfolioSimulator { Seed = seed, From = new(2021, 1, 1), AsOf = AsOf }.Claims(300));
        var events = SplitClaims.Of(whole, seed);
        var split = Ledgers.BookOf(ClaimFold.FoldAll(UntidyClaims.ShuffledWithRepeats(events, seed)), AsOf);

        foreach (var measure in (string[])["paid", "outstanding", "open", "settled", "voided"])
            Assert.Equal(Cells(Ledgers.BookOf(whole, AsOf), $"measure={measure}"), Cells(split, $"measure={measure}"));

        var byType =
            TriangleAnalysis.Instance.RunByCostType(split, Ladder.Basis("measure=incurred"), TestContext.Current.CancellationToken);
        var cells = byType.CostTypes.Select(one => ((TriangleResult)one.Result!).Values.SelectMany(row => row).ToList()).ToList();
        Assert.Equal(SplitClaims.CostTypes, byType.CostTypes.Select(one => one.CostType));
        Assert.Equal(Cells(split, "measure=incurred"), cells[0].Select((_, cell) => cells.Sum(own => own[cell])));

        var expenses = events.OfType<Paid>().Where(payment => payment.CostType == "expense").Sum(payment => payment.Amount);
        Assert.Equal(expenses, Ledgers.Reserve(split, "costType=Expense").Total.Paid);
        Assert.Equal(Cells(split, "measure=open"), Cells(split, "measure=open costType=medical"));
    }

    [Fact]
    public void A_misspelt_cost_type_is_refused_and_money_without_one_is_pointed_out()
    {
        var claim = ClaimScript.History(
            "A", "2024-01-01 occurred", "2024-01-02 reported", "2024-01-02 paid amount=7", "2024-01-03 paid amount=5 costType=expense");
        var book = Ledgers.BookOf([claim], AsOf);

        Assert.Contains("'expense'", Assert.Throws<RefusalException>(() => Cells(book, "costType=expence")).Message);
        Assert.Equal([7], Cells(book, "costType=none"));
        Assert.Contains("no cost type", Ledgers.Reserve(book, "costType=expense").Note("untyped-money"));
    }

    private static List<decimal?> Cells(Book book, string settings) =>
        [.. ((TriangleResult)TriangleAnalysis.Instance.Run(book, Ladder.Basis(settings))).Values.SelectMany(row => row)];
}
