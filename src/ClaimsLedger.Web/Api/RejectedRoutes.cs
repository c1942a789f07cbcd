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

    private static async Task<Document> ListAsync(Query query, Rejections rejections, CancellationToken aborted) =>
        Document.Of(await rejections.ListAsync(query, aborted));

    private static async Task<Document> BodyAsync(long id, Rejections rejections, CancellationToken aborted) =>
        new(await rejections.BodyAsync(id, aborted), Bytes);

    private static async Task<Resubmission> ResubmitAsync(long id, HttpContext context, Rejections rejections, CancellationToken aborted)
    {
        var corrected = await context.Request.ReadBodyAsync(IncomingMessage.BodyBytes);
        return await rejections.ResubmitAsync(id, corrected.IsEmpty ? null : corrected.ToArray(), context.User.Identity!.Name!, aborted);
    }

    private static async Task<IResult> DiscardAsync(long id, HttpContext context, Rejections rejections, CancellationToken aborted)
    {
        await rejections.DiscardAsync(id, context.User.Identity!.Name!, aborted);
        return Results.NoContent();
    }
}
