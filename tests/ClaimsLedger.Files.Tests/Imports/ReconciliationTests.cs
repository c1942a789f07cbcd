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
    public void Amounts_are_found_where_the_headers_or_the_files_own_totals_prove_them(string columns, int paid, int outstanding)
    {
        var ledger = new ListLedger();

        ledger.Import(Claims(columns), Dated);

        Assert.Equal((paid, outstanding), ledger.Totals);
    }

    [Theory]
    [InlineData(
        "Paid,Legal Fees,Reserve|10,1,22|30,3,0", "--column 'paid=Paid + Legal Fees'", "{'columns':{'paid':'Paid + Legal Fees'}}", 44)]
    [InlineData("Paid,Salvage,Reserve|15,4,22|33,0,0", "--ignore Salvage", "{'ignore':['Salvage']}", 48)]
    [InlineData("Paid,Kosten,Reserve|10,11.50,22|30,13.25,0", "'Kosten'", "{'ignore':['Kosten']}", 40)]
    [InlineData("Gross Paid,Net Paid,Reserve|10,5,22|30,9,0", "'paid=Gross Paid'", "{'columns':{'paid':'Gross Paid'}}", 40)]
    [InlineData("Paid,Reserve,Incurred|10,22,40|30,0,30", "--column incurred=", "{'columns':{'incurred':''}}", 40)]
    [InlineData("Settlement Value,Reserve|10,22|30,0", "no payment", "{'columns':{'paid':'Settlement Value'}}", 40)]
    [InlineData("Paid,Reserve,Unit|10,22,GBP|30,0,JPY", "--column currency=Unit", "{'columns':{'currency':'Unit'}}", 40)]
    [InlineData("Paid,Original Ccy,Settlement Ccy|10,GBP,USD|30,JPY,USD", "never added", "{'columns':{'currency':'Settlement Ccy'}}", 40)]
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

    private static string Claims(string columns) => columns.Split('|') is [var headers, var first, var second]
        ? $"Claim No,Loss Date,Report Date,Status,{headers}\nA,2023-01-01,2023-01-05,Open,{first}\nB,2023-02-01,2023-02-05,Closed,{second}"
        : throw new ArgumentException("Give the headers and two rows.", nameof(columns));
}
