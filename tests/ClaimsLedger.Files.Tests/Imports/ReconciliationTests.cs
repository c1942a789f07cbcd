using static ClaimsLedger.Files.Tests.Sample;

namespace ClaimsLedger.Files.Tests;

/// <summary>Each file has two claims' rows after the headers <c>Claim No, Loss Date, Report Date, Status</c>.</summary>
public sealed class ReconciliationTests
{
    private static readonly FileMap Dated = new() { ExtractDate = "2023-12-31" };

    [Theory]
    [InlineData("Ind Paid,Exp Paid,Ind Reserve,Exp Reserve|10,1,20,2|30,3,0,0", 44, 22)]
    [InlineData("Loss Paid,ALAE Paid,Total Paid,Total Incurred|10,1,11,33|30,3,33,33", 44, 22)]
    [InlineData("Paid,Expense Paid,Reserve,Total Incurred|10,1,22,33|30,3,0,33", 44, 22)]
    [InlineData("Own Damage Paid,Third Party Paid,Total Paid,Outstanding|10,1,11,22|30,3,33,0", 44, 22)]
    [InlineData("Total Paid,Recoveries,Outstanding,Total Incurred|15,4,22,33|33,0,0,33", 44, 22)]
    [InlineData("Total Paid,Recoveries,Outstanding,Total Incurred|15,-4,22,33|33,0,0,33", 44, 22)]
    [InlineData("Medical Paid,Medical Incurred,Indemnity Paid,Indemnity Incurred|1,3,10,30|3,3,30,30", 44, 22)]
    [InlineData("Paid this month,Previously paid,Reserve,Deductible|1,10,22,250.00|3,30,0,500.00", 44, 22)]
    [InlineData("Paid this month,Paid to date,Reserve,Recoveries|1,11,22,0|3,33,0,0", 44, 22)]
    [InlineData("Indemnity Paid,Medical Paid,Loss Paid,Expense Paid,Reserve|6,4,10,1,22|20,10,30,3,0", 44, 22)]
    [InlineData("Paid Loss,Paid ALAE,Paid Loss ALAE,Reserve|10,1,11,22|30,3,33,0", 44, 22)]
    [InlineData("Indemnity Paid,Legal Paid,Other Paid,Total Expense Paid,Reserve|10,1,0,1,22|30,3,0,3,0", 44, 22)]
    [InlineData("Zahlung Entschädigung,Zahlung Kosten,Rückstellung|10,1,22|30,3,0", 44, 22)]
    [InlineData("Paid,Reserve,Handler,Postcode,Built|11,22,100,4000,1990|33,0,200,4010,1987", 44, 22)]
    public void Amounts_are_found_where_the_headers_or_the_files_own_totals_prove_them(string columns, int paid, int outstanding)
    {
        var ledger = new ListLedger();

        ledger.Import(Claims(columns), Dated);

        Assert.Equal((paid, outstanding), ledger.Totals);
    }

    [Theory]
    [InlineData("Incurred,Reserve|33,22|33,0", "{'columns':{'paid':'Incurred - Reserve'}}")]
    [InlineData("Incurred,Paid|33,11|33,33", "{'columns':{'outstanding':'Incurred - Paid'}}")]
    public void A_column_in_a_difference_still_gives_its_own_amount(string columns, string map)
    {
        var ledger = new ListLedger();

        ledger.Import(Claims(columns), Map(map).With(Dated));

        Assert.Equal((44, 22), ledger.Totals);
    }

    [Fact]
    public void A_part_is_one_however_its_name_is_spaced()
    {
        const string Header = "Claim No,Claimant,Loss Date,Report Date,Valuation Date,Paid,Reserve";
        var ledger = new ListLedger();

        ledger.Import(
            $"{Header}\n1,Ann Lee,2023-01-01,2023-01-05,2023-06-30,10,40\n1,Ann\u00A0Lee,2023-01-01,2023-01-05,2023-12-31,30,25",
            Map("{'columns':{'part':'Claimant'}}"));

        Assert.Equal((30, 25), ledger.Totals);
    }

    [Theory]
    [InlineData(
        "Paid,Legal Fees,Reserve|10,1,22|30,3,0", "--column 'paid=Paid + Legal Fees'", "{'columns':{'paid':'Paid + Legal Fees'}}", 44)]
    [InlineData("Paid,Salvage,Reserve|15,4,22|33,0,0", "--ignore Salvage", "{'ignore':['Salvage']}", 48)]
    [InlineData("Paid,Kosten,Reserve|10,11.50,22|30,13.25,0", "'Kosten'", "{'ignore':['Kosten']}", 40)]
    [InlineData("Gross Paid,Net Paid,Reserve|10,5,22|30,9,0", "'paid=Gross Paid', or leave", "{'columns':{'paid':'Gross Paid'}}", 40)]
    [InlineData("Paid,Net Paid,Reserve|10,5,22|30,9,0", "with --column 'paid=Net Paid', or leave", "{'columns':{'paid':'Net Paid'}}", 14)]
    [InlineData("Paid,Reserve,Incurred|10,22,40|30,0,30", "--column incurred=", "{'columns':{'incurred':''}}", 40)]
    [InlineData("Settlement Value,Reserve|10,22|30,0", "no payment", "{'columns':{'paid':'Settlement Value'}}", 40)]
    [InlineData("Paid,Reserve,Unit|10,22,GBP|30,0,JPY", "--column currency=Unit", "{'columns':{'currency':'Unit'}}", 40)]
    [InlineData("Paid,Original Ccy,Settlement Ccy|10,GBP,USD|30,JPY,USD", "never added", "{'columns':{'currency':'Settlement Ccy'}}", 40)]
    [InlineData("Paid,Solicitor,Reserve|10,500,22|30,0,0", "'Solicitor'", "{'columns':{'paid':'Paid + Solicitor'}}", 540)]
    [InlineData("Paid,Gebühr,Reserve|10,5.50,22|30,6.50,0", "'Gebühr'", "{'columns':{'paid':'Paid + Gebühr'}}", 52)]
    [InlineData("Paid,Wage Benefits Paid|10,1|30,3", "'Wage Benefits Paid'", "{'columns':{'paid':'Paid + Wage Benefits Paid'}}", 44)]
    [InlineData("Expense Paid,Legal Expense Paid|10,1|30,3", "'Legal Expense Paid'", "{'columns':{'paid':'Expense Paid'}}", 40)]
    [InlineData("Paid,Settlement Currency|10,Euro|30,Yen", "never added", "{'columns':{'currency':'Settlement Currency'}}", 40)]
    [InlineData("Indemnity Paid (EUR),Fees Paid (USD)|10,1|30,3", "different currencies", "{'ignore':['Fees Paid (USD)']}", 40)]
    [InlineData("Paid,Reserve|-10,22|-30,0", "--column 'paid=- Paid'", "{'columns':{'paid':'- Paid'}}", 40)]
    public void What_may_change_a_total_is_refused_until_it_is_answered(string columns, string words, string answer, int paid)
    {
        var ledger = new ListLedger();

        Refused(() => ledger.Import(Claims(columns), Dated), words);
        Refused(() => Fold(Claims(columns), Dated), words);
        Assert.Empty(ledger.Events);

        var saved =
            With([("claims.csv", Bytes(Claims(columns) + "\n"))], Map(answer).With(Dated), skip: false, files => files.SuggestMap());
        ledger.Import(Claims(columns), saved.With(Dated));
        Assert.Equal(paid, ledger.Totals.Paid);
    }

    [Fact]
    public void A_doubt_about_a_file_that_the_ledger_already_has_is_only_a_note()
    {
        var (ledger, file) = (new ListLedger(), Claims("Paid,Salvage|15,4|33,0"));
        ledger.Import(file, Map("{'ignore':['Salvage']}").With(Dated));

        var again = ledger.Import(file, Dated);

        Assert.Equal(0, again.Accepted);
        again.Notes.Says("unread-column", "'Salvage'");
    }

    [Fact]
    public void Rows_that_differ_only_in_an_unread_column_are_asked_about_and_true_repeats_are_counted()
    {
        const string Header = "Claim No,Loss Date,Report Date,Status,Paid,Name\n";
        const string Row = "A,2023-01-01,2023-01-05,Open,10,";

        Refused(() => Fold($"{Header}{Row}Kim\n{Row}Ali", Dated), "--column part=Name");
        Assert.Equal(20, Fold($"{Header}{Row}Kim\n{Row}Ali", Map("{'columns':{'part':'Name'}}").With(Dated)).Histories[0].Latest.Paid);
        Assert.Equal(1, new ListLedger().Import($"{Header}{Row}Kim\n{Row}Kim", Dated).RepeatedRows);
    }

    [Fact]
    public void A_number_that_two_branches_use_is_asked_about_and_a_key_may_have_several_columns()
    {
        const string File = "Branch,Claim No,Loss Date,Report Date,Txn Date,Payment\n"
            + "N,1,2023-01-01,2023-01-05,2023-02-01,5\nS,1,2023-06-01,2023-06-05,2023-07-01,7";

        Refused(() => Fold(File), "--column 'claimId=Claim No + Branch'");
        Assert.Equal(
            ["1/N", "1/S"], Fold(File, Map("{'columns':{'claimId':'Claim No + Branch'}}")).Histories.Select(claim => claim.ClaimId));
    }

    [Theory]
    [InlineData(
        "Activity,Amount|Reserve,50|Payment,1|Payment,2",
        "--column type=Activity",
        "{'columns':{'type':'Activity'},'codes':{'type':{'Reserve':'outstanding'}}}",
        3,
        47)]
    [InlineData(
        "Amount,Side|10,DR|3,CR", "type=Side", "{'columns':{'type':'Side'},'codes':{'type':{'DR':'paid','CR':'recovery'}}}", 7, 0)]
    [InlineData("Bucket,Paid,Outstanding|I,0,50|E,0,30|I,1,49|E,2,28", "costType=Bucket", "{'columns':{'costType':'Bucket'}}", 3, 77)]
    [InlineData("Paid,Outstanding,Incurred|0,50,50|4,46,50|6,44,50", "--amounts cumulative", "{'amounts':'cumulative'}", 6, 44)]
    [InlineData(
        "Cost Type,Amount|Indemnity,6|Recovery,1",
        "--column 'type=Cost Type'",
        "{'columns':{'type':'Cost Type','costType':'Cost Type'},'codes':{'type':{'Indemnity':'paid'}}}",
        5,
        0)]
    public void Transactions_whose_amounts_may_mean_something_else_are_refused_until_that_is_answered(
        string rows, string words, string answer, int paid, int outstanding)
    {
        var ledger = new ListLedger();

        Refused(() => ledger.Import(Transactions(rows)), words);
        ledger.Import(Transactions(rows), Map(answer));

        Assert.Equal((paid, outstanding), ledger.Totals);
    }

    [Theory]
    [InlineData("Payee,Paid,Outstanding|Kim,0,50|Ali,1,49|Kim,2,47|Ali,3,44", 6, 44)]
    [InlineData("Amount,Side|10,DR|-3,CR", 7, 0)]
    [InlineData("Paid,Outstanding,Incurred|0,50,50|4,46,50|6,40,50", 10, 40)]
    public void Transactions_that_bear_out_the_plain_reading_are_not_questioned(string rows, int paid, int outstanding)
    {
        var ledger = new ListLedger();

        ledger.Import(Transactions(rows));

        Assert.Equal((paid, outstanding), ledger.Totals);
    }

    [Fact]
    public void Naming_the_payments_does_not_answer_for_estimates_that_are_not_read() => Refused(
        () => Fold(Claims("Gross Paid,Gross Reserve|10,22|30,0"), Map("{'columns':{'paid':'Gross Paid'}}").With(Dated)),
        "--column 'outstanding=Gross Reserve'");

    [Fact]
    public void A_year_is_a_heading_and_a_further_claimant_with_the_same_amounts_is_no_subtotal()
    {
        const string File = "Stand: 31.12.2023\nClaim No,Loss Date,Report Date,Claimant,Paid\n2023,,,,\nA,2023-01-01,2023-01-05,Kim,10";

        Assert.Equal("2023-12-31 open 10/0", Days(File)[^1]);
        Refused(() => Fold(File + "\n,,,Ali,10"), "row 5");
    }

    [Fact]
    public void Incurred_that_may_leave_out_a_cost_type_is_questioned()
    {
        var (ledger, file) = (new ListLedger(), Claims("Paid Loss,Paid Expense,Incurred Loss|10,1,32|30,3,30"));

        Refused(() => ledger.Import(file, Dated), "'paid=Paid Loss + Paid Expense' --column 'incurred=Incurred Loss + Paid Expense'");
        ledger.Import(file, Map("{'columns':{'paid':'Paid Loss + Paid Expense','incurred':'Incurred Loss + Paid Expense'}}").With(Dated));

        Assert.Equal((44, 22), ledger.Totals);
    }

    [Fact]
    public void A_claims_total_that_stands_as_one_more_coverage_is_not_added_and_must_tie()
    {
        const string Row = "\nA,2023-01-01,2023-01-05,";
        const string File = $"Claim No,Loss Date,Report Date,Coverage,Paid{Row}BI,100{Row}Total loss,20{Row}Total,";

        Assert.Equal(120, Fold(File + "120", Dated).Histories[0].Latest.Paid);
        Refused(() => Fold(File + "150", Dated), "row 4", "not the sum");
    }

    [Fact]
    public void Two_files_of_one_date_that_use_the_same_claim_numbers_do_not_replace_each_other()
    {
        var ledger = new ListLedger();
        (string, byte[])[] files = [("motor.csv", Bytes(Claims("Paid|1|2\n"))), ("home.csv", Bytes(Claims("Paid|10|20\n")))];

        Refused(() => ledger.Import(files, Dated), "'claimPrefix'");
        ledger.Import(files, Map("{'files':{'home.csv':{'claimPrefix':'H-'}}}").With(Dated));

        Assert.Equal(33, ledger.Totals.Paid);
    }

    [Fact]
    public void Totals_to_date_that_keep_falling_are_questioned()
    {
        var rows = "1000 0 700 0 150".Split(' ').Select((paid, month) => $"A,2023-0{month + 1},2023-01-05,2023-01-09,{paid}");
        var file = string.Join('\n', rows.Prepend("Claim No,Valuation Date,Loss Date,Report Date,Paid"));

        Refused(() => Fold(file), "--amounts incremental");
        Assert.Equal(1850, Fold(file, Map("{'amounts':'incremental'}")).Histories[0].Latest.Paid);
    }

    [Fact]
    public void A_reading_that_holds_every_claim_names_the_likely_column() => Refused(
        () => new ListLedger().Import("Claim No,Loss Date,Told Us,Txn Date,Payment\nA,2023-01-01,2023-01-05,2023-02-01,5"),
        "--column 'reported=Told Us'");

    [Fact]
    public void A_loss_decades_before_the_rest_is_questioned()
    {
        var file = Claims("Paid|1|2") + "\nC,1923-01-01,2023-01-05,Open,4\nD,2022-01-01,2023-01-05,Open,8";

        Refused(() => Fold(file, Dated), "row 4", "--earliest-loss 1923");
        Assert.Equal(3, Fold(file, Dated, skip: true).Histories.Count);
        Assert.Equal(4, Fold(file, Dated with { EarliestLoss = 1923 }).Histories.Count);
    }

    [Fact]
    public void Like_files_share_their_table_and_their_notes_and_an_idle_option_is_named()
    {
        var files = Enumerable.Range(1, 9).Select(month => ($"run-2024-0{month}.csv", Bytes(Claims("Paid,Handler|1,Kim|2,Ali") + "\n")));

        var report = new ListLedger().Import(files, Map("{'erodes':false}"));

        Assert.Single(report.Exhibits(), exhibit => exhibit.Title.StartsWith("Columns", StringComparison.Ordinal));
        Assert.InRange(report.Remarks().Count(), 3, 6);
        report.Notes.Says("unused-option", "--erodes");
    }

    private static string Transactions(string rows) => string.Join('\n', rows.Split('|').Select((row, day) =>
        day == 0 ? $"Claim No,Loss Date,Report Date,Txn Date,{row}" : $"A,2023-01-01,2023-01-05,2023-02-0{day},{row}"));

    private static string Claims(string columns) => columns.Split('|') is [var headers, var first, var second]
        ? $"Claim No,Loss Date,Report Date,Status,{headers}\nA,2023-01-01,2023-01-05,Open,{first}\nB,2023-02-01,2023-02-05,Closed,{second}"
        : throw new ArgumentException("Give the headers and two rows.", nameof(columns));
}
