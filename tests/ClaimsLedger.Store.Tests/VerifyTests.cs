using ClaimsLedger.Servers;

namespace ClaimsLedger.Store.Tests;

public class VerifyTests(PostgresServer postgres) : LedgerTest(postgres)
{
    [Fact]
    public async Task Each_tampering_with_the_projection_is_named_and_a_rebuild_mends_it()
    {
        await ImportAsync([.. Claim("A", 100), .. Claim("B", 20)]);
        (string Sql, string Words)[] tamperings =
        [
            ("update claimsledger.claim_histories set paid = 1 where claim_id = 'B'", "Claim 'B' differs from the replay in: paid."),
            (
                "update claimsledger.claim_histories set history = '\\x00' where claim_id = 'A'",
                "Claim 'A' differs from the replay in: history."),
            ("delete from claimsledger.claim_histories where claim_id = 'A'", "Claim 'A' has events, but is not projected."),
            ("insert into claimsledger.claim_histories (claim_id, position) values ('X', 1)", "Claim 'X' is projected, but has no events."),
            (
                "update claimsledger.monthly_movements set paid = paid + 0.01 where paid > 0",
                "in 2020-02 has paid 120.01, but the replay gives 120."),
            ("update claimsledger.monthly_movements set open_again = 1", "origin 2020-01"),
            ("delete from claimsledger.monthly_movements", "has paid 0, but the replay gives 120."),
            ("delete from claimsledger.state_sums where page < 0", "transition sums of segment 'default' for 2020-01 differ"),
            ("update claimsledger.state_sums set sums = '\\x01'", "cannot be read"),
            ("update claimsledger.projection set position = 7", "at position 7, but there are 6"),
            ("update claimsledger.projection set position = 3", "has paid 140, but the replay gives 120."),
        ];

        foreach (var (sql, words) in tamperings)
        {
            await SqlAsync(sql);
            Assert.Contains(words, await DifferencesAsync(), StringComparison.Ordinal);

            await Ledger.Projection.RebuildAsync(space: null, progress: null, Cancellation);
            await AssertSoundAsync(6);
            Assert.Equal(120, await PaidAsync());
        }
    }

    [Theory]
    [InlineData("""update claimsledger.mt_events set data = data || '{"amount": 1}' where seq_id = 3""", "Claim 'A' differs")]
    [InlineData("""update claimsledger.mt_events set data = data || '{"eventId": "z"}' where seq_id = 3""", "position 3 is filed under")]
    [InlineData("delete from claimsledger.mt_events where seq_id = 4", "Events are missing")]
    public async Task Tampering_with_the_events_is_named(string sql, string words)
    {
        await ImportAsync([.. Claim("A", 100, 0), .. Claim("B", 20)]);

        await SqlAsync(sql);

        Assert.Contains(words, await DifferencesAsync(), StringComparison.Ordinal);
    }

    [Fact]
    public async Task Sums_in_another_versions_format_are_rebuilt_before_they_are_read()
    {
        await ImportAsync(Claim("A", 100));
        await SqlAsync("update claimsledger.projection set state_space = '0:{}'; update claimsledger.state_sums set sums = '\\x01'");

        await AssertSoundAsync(3);
    }

    private async Task<string> DifferencesAsync() =>
        string.Join('\n', (await Ledger.Projection.VerifyAsync(null, Cancellation)).Differences);
}
