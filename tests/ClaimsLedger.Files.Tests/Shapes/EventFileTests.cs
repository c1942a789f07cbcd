using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;
using ClaimsLedger.Testing;
using static ClaimsLedger.Files.Tests.Sample;

namespace ClaimsLedger.Files.Tests;

public sealed class EventFileTests
{
    private const string Header = "claimId,type,date,amount,outstanding\n";
    private const string Opening = "A,occurred,2024-01-01,,\nA,reported,2024-01-02,,\n";
    private const string WithIds = "eventId,claimId,type,date,amount\n";

    // Each is the first half of what sha256sum gives for the parts, each ended by a NUL. For the first:
    // printf '%s\0' default C-17 paid 2024-03-08 '' '' '' 1250.5 '' '' '' '' '' 0 | sha256sum
    [Fact]
    public void Derived_ids_follow_the_stored_recipe()
    {
        Assert.Equal(
            ["cf16b347dfa83bb5db627cbf914bb605", "310c93ef2bb323aa68acda0b2096cf20"],
            Events(Header + "C-17,paid,2024-03-08,1250.50,\nC-17,paid,2024-03-08,\"1,250.5\",", "C-17").Select(e => e.EventId));
        Assert.Equal(
            "c32b8b688117631f22656a794d195794",
            Events("source,claimId,type,date,sequence,segment,currency,attributes.b,attributes.a\n"
                + "core,Ü-1,occurred,2024-01-02,7,motor,eur,2,1", "Ü-1")[0].EventId);
    }

    [Fact]
    public void An_overlapping_extract_adds_only_its_new_rows_and_twin_payments_both_count()
    {
        const string Twins = "A,paid,2024-02-01,50,\nA,paid,2024-02-01,50,\n";
        var ledger = new ListLedger();
        Assert.Equal(4, ledger.Import(Header + Opening + Twins).Accepted);
        var second = ledger.Import("Claim No;Type;Date;Amount\nA;Paid;13.02.2024;7,00\nA;Paid;01.02.2024;50,00\nA;Paid;01.02.2024;50,00");
        Assert.Equal((1, 2, 107m), (second.Accepted, second.Duplicates, ledger.Claim.Latest.Paid));
    }

    [Theory]
    [InlineData("A,case-estimate-changed,2024-02-01,,500\nA,paid,2024-02-01,100,", "100/400")]
    [InlineData("A,paid,2024-02-01,100,\nA,case-estimate-changed,2024-02-01,,500", "100/500")]
    public void The_rows_order_decides_within_a_day_and_is_reversed_in_a_file_sorted_newest_first(string rows, string outcome)
    {
        Assert.Equal($"2024-02-01 open {outcome}", Days(Header + Opening + rows)[^1]);
        Assert.Equal($"2024-02-01 open {outcome}", Days(Header + string.Join('\n', (Opening + rows).Split('\n').Reverse()))[^1]);
    }

    [Fact]
    public void A_time_of_day_comes_before_the_rows_order() => Assert.Equal(
        "2024-02-01 open 100/400", Days(
            Header + Opening + "A,paid,2024-02-01 15:00,100,\nA,case-estimate-changed,2024-02-01 09:00,,500")[^1]);

    [Fact]
    public void A_repeat_adds_nothing_and_a_reused_id_is_a_bad_row_even_on_another_claim()
    {
        const string Repeated = WithIds + "1,A,paid,2024-01-01,5\n1,A,paid,2024-01-01,5.00";
        Assert.Equal(["2024-01-01 open 5/0"], Days(Repeated));
        Refused(() => Fold(Repeated + "\n1,A,paid,2024-01-01,6"), "row 4, column 'amount'", "already used");
        Refused(() => Fold(Repeated + "\n1,B,paid,2024-01-01,5"), "row 4, column 'claimId'", "already used");
        Assert.Equal("A", Assert.Single(Fold(Repeated + "\n1,B,paid,2024-01-01,5", skip: true).Histories).ClaimId);
    }

    [Fact]
    public void A_conflict_with_the_ledger_stores_nothing_unless_it_is_skipped_and_then_is_not_in_the_totals()
    {
        const string Second = WithIds + "2,B,paid,2024-01-01,7\n1,B,paid,2024-01-01,100";
        var ledger = new ListLedger();
        ledger.Import(WithIds + "1,A,paid,2024-01-01,5");
        Refused(() => ledger.Import(Second), "claims.csv, row 3", "--skip-bad-rows");
        Assert.Single(ledger.Events);

        var report = ledger.Import(Second, skip: true);
        Assert.Equal((1, 1, 7m), (report.Accepted, report.Rejected, report.Totals[0].Paid));
    }

    [Theory]
    [InlineData("A,paid,2024-02-01,5,100", "column 'outstanding'")]
    [InlineData("A,paid,2024-02-01,,", "'amount' is required")]
    [InlineData("A,reported,2024-02-01,5,", "column 'amount'")]
    [InlineData("A,reserve,2024-02-01,5,", "a level or a movement")]
    public void A_row_that_the_parser_would_not_take_is_a_bad_row(string row, string cause) =>
        Refused(() => Fold(Header + Opening + row), "row 4", cause);

    [Fact]
    public void Events_without_their_types_are_not_taken_for_payments()
    {
        const string Untyped = "claimId,date,amount\nA,2024-02-01,50\nA,2024-03-01,";
        var ledger = new ListLedger();

        Refused(() => ledger.Import(Untyped, skip: true), "claims.csv, row 3", "--column type=HEADER", "--shape transactions");
        Assert.Empty(ledger.Events);
        Assert.Equal(1, ledger.Import(Untyped, new FileMap { Shape = FileShape.Transactions }).Accepted);
    }

    [Fact]
    public void Payments_alone_give_no_book_but_add_to_claims_that_are_known()
    {
        var payments = ("payments.csv", Bytes("claimId,date,amount\nA,2024-02-01,50\n"));
        var claims = ("claims.csv", Bytes(Header + Opening));
        static Book BookOf(params (string, byte[])[] contents) => With(
            contents, map: null, skip: false, files => files.ReadBook(Selection.All, DataNeeds.MovementsOnly, new DateOnly(2024, 12, 31)));

        Refused(() => BookOf(payments), "payments.csv", "all would be held");
        Assert.Equal("50", BookOf(payments, claims).Paid().Cells());
        Assert.Equal(1, new ListLedger().Import([payments]).Accepted);
    }

    [Fact]
    public void A_payment_in_another_currency_than_its_claim_is_a_bad_row()
    {
        const string Currencies = "claimId,type,date,amount,currency\n";
        Refused(() => Fold(Currencies + "A,occurred,2024-01-01,,EUR\nA,paid,2024-02-01,5,USD"), "row 3, column 'currency'");
        var ledger = new ListLedger();
        ledger.Import(Currencies + "A,occurred,2024-01-01,,EUR");
        Refused(() => ledger.Import(Currencies + "A,paid,2024-02-01,5,USD"), "row 2, column 'currency'");
        Assert.Single(ledger.Events);
    }

    [Fact]
    public void An_attribute_on_every_row_gives_an_event_only_where_it_changes() => Assert.Equal(
        ["occurred", "paid", "attributes-changed", "paid"],
        Events("claimId,type,date,amount,attributes.legal\nA,occurred,2024-01-01,,no\nA,paid,2024-02-01,5,no\nA,paid,2024-03-01,5,yes", "A")
            .Select(e => e.Kind.Name()));

    [Theory]
    [InlineData("""{"claimId":"A","type":"paid","date":"2024-01-02","amount":"12,50"}""", "column 'amount'")]
    [InlineData("""{"claimId":"A","type":"settled","date":"2024-01-02","ammount":5}""", "'ammount' is not a field")]
    [InlineData("""{"type":"voided","date":"2024-01-02"}""", "'claimId' is required")]
    [InlineData("""{"claimId":"A","type":"paid",""", "not valid JSON")]
    public void JSON_events_are_taken_to_the_letter_and_one_bad_line_spoils_no_other(string line, string cause)
    {
        const string Sound = """{"claimId":"A","type":"paid","date":"2024-01-01","amount":5}""";
        Refused(() => Fold($"{Sound}\n\n{line}\n{Sound}"), "claims.csv, row 3", cause);
        Assert.Equal(10, Fold($"{Sound}\n\n{line}\n{Sound}", skip: true).Histories[0].Latest.Paid);
    }

    [Fact]
    public void The_source_and_the_prefix_keep_systems_apart()
    {
        var ledger = new ListLedger();
        ledger.Import(WithIds + "1,7,paid,2024-01-01,5", new FileMap { Source = "motor", ClaimPrefix = "M" });
        ledger.Import(WithIds + "1,7,paid,2024-01-01,6", new FileMap { Source = "fire", ClaimPrefix = "F" });
        Assert.Equal([("F7", 6m), ("M7", 5m)], ledger.Histories.Select(claim => (claim.ClaimId, claim.Latest.Paid)));
    }

    [Theory]
    [InlineData(1, true)]
    [InlineData(2, false)]
    public void A_fold_in_memory_is_the_fold_of_what_an_import_stores(int seed, bool withIds)
    {
        var events = UntidyClaims.ShuffledWithRepeats(UntidyClaims.Events(seed, 300).Where(e => withIds || e is not Retracted), seed);
        var sheet = new Sheet(
            ["eventId", "source", "claimId", "type", "date", "sequence", "amount", "outstanding", "incurred", "change", "retracts"],
            [
                .. events.Where(e => e is not AttributesChanged).Select(EventFields.Of).Select(e => new object?[]
                {
                    withIds ? e.EventId : null, e.Source, e.ClaimId, e.Type?.Name(), e.Date, e.Sequence, e.Amount, e.Outstanding,
                    e.Incurred, e.Change, e.Retracts,
                }),
            ]);
        var ledger = new ListLedger();
        var report = ledger.Import(sheet.Text(','));
        Assert.Equal(sheet.Rows.Count, report.Accepted + report.Duplicates);
        Assert.Equal(ledger.Histories, Fold(sheet.As("csv")).Histories.OrderBy(claim => claim.ClaimId, StringComparer.Ordinal));
    }

    [Theory]
    [InlineData(null)]
    [InlineData("2021-03-15")]
    public void Rows_that_were_spilled_to_disk_and_summed_on_the_way_give_the_same_book(string? asOf)
    {
        var events = UntidyClaims.Events(seed: 3, claims: 2 * RowStage.ClaimsInBatch + 5);
        var content = new MemoryStream();
        using (var writer = EventWriter.Create(content, EventFileFormat.Csv))
            events.OrderBy(e => e.Date).ToList().ForEach(writer.Write);
        content.Position = 0;
        using var input = InputFile.From(content, "claims.csv");
        using var files = ClaimFiles.Read(
            [input], FileMap.Detect, skipBadRows: false, memoryBudgetBytes: 100_000, progress: null, Cancellation);

        var (selection, today) = (Selection.Parse(asOf, null, null, []), new DateOnly(2022, 6, 10));
        var expected = Book.Of(ClaimFold.FoldAll(events), selection, today);
        var actual = files.ReadBook(selection, DataNeeds.MovementsOnly, today, progress: null, Cancellation);
        Assert.Equal(expected.AsOf, actual.AsOf);
        Assert.Equal(expected.Held, actual.Held);
        Assert.Equal(Cells(expected), Cells(actual));

        static object[] Cells(Book book) =>
        [
            .. book.Segments.Cast<Portfolio>().SelectMany(segment => segment.Movements.Cells
                .OrderBy(cell => (cell.Key.Origin, cell.Key.Calendar)).Select(cell => (object)(segment.Segment, cell.Key, cell.Value))),
        ];
    }
}
