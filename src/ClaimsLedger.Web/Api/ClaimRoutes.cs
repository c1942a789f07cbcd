using ClaimsLedger.Reserving;
using Microsoft.AspNetCore.Http.Features;

namespace ClaimsLedger.Web;

internal static class ClaimRoutes
{
    private const string ClaimsPath = "/claims/";

    private static readonly Parameter Id = new("id", "The claim's id") { IsRequired = true };

    public static void MapClaimRoutes(this RouteGroupBuilder api)
    {
        api.MapGet("/claims", SearchAsync)
            .Named("claims", "Find claims, in the order of their ids")
            .Takes(ClaimLists.SearchParameters)
            .Produces<Page<ClaimSummary>>();
        api.MapGet("/claims/{**id}", ClaimInPathAsync)
            .Named("claim", "One claim's events, state, anomalies and reserve")
            .Takes(ClaimEnquiries.Parameters)
            .Produces<ClaimReport>();
        api.MapGet("/claim", ClaimInQueryAsync)
            .Named("claimByQuery", "The same, for an id such as '..' that a path cannot hold")
            .Takes([Id, .. ClaimEnquiries.Parameters])
            .Produces<ClaimReport>();
        api.MapGet("/held", HeldAsync)
            .Named("heldClaims", "The claims that are in no triangle until their histories are complete, and why")
            .Takes(ClaimLists.SearchParameters.Except([ClaimLists.Held]))
            .Produces<Page<ClaimSummary>>();
        api.MapGet("/triangles/{measure}/claims", BehindCellAsync)
            .Named("cellClaims", "The claims behind a triangle's cell, largest first")
            .Takes(ClaimLists.CellParameters.ExceptMeasure())
            .Produces<CellClaims>();
    }

    private static async Task<Document> SearchAsync(Query query, ClaimLists claims, CancellationToken aborted) =>
        Document.Of(await claims.SearchAsync(query, aborted));

    // Routing leaves %2F as it is and decodes %25, so only the request's own text tells the id a/b from the id a%2Fb.
    private static Task<Document> ClaimInPathAsync(string id, HttpContext context, Query query, ClaimEnquiries claims)
    {
        var path = context.Features.GetRequiredFeature<IHttpRequestFeature>().RawTarget.Split('?')[0];
        var start = path.IndexOf(ClaimsPath, StringComparison.OrdinalIgnoreCase);
        return claims.DocumentAsync(
            start < 0 ? id : Uri.UnescapeDataString(path[(start + ClaimsPath.Length)..]), query, context.RequestAborted);
    }

    private static Task<Document> ClaimInQueryAsync(Query query, ClaimEnquiries claims, CancellationToken aborted) =>
        claims.DocumentAsync(query.Text(Id)!, query.With(Id.Name, null), aborted);

    private static Task<Document> HeldAsync(Query query, ClaimLists claims, CancellationToken aborted) =>
        SearchAsync(query.With(ClaimLists.Held.Name, "true"), claims, aborted);

    private static async Task<Document> BehindCellAsync(string measure, Query query, ClaimLists claims, CancellationToken aborted) =>
        Document.Of(await claims.BehindCellAsync(query.With(TriangleAnalysis.Measure.Name, measure), aborted));
}
