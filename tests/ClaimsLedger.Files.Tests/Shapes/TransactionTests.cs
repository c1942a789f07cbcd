using ClaimsLedger.Claims;
using static ClaimsLedger.Files.Tests.Sample;

namespace ClaimsLedger.Files.Tests;

public sealed class TransactionTests
{
    private const string Cumulative = "paid to date";

    private static readonly string[] Story =
        ["2024-01-05 open 0/1000", "2024-02-01 open 300/700", "2024-03-01 open 250/700", "2024-04-01 settled 850/0"];

    [Theory]
    [InlineData("paid,outstanding,closed", "01-05,0,1000,20240401|02-01,300,700,20240401|03-01,-50,700,20240401|04-01,600,0,20240401")]
    [InlineData("paid to date,incurred,status", "01-05,0,1000,open|02-01,300,1000,open|03-01,250,950,open|04-01,850,850,closed")]
    [InlineData("paid,reserve movement,status", "01-05,,1000,closed|02-01,300,-300,closed|03-01,-50,,closed|04-01,600,-700,closed")]
    [InlineData("paid,incurred movement,status", "01-05,0,1000,open|02-01,300,0,open|03-01,-50,-50,open|04-01,600,-100,closed")]
    [InlineData("type,amount", "01-05,outstanding,1000|02-01,payment,300|03-01,recovery,50|04-01,close,600")]
    [InlineData("type,amount", "01-05,reserve change,1000|02-01,payment,300|03-01,salvage,-50|04-01,payment,600|04-01,close,0")]
    [InlineData("type,paid,reserve", "01-05,reserve,0,1000|02-01,payment,300,0|03-01,payment,-50,0|04-01,close,600,0")]
    public void Each_way_of_writing_a_claim_gives_its_history(string headers, string rows)
    {
        Assert.Equal(Story, Days(Extract(headers, rows)));
        Assert.Equal(Story, Days(Extract(headers, string.Join('|', rows.Split('|').Reverse()))));
        Assert.Empty(Fold(Extract(headers, rows)).Histories[0].Anomalies);
    }

    [Fact]
    public void A_map_translates_a_systems_own_codes_and_filters_its_rows()
    {
        var extract = Extract(
            "Kind,Value,Book,Cls",
            "01-05,R1,1000,gross,NA|02-01,P1,300,gross,NA|02-01,P1,90,ceded,NA|"
            + "02-02,FEE,x,gross,NA|03-01,S9,50,gross,NA|04-01,C,600,gross,NA");
        var (claims, notes) = Fold(extract, Map("""
            {'columns': {'type': 'Kind', 'amount': 'Value', 'segment': 'Cls'}, 'keep': {'book': ['Gross']},
             'codes': {'type': {'R1': 'outstanding', 'P1': 'paid', 'S9': 'recovery', 'C': 'settled', 'FEE': 'ignore'},
                       'segment': {'NA': 'north'}}}
            """));
        Assert.Equal(Story, claims[0].Days());
        Assert.Equal("north", claims[0].Segment);
        notes.Says("rows-left-out", "2 row(s)");
    }

    [Fact]
    public void Columns_can_be_added_and_subtracted() => Assert.Equal(
        "2024-02-01 open 105/0", Days(
            Extract("Indemnity,Fees,Salvage", "02-01,100,12,7"), Map("{'columns':{'paid':'Indemnity + Fees - Salvage'}}"))[^1]);

    [Fact]
    public void Movements_that_include_the_payments_are_refused_until_the_option_says_so()
    {
        var extract = Extract("type,amount", "01-05,change,1000|02-01,paid,300|02-01,change,-300|04-01,paid,600|04-01,change,-700");
        Refused(() => Fold(extract), "--erodes false");
        Assert.Equal("2024-02-01 open 300/700", Days(extract, new FileMap { Erodes = false })[1]);
    }

    [Fact]
    public void Payments_that_only_ever_rise_are_refused_until_the_option_says_what_they_are()
    {
        var extract = Extract(
            "paid", string.Join('|', Enumerable.Range(10, 15).Select(day => FormattableString.Invariant($"02-{day},{day}"))));
        Refused(() => Fold(extract), "--amounts cumulative");
        Assert.Equal(24, Fold(extract, new FileMap { Amounts = PaidAmounts.Cumulative }).Histories[0].Latest.Paid);
        Assert.Equal(255, Fold(extract, new FileMap { Amounts = PaidAmounts.Incremental }).Histories[0].Latest.Paid);
    }

    [Theory]
    [InlineData("paid,reserve", "01-05,0,1000|02-01,300,-300", "--column change=HEADER")]
    [InlineData("type,amount", "02-01,recovery,50|03-01,recovery,-20", "translate the type to 'recovery'")]
    [InlineData("type,amount", "01-05,reported,1000", "a payment or an estimate")]
    [InlineData("type,amount", "01-05,,1000", "'type' is required")]
    [InlineData("amount,paid", "01-05,1,2", "could be the payment")]
    public void An_amount_whose_meaning_is_in_doubt_is_refused(string headers, string rows, string cause) =>
        Refused(() => Fold(Extract(headers, rows)), cause);

    [Fact]
    public void An_overlapping_extract_adds_its_new_rows_and_corrects_the_loss_date_and_the_old_one_does_not_undo_that()
    {
        var (ledger, first) = (new ListLedger(), Extract("paid", "02-01,300|03-01,20"));
        ledger.Import(first);
        var report = ledger.Import(Extract("paid", "03-01,20|04-01,5").Replace("2024-01-01", "2023-12-30"));
        Assert.Equal(3, report.Accepted);
        Assert.Equal(0, ledger.Import(first).Accepted);
        Assert.Equal((new DateOnly(2023, 12, 30), 325m), (ledger.Claim.LossDate, ledger.Claim.Latest.Paid));
        Assert.Empty(ledger.Claim.Anomalies);
    }

    [Theory]
    [InlineData("02-01,100|03-01,150", "03-01,150|04-01,400")]
    [InlineData("04-01,400", "02-01,100|03-01,150")]
    [InlineData("02-01,100|04-01,400", "02-01,100|03-01,150|04-01,400")]
    public void Cumulative_extracts_may_overlap_and_come_in_any_order(string first, string second)
    {
        var ledger = new ListLedger();
        ledger.Import(Extract(Cumulative, first));
        ledger.Import(Extract(Cumulative, second));
        Assert.Equal(
            ["2024-01-05 open 0/0", "2024-02-01 open 100/0", "2024-03-01 open 150/0", "2024-04-01 open 400/0"], ledger.Claim.Days());
        Assert.Equal(0, ledger.Import(Extract(Cumulative, first)).Accepted + ledger.Import(Extract(Cumulative, second)).Accepted);
    }

    [Fact]
    public void Month_ends_under_a_bare_date_header_are_not_taken_for_payments()
    {
        var extract = Extract("paid", "01-31,100|02-29,150").Replace("transaction date", "Date");
        Refused(() => Fold(extract), "--column extractDate=date");
        Assert.Equal(150, Fold(extract, Map("{'columns':{'extractDate':'date'}}")).Histories[0].Latest.Paid);
        Assert.Equal(250, Fold(extract, new FileMap { Amounts = PaidAmounts.Incremental }).Histories[0].Latest.Paid);
    }

    [Fact]
    public void A_row_with_an_id_names_each_of_its_events_by_it() => Assert.Equal(
        ["T1", "T1/case-estimate-changed"],
        Events(Extract("transaction id,paid,outstanding", "02-01,T1,5,7"), "A").Where(e => e is not DescribingEvent)
            .Select(e => e.EventId));

    [Fact]
    public void A_claim_with_no_transaction_yet_is_still_reported() =>
        Assert.Equal(["2024-01-05 open 0/0"], Days("claim,loss date,report date,date,paid\nA,2024-01-01,2024-01-05,,"));

    private static string Extract(string headers, string rows) =>
        $"claim,loss date,report date,transaction date,{headers}\n"
            + string.Join('\n', rows.Split('|').Select(row => $"A,2024-01-01,2024-01-05,2024-{row}"));
}
