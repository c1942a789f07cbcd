using System.Text;
using static ClaimsLedger.Files.Tests.Sample;

namespace ClaimsLedger.Files.Tests;

public sealed class DryRunTests
{
    private const string Extract = """
        Claim No;Loss Date;Report Date;Txn Date;Txn Type;Amount;Handler
        A;13/01/2024;15/01/2024;01/02/2024;payment;1.200,50;=cmd
        A;13/01/2024;15/01/2024;02/02/2024;RSV;-300;=cmd
        B;14/01/2024;10/01/2024;03/02/2024;payment;9;Kim
        """;

    [Fact]
    public void A_dry_run_shows_the_reading_the_first_events_the_totals_and_the_anomalies_and_stores_nothing()
    {
        var ledger = new ListLedger();
        var report = ledger.Import(Extract, skip: true, dryRun: true);
        Assert.Empty(ledger.Events);
        Assert.Equal((6, 1), (report.Accepted, report.Rejected));
        Assert.Equal(new ColumnReading("Txn Date", "date", "dates, day first", "01/02/2024"), report.Files[0].Columns[3]);
        Assert.Equal(new ColumnReading("Handler", null, null, "=cmd"), report.Files[0].Columns[6]);
        Assert.Equal([new ControlTotals(null, Claims: 2, Open: 2, Held: 1, Paid: 1209.5m, Outstanding: 0)], report.Totals);
        Assert.Equal([new AnomalyCount("Held: It was reported before it occurred.", 1, "B")], report.Anomalies);
        Assert.Equal(
            ["Control totals", "Columns of claims.csv", "First events", "Anomalies"], report.Exhibits().Select(exhibit => exhibit.Title));
        Assert.Equal(report.Totals, ledger.Import(Extract, skip: true).Totals);
        Assert.Equal(ledger.Events, report.FirstEvents);
    }

    [Fact]
    public void The_saved_map_lists_unknown_codes_and_reads_a_later_file_that_would_not_tell_its_forms()
    {
        const string Later =
            "Claim No;Loss Date;Report Date;Txn Date;Txn Type;Amount;Handler\nC;01/03/2024;02/03/2024;04/03/2024;RSV;1.500;Kim";
        var saved = With([("claims.csv", Bytes(Extract))], map: null, skip: true, files => FileMapJson.ToJson(files.SuggestMap()));
        Assert.Contains("\"RSV\": \"?\"", saved, StringComparison.Ordinal);
        Refused(() => Fold(Later, FileMapJson.Parse(saved, "map")), "not a known type: 'RSV'");
        Assert.Equal("2024-03-04 open 0/1500", Days(Later, FileMapJson.Parse(saved.Replace("\"?\"", "\"change\""), "map"))[^1]);
    }

    [Theory]
    [InlineData("{'colums':{}}", "colums")]
    [InlineData("{'shape':'round'}", "shape")]
    [InlineData("{'columns':{'paid':null}}", "null")]
    [InlineData("{'columns':{'payed':'Amount'}}", "'payed' is not a field")]
    [InlineData("{'columns':{'amount':'Sum'}}", "no column 'Sum'")]
    [InlineData("{'codes':{'status':{'O':'open'}}}", "codes for 'status'")]
    [InlineData("{'codes':{'type':{'RSV':'reserve'}}}", "translates 'RSV' to 'reserve'")]
    public void A_wrong_map_is_refused(string map, string cause) => Refused(() => Fold(Extract, Map(map)), cause);

    [Fact]
    public void Bad_rows_are_written_as_they_were_with_their_reasons_and_no_formula()
    {
        var written = new MemoryStream();
        With([("claims.csv", Bytes(Extract))], map: null, skip: true, files =>
        {
            files.WriteBadRows(files.Files[0].Input, written);
            return files;
        });
        var lines = Encoding.UTF8.GetString(written.ToArray()).TrimEnd().Split('\n');
        Assert.Equal("Claim No,Loss Date,Report Date,Txn Date,Txn Type,Amount,Handler,badRow,badColumn,reason", lines[0]);
        Assert.StartsWith(
            "A,13/01/2024,15/01/2024,02/02/2024,RSV,-300,'=cmd,3,Txn Type,\"'RSV' is not a known type.",
            Assert.Single(lines[1..]),
            StringComparison.Ordinal);
    }
}
