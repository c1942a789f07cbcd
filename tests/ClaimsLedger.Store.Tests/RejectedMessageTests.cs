using System.Text;
using ClaimsLedger.Claims;
using ClaimsLedger.Servers;

namespace ClaimsLedger.Store.Tests;

public class RejectedMessageTests(PostgresServer postgres) : LedgerTest(postgres)
{
    private static readonly byte[] Garbage = [0xFF, 0x00];

    [Fact]
    public async Task A_message_leaves_the_list_only_when_its_event_is_stored_or_it_is_discarded()
    {
        await ReceiveAsync(redelivered: false, [.. Claim("A", 1).Select(Json), Json(Claim("A", 2)[2]), Garbage]);
        var listed = await Ledger.Rejected.ListAsync(after: null, limit: 10, Cancellation);
        Assert.Equal([("malformed-json", null), ("conflict", "amount")], listed.Select(message => (message.Code, message.Field)));
        Assert.Equal([listed[1]], await Ledger.Rejected.ListAsync(listed[0].Id, limit: 10, Cancellation));

        var unchanged = await Ledger.Rejected.ResubmitAsync(listed[1].Id, corrected: null, Cancellation);
        var worse = await Ledger.Rejected.ResubmitAsync(listed[1].Id, Garbage, Cancellation);
        Assert.Equal(("conflict", "malformed-json"), (unchanged.Rejection?.Code, worse.Rejection?.Code));
        Assert.Equal(listed, await Ledger.Rejected.ListAsync(after: null, limit: 10, Cancellation));

        var corrected = await Ledger.Rejected.ResubmitAsync(listed[1].Id, Json(Claim("A", 1, 2)[3]), Cancellation);
        await Ledger.Rejected.DiscardAsync(listed[0].Id, Cancellation);
        Assert.Equal(
            (IntakeOutcome.Accepted, 3m, 0L), (corrected.Outcome, await PaidAsync(), await Ledger.Rejected.CountAsync(Cancellation)));
        await Assert.ThrowsAsync<RefusalException>(() => Ledger.Rejected.DiscardAsync(listed[0].Id, Cancellation));
    }

    [Fact]
    public async Task An_event_that_is_already_stored_is_no_correction_of_a_message()
    {
        await ReceiveAsync(redelivered: false, Json(Claim("A")[0]), Garbage);
        var listed = await Ledger.Rejected.ListAsync(after: null, limit: 10, Cancellation);

        var resubmitted = await Ledger.Rejected.ResubmitAsync(listed[0].Id, Json(Claim("A")[0]), Cancellation);

        Assert.Equal(IntakeOutcome.Duplicate, resubmitted.Outcome);
        Assert.Equal(listed, await Ledger.Rejected.ListAsync(after: null, limit: 10, Cancellation));
    }

    [Fact]
    public async Task A_bad_message_is_listed_each_time_that_it_is_sent_but_not_again_when_it_is_redelivered()
    {
        await ReceiveAsync(redelivered: false, Garbage, Garbage);
        await ReceiveAsync(redelivered: true, Garbage, []);

        Assert.Equal([2, 2, 0], (await Ledger.Rejected.ListAsync(after: null, limit: 10, Cancellation)).Select(message => message.Size));
    }

    private static byte[] Json(ClaimEvent e) => Encoding.UTF8.GetBytes(EventJson.ToJson(e));

    [Fact]
    public async Task A_redelivery_that_overtakes_the_first_delivery_or_races_another_is_listed_once()
    {
        await Task.WhenAll(Enumerable.Range(0, 6).Select(_ => ReceiveAsync(redelivered: true, Garbage)));
        await ReceiveAsync(redelivered: false, Garbage);

        Assert.Equal(1, await Ledger.Rejected.CountAsync(Cancellation));
    }

    private Task ReceiveAsync(bool redelivered, params byte[][] bodies) =>
        new MessageBatch(Ledger, Array.ConvertAll(bodies, body => new IncomingMessage(body, redelivered))).StoreAsync(Cancellation);
}
