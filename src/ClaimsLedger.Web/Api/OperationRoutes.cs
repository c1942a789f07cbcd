namespace ClaimsLedger.Web;

internal static class OperationRoutes
{
    public static void MapOperationRoutes(this RouteGroupBuilder api) =>
        api.MapGet("/status", async (NodeStatus status, CancellationToken aborted) => Document.Of(await status.ReadAsync(aborted)))
            .Named("status", "This node's readiness checks with their causes, its lag, and how fresh its live reserve is")
            .Produces<StatusReport>();
}
