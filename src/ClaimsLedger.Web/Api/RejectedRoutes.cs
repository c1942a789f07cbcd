using System.Globalization;
using ClaimsLedger.Store;

namespace ClaimsLedger.Web;

/// <summary>The messages from the bus that gave no event.</summary>
internal static class RejectedRoutes
{
    private const string Bytes = "application/octet-stream";

    public static void MapRejectedRoutes(this RouteGroupBuilder api)
    {
        api.MapGet("/rejected", ListAsync)
            .Named("rejected", "The messages from the bus that were rejected, oldest first, with their reasons")
            .Takes(Paging.Parameters)
            .Produces<Page<RejectedMessage>>();
        api.MapGet("/rejected/{id:long}", BodyAsync)
            .Named("rejectedBody", "A rejected message, byte for byte as it came")
            .Produces<Stream>(contentType: Bytes);
        api.MapPost("/rejected/{id:long}/resubmit", ResubmitAsync)
            .Named("resubmit", "Offer a message again, or the body in its place. It leaves the list once its event is stored")
            .Requires(Role.Write)
            .RequireRateLimiting(RateLimits.Posts)
            .WithMetadata(BodyKind.Correction);
        api.MapDelete("/rejected/{id:long}", DiscardAsync)
            .Named("discard", "Take a message off the list for good")
            .Requires(Role.Admin)
            .Produces(StatusCodes.Status204NoContent);
    }

    private static async Task<Document> ListAsync(Query query, Ledger ledger, CostlyWork work, CancellationToken aborted)
    {
        var (after, size) = (query.WholeNumber(Paging.After), query.PageSize());
        var (found, total) = await work.LookUpAsync(
            async token => (await ledger.Rejected.ListAsync(after, size + 1, token), await ledger.Rejected.CountAsync(token)), aborted);
        return Document.Of(Paging.Of(found, size, total, message => message.Id.ToString(CultureInfo.InvariantCulture)));
    }

    private static async Task<Document> BodyAsync(long id, Ledger ledger, CostlyWork work, CancellationToken aborted) =>
        new(await work.LookUpAsync(token => ledger.Rejected.BodyAsync(id, token), aborted), Bytes);

    private static async Task<Resubmission> ResubmitAsync(long id, HttpRequest request, Ledger ledger, CancellationToken aborted)
    {
        var corrected = await request.ReadBodyAsync(IncomingMessage.BodyBytes);
        return await ledger.Rejected.ResubmitAsync(id, corrected.IsEmpty ? null : corrected.ToArray(), aborted);
    }

    private static async Task<IResult> DiscardAsync(long id, Ledger ledger, CancellationToken aborted)
    {
        await ledger.Rejected.DiscardAsync(id, aborted);
        return Results.NoContent();
    }
}
