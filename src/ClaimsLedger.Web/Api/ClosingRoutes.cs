namespace ClaimsLedger.Web;

internal static class ClosingRoutes
{
    public static void MapClosingRoutes(this RouteGroupBuilder api) => ArgumentNullException.ThrowIfNull(api);
}
