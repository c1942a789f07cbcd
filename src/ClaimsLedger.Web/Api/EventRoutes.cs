using System.Text;
using ClaimsLedger.Store;

namespace ClaimsLedger.Web;

internal static class EventRoutes
{
    public const string JsonLines = "application/x-ndjson";

    private static readonly string[] NamesOfJsonLines = ["ndjson", "jsonl", "json-lines"];

    private static readonly Lazy<Document> Schema =
        new(() => new Document(Encoding.UTF8.GetBytes(EventSchema.Create().ToJsonString()), EventSchema.MediaType));

    public static void MapEventRoutes(this RouteGroupBuilder api)
    {
        api.MapPost("/events", AppendAsync)
            .Named("appendEvents", "Store one event, an array of them, or JSON Lines. It is safe to send the same again")
            .Requires(Role.Write)
            .RequireRateLimiting(RateLimits.Posts)
            .WithMetadata(BodyKind.Events);
        api.MapGet("/schemas/event", () => Schema.Value)
            .Named("eventSchema", "The JSON Schema of an event")
            .Produces<object>(contentType: EventSchema.MediaType);
    }

    // Any media type is taken, since curl and others send one of their own when none is named.
    private static async Task<IntakeReceipt> AppendAsync(HttpRequest request, Intake intake, CancellationToken aborted)
    {
        var declaredLines = NamesOfJsonLines.Any(name => request.ContentType?.Contains(name, StringComparison.OrdinalIgnoreCase) == true);
        return await intake.AppendAsync(await request.ReadBodyAsync(ServerLimits.BodyBytes), declaredLines, aborted);
    }
}
