using ClaimsLedger.Claims;
using static ClaimsLedger.Files.Tests.Sample;

namespace ClaimsLedger.Files.Tests;

/// <summary>Nothing is counted twice, however the same rows are read.</summary>
public sealed class RestatementTests
{
    private const string Payments = """
        Claim No,Loss Date,Report Date,Txn Date,Indemnity,Fees,Ref
        A,2024-01-01,2024-01-05,2024-02-01,100,10,t1
        A,2024-01-01,2024-01-05,2024-03-01,0,20,t2
        B,2024-01-02,2024-01-06,2024-02-03,300,0,t3
        """;

    private const string Totals = """
        Claim No,Loss Date,Report Date,Valuation Date,Status,Indemnity,Fees
        A,2024-01-01,2024-01-05,2024-02-29,Open,100,10
        A,2024-01-01,2024-01-05,2024-03-31,Open,100,30
        B,2024-01-02,2024-01-06,2024-03-31,Closed,300,0
        """;

    private const string Levels = """
        Claim No,Loss Date,Report Date,Txn Date,Cost Type,Txn Type,Amount
        A,2024-01-01,2024-01-05,2024-01-05,Indemnity,Outstanding,900
        A,2024-01-01,2024-01-05,2024-01-06,Expense,Outstanding,100
        A,2024-01-01,2024-01-05,2024-01-09,Expense,Payment,40
        """;

    private const string Table = "Claim No,Loss Date,Report Date,Status,Total Paid,Outstanding\nA,2022-01-01,2022-01-05,Open,500,70";
    private const string Movements = "Claim No,Txn Date,Payment,Status\nA,2022-03-01,200,Open\nA,2023-03-01,300,Open";

    private readonly ListLedger ledger = new();

    [Theory]
    [InlineData(Payments, "")]
    [InlineData(Payments, ",'eventId':'Ref'")]
    [InlineData(Totals, "")]
    public void Another_reading_of_the_same_rows_is_refused_with_the_difference_and_can_restate_them(string file, string ids)
    {
        var (withFees, without) =
            (Map($"{{'columns':{{'paid':'Indemnity + Fees'{ids}}}}}"), Map($"{{'columns':{{'paid':'Indemnity'{ids}}}}}"));
        ledger.Import(file, withFees);

        Refused(() => ledger.Import(file, without), "paid from 130.00 to 100.00", "'A'", "--restate");
        Assert.Equal(430, ledger.Totals.Paid);

        foreach (var (map, paid) in new[] { (without, 400), (withFees, 430), (without, 400) })
        {
            ledger.Overlap = Overlap.Restate;
            ledger.Import(file, map).Notes.Says("restated");
            Assert.Equal(paid, ledger.Totals.Paid);
            ledger.Overlap = Overlap.Refuse;
            Assert.Equal(0, ledger.Import(file, map).Accepted);
        }
    }

    [Theory]
    [InlineData(Payments, "")]
    [InlineData(Payments, ",'eventId':'Ref'")]
    [InlineData(Totals, "")]
    public void A_file_that_was_read_whole_adds_nothing_when_it_is_read_by_cost_type(string file, string ids)
    {
        var split = Map($"{{'columns':{{'paid.indemnity':'Indemnity','paid.fees':'Fees'{ids}}}}}");
        ledger.Import(file, Map($"{{'columns':{{'paid':'Indemnity + Fees'{ids}}}}}"));

        Assert.Equal(0, ledger.Import(file, split).Accepted);

        ledger.Overlap = Overlap.Restate;
        ledger.Import(file, split);
        var accounts = ledger.Histories.SelectMany(claim => claim.LatestAccounts());
        Assert.Equal(
            [("fees", 30), ("indemnity", 400)], accounts.GroupBy(a => a.CostType!).Select(a => (a.Key, a.Sum(one => one.Paid))).Order());
    }

    [Fact]
    public void Estimates_that_overwrote_each_other_are_restated_and_never_added_to_their_split()
    {
        const string NextMonth =
            "Claim No,Txn Date,Cost Type,Txn Type,Amount,Status,Loss Date\nA,2024-02-06,Expense,Outstanding,80,Open,2024-01-01";
        ledger.Import(Levels, Map("{'columns':{'costType':''}}"));

        Refused(() => ledger.Import(Levels), "outstanding from 60.00 to 960.00");
        Refused(() => ledger.Import(NextMonth), "under other parts or cost types");

        ledger.Overlap = Overlap.Restate;
        ledger.Import(Levels);
        ledger.Overlap = Overlap.Refuse;
        ledger.Import(NextMonth);
        Assert.Equal((40, 980), ledger.Totals);
    }

    [Fact]
    public void A_currency_that_is_only_now_understood_adds_nothing()
    {
        const string File = "Claim No,Loss Date,Report Date,Date Closed,Paid,Original Currency\nA,2024-01-01,2024-01-05,2024-02-01,5,USD";
        ledger.Import(File, Map("{'ignore':['Original Currency']}"));

        Assert.Equal(0, ledger.Import(File).Accepted);
    }

    [Fact]
    public void Further_rows_of_the_same_day_can_be_appended()
    {
        const string Header = "Claim No,Loss Date,Report Date,Txn Date,Payment\nA,2024-01-01,2024-01-05,2024-02-01,";
        ledger.Import(Header + "5");

        Refused(() => ledger.Import(Header + "7"), "--append");
        ledger.Overlap = Overlap.Append;
        ledger.Import(Header + "7");

        Assert.Equal(12, ledger.Totals.Paid);
    }

    [Fact]
    public void Dates_that_were_read_in_the_other_order_are_not_added_again()
    {
        const string File = "Claim No,Loss Date,Report Date,Txn Date,Payment\nA,01/01/2024,02/02/2024,03/04/2024,5";
        ledger.Import(File, Map("{'reading':{'dateOrder':'mdy'}}"));

        Refused(() => ledger.Import(File, Map("{'reading':{'dateOrder':'dmy'}}")), "--restate");
    }

    [Theory]
    [InlineData("Indemnity Paid,Expense Paid,Total Paid,Reserve", "40,10,50,70")]
    [InlineData("Total Paid,Indemnity Reserve,Expense Reserve,Reserve", "50,60,10,70")]
    public void A_snapshot_that_splits_only_one_of_its_amounts_is_not_added_to_a_claim_that_is_held_whole(string headers, string amounts)
    {
        var file = $"Claim No,Loss Date,Report Date,{headers}\nA,2023-01-01,2023-01-05,{amounts}";
        ledger.Import("Claim No,Loss Date,Report Date,Paid,Reserve\nA,2023-01-01,2023-01-05,50,70", Map("{'extractDate':'2023-11-30'}"));

        var again = ledger.Import(file, Map("{'extractDate':'2023-11-30'}"));
        ledger.Import(file, Map("{'extractDate':'2023-12-31'}"));

        Assert.Equal(0, again.Accepted);
        Assert.Equal((50, 70), ledger.Totals);
    }

    [Fact]
    public void A_nil_closing_that_the_release_left_out_is_added_only_by_restating()
    {
        const string File = "Claim No,Loss Date,Report Date,Txn Date,Status,Payment\nA,2023-02-01,2023-02-10,2023-02-10,Closed,0\n"
            + "B,2023-03-01,2023-03-05,2023-03-05,Open,400";
        ledger.Import(File);
        ledger.Events.RemoveAll(e => e.Kind == EventKind.Settled);

        Refused(() => ledger.Import(File), "--restate");
        ledger.Overlap = Overlap.Restate;

        Assert.Equal(1, ledger.Import(File).Accepted);
    }

    [Fact]
    public void A_table_that_the_release_added_to_its_transactions_is_mended_only_by_restating()
    {
        var (apart, map) = (new ListLedger(), Map("{'extractDate':'2023-12-31'}"));
        (string, byte[])[] both = [("table.csv", Bytes(Table + "\n")), ("movements.csv", Bytes(Movements + "\n"))];
        ledger.Import(Table, map);
        apart.Import(both, map);
        ledger.Events.AddRange(apart.Events.Where(e => e.Kind == EventKind.Paid));
        Assert.Equal(1000, ledger.Totals.Paid);

        Refused(() => ledger.Import(both, map), "--restate");
        ledger.Overlap = Overlap.Restate;
        ledger.Import(both, map);

        Assert.Equal((500, 70), ledger.Totals);
    }

    [Fact]
    public void Transactions_whose_claims_are_numbered_otherwise_than_in_their_table_are_refused()
    {
        var table = Bytes("Claim No,Loss Date,Report Date,Paid\n007,2023-01-01,2023-01-05,50\n");
        var payments = Bytes("Claim No,Payment Date,Amount\n7,2023-02-01,50\n");

        Refused(() => ledger.Import([("a.csv", table), ("b.csv", payments)], Map("{'extractDate':'2023-12-31'}")), "none of its claims");
    }

    [Theory]
    [InlineData(Table, Movements)]
    [InlineData(Movements, Table)]
    public void A_claims_table_and_its_transactions_give_one_history_in_either_order(string first, string second)
    {
        var (together, map) = (new ListLedger(), Map("{'extractDate':'2023-12-31'}"));

        together.Import([("first.csv", Bytes(first + "\n")), ("second.csv", Bytes(second + "\n"))], map);
        ledger.Import(first, map);
        ledger.Import(second, map);

        string[] days = ["2022-01-05 open 0/0", "2022-03-01 open 200/0", "2023-03-01 open 500/0", "2023-12-31 open 500/70"];
        Assert.Equal([days, days], [together.Claim.Days(), ledger.Claim.Days()]);
        Assert.Equal([null, null], [together.Claim.HistoryFrom, ledger.Claim.HistoryFrom]);
    }
}
