using System.IO.Compression;
using ClaimsLedger.Testing;
using Parquet;
using Parquet.Schema;
using static ClaimsLedger.Files.Tests.Sample;

namespace ClaimsLedger.Files.Tests;

public sealed class LossRunFormTests
{
    private const string Header = "Claim No,Loss Date,Report Date,Status,Paid,Reserve\n";
    private const string First = "A,2023-01-01,2023-01-05,Open,1000,20\n";
    private const string Second = "B,2023-02-01,2023-02-05,Open,30,2\n";
    private const string Title = "Valued as at 31 December 2023\n";

    [Theory]
    [InlineData($"{Title}{Header}Total,,,,1030,22\n{First}{Second}")]
    [InlineData($"Evaluation date:,2023-12-31\n{Header}Motor\n{First}Motor,,,,1000,20\nHome: north\n{Second},,,,30,2\n")]
    [InlineData($"{Title}Claim,Loss,Report,,Total,Case\nNo,Date,Date,Status,Paid,Reserve\n{First}{Second}")]
    [InlineData($"{Title}Claim No,Loss Date,Report Date,Status,Paid,,Reserve,\n,,,,Loss,Expense,Loss,Expense\n"
        + "A,2023-01-01,2023-01-05,Open,1000,30,20,2\n")]
    [InlineData($"{Title}\nCLAIM NO  LOSS DATE   REPORT DATE  STATUS      PAID   RESERVE\n"
        + "A         2023-01-01  2023-01-05   Open    1,000.00     20.00\nB         2023-02-01  2023-02-05   Open       30.00      2.00\n")]
    public void A_loss_run_is_read_as_it_was_printed(string text)
    {
        var claims = Fold(Bytes(text)).Histories;

        Assert.Equal((1030, 22), (claims.Sum(claim => claim.Latest.Paid), claims.Sum(claim => claim.Latest.Outstanding)));
        Assert.All(claims, claim => Assert.Equal(new DateOnly(2023, 12, 31), claim.Latest.Date));
    }

    [Fact]
    public void A_heading_gives_its_currency_to_the_rows_under_it() => Assert.Equal(
        ["GBP", "JPY"], Fold($"{Title}{Header}Currency: GBP\n{First}Currency: JPY\n{Second}").Histories.Select(claim => claim.Currency));

    [Fact]
    public void The_files_in_a_zip_archive_are_read_together()
    {
        var archive = Zip(("README.md", "Notes"), ("a/one.csv", Title + Header + First), ("../two.csv", Title + Header + Second));

        Assert.Equal(1030, Fold(archive).Histories.Sum(claim => claim.Latest.Paid));
    }

    [Theory]
    [InlineData("1")]
    [InlineData("true")]
    public void A_workbook_may_count_its_dates_from_1904_and_hide_rows(string flag)
    {
        // Day 43,831 is 1 January 2020 in the usual count, and 2 January 2024 in this one.
        var plain = new Sheet(["claimId", "occurred", "reported", "settled", "paid"], [["A", new DateOnly(2020, 1, 1), 43_832, 43_833, 5]]);
        using var package = new MemoryStream();
        package.Write(Sheet.Workbook(workbook =>
        {
            plain.Fill(workbook.AddWorksheet("Claims"));
            workbook.Worksheet(1).Row(2).Hide();
        }));
        using (var archive = new ZipArchive(package, ZipArchiveMode.Update, leaveOpen: true))
        {
            using var part = archive.GetEntry("xl/workbook.xml")!.Open();
            var xml = System.Xml.Linq.XDocument.Load(part);
            xml.Descendants().First(element => element.Name.LocalName == "workbookPr").SetAttributeValue("date1904", flag);
            part.SetLength(0);
            xml.Save(part);
        }

        var (claims, notes) = Fold(package.ToArray());

        Assert.Equal((new DateOnly(2024, 1, 2), new DateOnly(2024, 1, 3)), (claims[0].LossDate, claims[0].ReportDate));
        notes.Says("hidden-rows", "1 hidden");
    }

    [Fact]
    public void An_error_in_an_old_workbook_is_a_bad_row()
    {
        // Written by xlwt, with dates from 1904 as plain numbers, and #REF! as the second claim's paid.
        var workbook = File.ReadAllBytes(Path.Combine(Checkout.Root, "tests/ClaimsLedger.Files.Tests/Tables/error-1904.xls"));

        Refused(() => Fold(workbook), "row 3, column 'paid'");
        Assert.Equal(new DateOnly(2024, 1, 2), Assert.Single(Fold(workbook, skip: true).Histories).LossDate);
    }

    [Fact]
    public async Task An_instant_in_parquet_has_its_day_in_the_zone_that_is_named()
    {
        DataField Instants(string name) =>
            new DateTimeDataField(name, DateTimeFormat.Timestamp, isAdjustedToUTC: true, DateTimeTimeUnit.Micros);
        DataField[] dates = [Instants("occurred"), Instants("reported"), Instants("settled")];
        var paid = new DataField<int>("paid");
        using var file = new MemoryStream();
        var schema = new ParquetSchema([.. dates, paid]);
        await using (var writer = await ParquetWriter.CreateAsync(schema, file, cancellationToken: Cancellation))
        {
            using var group = writer.CreateRowGroup();
            foreach (var field in dates)
            {
                await group.WriteAsync<DateTime>(
                    field, new[] { new DateTime(2023, 12, 31, 23, 0, 0, DateTimeKind.Utc) }, cancellationToken: Cancellation);
            }

            await group.WriteAsync<int>(paid, Enumerable.Repeat(5, 1).ToArray(), cancellationToken: Cancellation);
        }

        Refused(() => Fold(file.ToArray()), "--time-zone");
        var (claims, notes) = Fold(file.ToArray(), Map("{'reading':{'timeZone':'Europe/Berlin'}}"));
        Assert.Equal(new DateOnly(2024, 1, 1), claims[0].LossDate);
        notes.Says("converted-zone", "Europe/Berlin");
    }

    private static byte[] Zip(params (string Name, string Text)[] members)
    {
        using var packed = new MemoryStream();
        using (var archive = new ZipArchive(packed, ZipArchiveMode.Create))
        {
            foreach (var (name, text) in members)
            {
                using var member = archive.CreateEntry(name).Open();
                member.Write(Bytes(text));
            }
        }

        return packed.ToArray();
    }
}
