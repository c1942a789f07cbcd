using ClaimsLedger.Store;

namespace ClaimsLedger.Web;

/// <summary>The map of the API. Every route needs a key, and refuses a parameter that it does not declare.</summary>
internal static class ApiRoutes
{
    public static void MapApi(this IEndpointRouteBuilder routes)
    {
        routes.MapOpenApi().Requires(Role.Read);
        routes.MapPrometheusScrapingEndpoint("/metrics").Requires(Role.Read);

        var api = routes.MapGroup("/api/v1").Requires(Role.Read);
        ((IEndpointConventionBuilder)api).Finally(RefuseUndeclaredParameters);
        api.MapGroup("").WithTags("Events").MapEventRoutes();
        api.MapGroup("").WithTags("Events").MapRejectedRoutes();
        api.MapGroup("").WithTags("Reserves").MapReserveRoutes();
        api.MapGroup("").WithTags("Analyses").MapAnalysisRoutes();
        api.MapGroup("").WithTags("Claims").MapClaimRoutes();
        api.MapGroup("").WithTags("Closing").MapClosingRoutes();
        api.MapGroup("").WithTags("Closing").MapReviewRoutes();
        api.MapGroup("").WithTags("Operations").MapOperationRoutes();
    }

    /// <summary>Declares query parameters.</summary>
    public static RouteHandlerBuilder Takes(this RouteHandlerBuilder route, params IEnumerable<Parameter> parameters) =>
        route.WithMetadata([.. parameters.DistinctBy(parameter => parameter.Name)]);

    /// <param name="name">The operation's id, from which generated clients name their methods.</param>
    public static RouteHandlerBuilder Named(this RouteHandlerBuilder route, string name, string summary) =>
        route.WithName(name).WithSummary(summary);

    private static void RefuseUndeclaredParameters(EndpointBuilder endpoint)
    {
        var (declared, handle) = (endpoint.Metadata.OfType<Parameter>().ToList(), endpoint.RequestDelegate);
        endpoint.RequestDelegate = handle is null ? null : context =>
        {
            Query.Parse(context.Request.QueryString.Value).RefuseAllBut(declared);
            return handle(context);
        };
    }
}
