using ClaimsLedger.Claims;
using ClaimsLedger.Testing;
using static ClaimsLedger.Files.Tests.Sample;

namespace ClaimsLedger.Files.Tests;

public sealed class SnapshotTests
{
    private const string Header = "claimId,occurred,reported,settled,paid,outstanding,segment\n";
    private const string NoIds = "occurred,reported,settled,paid\n2024-01-02,2024-01-05,2024-02-01,100.50\n";

    private readonly ListLedger ledger = new();

    [Fact]
    public void A_later_snapshot_adds_only_the_difference()
    {
        ledger.Import(Row(",100,200"), "2024-01-31");
        var report = ledger.Import(Row(",150,200"), "2024-02-29");
        Assert.Equal((1, 50m), (report.Accepted, Assert.IsType<Paid>(ledger.Events[^1]).Amount));
        Assert.Equal(["2024-01-05 open 0/0", "2024-01-31 open 100/200", "2024-02-29 open 150/200"], ledger.Claim.Days());
        Assert.Equal((150m, 200m), (report.Totals[0].Paid, report.Totals[0].Outstanding));
    }

    [Fact]
    public void A_settled_claims_money_is_dated_at_its_settlement_and_the_rest_needs_an_extract_date()
    {
        Assert.Equal(["2024-01-05 open 0/0", "2024-02-10 settled 100/0"], Days(Row("2024-02-10,100,0")));
        Assert.Equal(["2024-01-05 open 0/0"], Days(Row(",0,0")));
        Refused(() => Fold(Row(",100,0"), skip: true), "row 2", "--extract-date");
        Refused(() => Fold(Row(",0,5")), "row 2", "--extract-date");
    }

    [Theory]
    [InlineData("", "2024-01-31 2024-02-29 2024-03-31 2024-04-30")]
    [InlineData("", "2024-01-31 2024-01-31 2024-01-31 2024-01-31")]
    [InlineData("2024-01-20", "2024-01-31 2024-02-29 2024-03-31 2024-04-30")]
    [InlineData("2024-01-20", null)]
    public void A_value_that_changes_and_changes_back_is_followed(string settled, string? dates)
    {
        foreach (var (i, paid) in new[] { 100, 150, 100, 150 }.Index())
        {
            ledger.Import(Row(FormattableString.Invariant($"{settled},{paid},")), new FileMap { ExtractDate = dates?.Split(' ')[i] });
            Assert.Equal(paid, ledger.Claim.Latest.Paid);
        }
    }

    [Fact]
    public void A_claim_settles_reopens_and_is_voided()
    {
        const string WithStatus = "claimId,occurred,reported,settled,status,paid,incurred\nA,2024-01-01,2024-01-05,";
        ledger.Import(WithStatus + ",open,0,500", "2024-01");
        ledger.Import(WithStatus + "2024-02-10,closed,450,450", "2024-02");
        ledger.Import(WithStatus + "2024-02-10,closed,440,440", "2024-03");
        ledger.Import(WithStatus + "2024-02-10,reopened,440,600", "2024-04");
        ledger.Import(WithStatus + ",declined,460,460", "2024-05");
        Assert.Equal(
            ["2024-01-31 open 0/500", "2024-02-10 settled 450/0", "2024-03-31 settled 440/0",
                "2024-04-30 open 440/160", "2024-05-31 voided 460/0"],
            ledger.Claim.Days()[1..]);
    }

    [Theory]
    [InlineData(",100,200", "2024-01-20", "2024-01-20 settled 150/0", 0)]
    [InlineData("2024-01-25,100,0", "2024-01-20", "2024-01-20 settled 150/0", 0)]
    [InlineData("2024-01-15,100,0", "2024-01-20", "2024-01-20 settled 150/0", 0)]
    [InlineData("2024-01-15,100,0", "2024-02-20", "2024-01-15 settled 100/0|2024-02-20 settled 150/0", 1)]
    public void A_new_settlement_date_is_a_correction_unless_it_is_after_the_last_snapshot(
        string january, string settled, string days, int reopenings)
    {
        ledger.Import(Row(january), "2024-01-31");
        ledger.Import(Row($"{settled},150,0"), "2024-02-29");
        Assert.Equal(days.Split('|'), ledger.Claim.Days()[1..]);
        Assert.Equal(reopenings, ledger.Claim.Latest.Reopenings);
        Assert.Equal(0, ledger.Import(Row(january), "2024-01-31").Accepted + ledger.Import(Row($"{settled},150,0"), "2024-02-29").Accepted);
    }

    [Fact]
    public void A_corrected_loss_date_or_segment_is_a_retraction_and_a_new_event_and_can_be_corrected_back()
    {
        ledger.Import(Row(",0,0"), "2024-01-31");
        var report = ledger.Import(Header + "A,2023-12-30,2024-01-05,,0,0,fire", "2024-02-29");
        Assert.Equal([EventKind.Retracted, EventKind.Occurred], ledger.Events[2..].Select(e => e.Kind));
        Assert.Equal((new DateOnly(2023, 12, 30), "fire"), (ledger.Claim.LossDate, ledger.Claim.Segment));
        report.Notes.Says("corrected", "'A'");

        Assert.Equal(0, ledger.Import(Row(",0,0"), "2024-01-31").Accepted);
        ledger.Import(Row(",0,0"), "2024-03-31");
        Assert.Equal((new DateOnly(2024, 1, 1), "motor"), (ledger.Claim.LossDate, ledger.Claim.Segment));
        Assert.Empty(ledger.Claim.Anomalies);
    }

    [Fact]
    public void A_snapshot_is_compared_with_what_other_systems_had_sent_by_its_date()
    {
        ledger.Events.AddRange(ClaimScript.Events(
            "A", "2024-01-02 occurred source=bus segment=motor", "2024-01-05 reported source=bus",
            "2024-01-10 paid amount=60", "2024-02-10 paid amount=5"));
        var report = ledger.Import(Row(",100,"), "2024-01-31");
        Assert.Equal((1, 105m, 105m), (report.Accepted, ledger.Claim.Latest.Paid, report.LedgerTotals![0].Paid));
        report.Notes.Says("not-corrected", "'A'");
    }

    [Fact]
    public void A_claim_that_drops_out_is_reported_and_left_as_it_was()
    {
        var (both, one) = (Row(",0,5") + "\nB,2024-01-01,2024-01-05,,10,70,motor", Row(",0,5"));
        Assert.DoesNotContain(ledger.Import(both, "2024-01-31").Notes, note => note.Code == "dropped-out");
        ledger.Import(one, "2024-02-29").Notes.Says("dropped-out", "1 open claim(s)", "70.00", "'B'");
        Assert.Equal("2024-01-31 open 10/70", ledger.Histories[1].Days()[^1]);
        new ListLedger().Import([("c_2024-02.csv", Bytes(one)), ("c_20240131.csv", Bytes(both))])
            .Notes.Says("dropped-out", "c_2024-02.csv", "'B'");
    }

    // The id's parts are the stored format: the date, then halves of SHA-256 hashes that were worked out with Python's hashlib.
    [Fact]
    public void Without_ids_the_same_file_adds_nothing_in_any_form_and_another_needs_its_own_source()
    {
        Assert.Equal(6, ledger.Import(NoIds + "2024-01-02,2024-01-05,2024-02-01,100.50").Accepted);
        var again = ledger.Import(
            "Occurred;Reported;Settled;Paid\n2024-01-02;2024-01-05;1 Feb 2024;100,5\n2024-01-02;2024-01-05;1 Feb 2024;100,5");
        Assert.Equal((0, 6), (again.Accepted, again.Duplicates));
        Refused(() => ledger.Import(NoIds, skip: true), "different file", "--source");
        Assert.Equal(3, ledger.Import(NoIds, new FileMap { Source = "other" }).Accepted);
        Assert.Equal("snapshot-20240201-ecefa5ffa3fa6ee6-d20b42784a3d199f1af4182540e8b982", Events(NoIds, "default-1")[^1].EventId);
    }

    [Theory]
    [InlineData("A,2024-01-01,2024-01-05,,7,0,motor", "row 3, column 'claimId': the claim is in row 2 too")]
    [InlineData("B,2024-01-01,2024-01-05,2024-02-01,7,0,", "row 3, column 'settled': 2024-02-01 is after the extract date")]
    [InlineData("B,2024-01-01,,,7,0,", "row 3, column 'reported'")]
    public void A_row_that_cannot_be_so_is_a_bad_row(string row, string cause) =>
        Refused(() => ledger.Import($"{Row(",5,0")}\n{row}", "2024-01-31"), cause);

    [Fact]
    public void A_missing_amount_says_nothing_and_a_dash_is_nil()
    {
        ledger.Import(Row(",100,200"), "2024-01-31");
        ledger.Import(Row(",NA,-"), "2024-02-29").Notes.Says("missing-amount", "'A'");
        Assert.Equal("2024-02-29 open 100/0", ledger.Claim.Days()[^1]);
    }

    [Fact]
    public void What_will_not_tie_to_the_source_is_said()
    {
        var notes = ledger.Import(Row("2024-01-20,5,30") + "\nB,2024-01-01,2024-01-05,,0,-8,", "2024-01-31").Notes;
        notes.Says("closed-with-outstanding", "30.00", "'A'");
        notes.Says("outstanding-below-zero", "-8.00", "'B'");
        notes.Says("no-paid-development", "no paid development");
    }

    [Fact]
    public void Snapshots_in_any_order_and_repeated_leave_each_month_end_as_its_own_snapshot_has_it()
    {
        for (var seed = 0; seed < 150; seed++)
        {
            var (random, shuffled) = (new Random(seed), new ListLedger());
            var months = Enumerable.Range(2, 5).Select(month => new YearMonth(2024, month).LastDay).Select(end =>
            {
                var settled = random.Next(3) == 0 ? end.AddDays(-random.Next(20)) : (DateOnly?)null;
                var (paid, outstanding, segment) =
                    (10 * end.Month + random.Next(9), settled is null ? random.Next(3) * 50 : 0, random.Next(4) == 0 ? "fire" : "motor");
                return (End: end, Closed: settled is not null, Paid: paid, Outstanding: outstanding, Segment: segment,
                    File: FormattableString.Invariant($"{Header}A,2024-01-01,2024-01-05,{settled:O},{paid},{outstanding},{segment}"));
            }).ToArray();

            foreach (var month in months.OrderBy(_ => random.Next()))
                shuffled.Import(month.File, month.End.ToIso());
            Assert.All(months, month => Assert.Equal(
                (seed, month.Closed, month.Paid, month.Outstanding),
                shuffled.Claim.StateAt(month.End) is { } state
                    ? (seed, state.Status != ClaimStatus.Open, (int)state.Paid, (int)state.Outstanding)
                    : default));
            Assert.Equal((seed, months[^1].Segment), (seed, shuffled.Claim.Segment));
            Assert.Equal((seed, 0), (seed, shuffled.Import(months[seed % 5].File, months[seed % 5].End.ToIso()).Accepted));
        }
    }

    private static string Row(string settledPaidOutstanding) => $"{Header}A,2024-01-01,2024-01-05,{settledPaidOutstanding},motor";
}
