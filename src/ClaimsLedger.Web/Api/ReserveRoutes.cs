using System.Runtime.CompilerServices;
using System.Security.Claims;
using System.Text;
using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;
using ClaimsLedger.Store;

namespace ClaimsLedger.Web;

internal static class ReserveRoutes
{
    private static readonly Parameter[] Viewing = [Parameter.Segment, Parameter.Currency, Parameter.By];
    private static readonly HashSet<string> LiveNames =
        [.. Viewing.Append(Parameter.MinPosition).Append(Parameter.Format).Select(p => p.Name)];
    private static readonly Parameter Reason = new("reason", "Why the basis is changed, which is kept with it");

    // Each figure is hashed for its ETag once, however many read it.
    private static readonly ConditionalWeakTable<LiveFigure, Document> Documents = [];

    public static void MapReserveRoutes(this RouteGroupBuilder api)
    {
        api.MapGet("/reserves", ReserveAsync)
            .Named("reserve", "The live reserve, or one calculated for this request")
            .WithDescription(
                "With no parameters but segment, currency, by, minPosition and format, it is the live reserve, on the live basis. "
                + "Any other makes it a calculation on the default basis, as the command line's is; add basis=live for the live one.")
            .Takes(Parameter.Of(ReserveAnalysis.Instance))
            .Produces<ReserveResult>();
        api.MapGet("/reserves/stream", (Query query) => new ReserveStream(ViewOf(query)))
            .Named("reserveStream", "Server-sent events: the live reserve, and each new one")
            .Takes(Viewing)
            .RequireRateLimiting(RateLimits.Streams)
            .Produces<string>(contentType: ReserveStream.MediaType);

        api.MapGet("/basis", async (LiveBasis basis, CancellationToken aborted) => Document.Of(await basis.CurrentAsync(aborted)))
            .Named("basis", "The basis of the live reserves")
            .Produces<BasisVersion>();
        api.MapGet("/basis/history", async (Query query, LiveBasis basis, CancellationToken aborted) =>
            Document.Of(await basis.HistoryAsync(query, aborted)))
            .Named("basisHistory", "Every change of the live basis, newest first")
            .Takes(Paging.Parameters)
            .Produces<Page<BasisVersion>>();
        api.MapPut("/basis", ChangeBasisAsync)
            .Named("changeBasis", "Replace the live basis. With If-Match, only if nobody else has")
            .Requires(Role.Actuary)
            .Takes(Reason)
            .WithMetadata(BodyKind.Basis)
            .Produces<BasisVersion>();
    }

    private static LiveView ViewOf(Query query) => query.By != Breakdown.CostType
        ? new(query.Text(Parameter.Segment), query.Text(Parameter.Currency), query.By == Breakdown.Segment)
        : throw new RefusalException(RefusalCode.InvalidParameter, "The stream has no figures by cost type. Ask /reserves for them.");

    private static async ValueTask<Document> ReserveAsync(
        Query query, LiveReserves live, Analyses analyses, CostlyWork work, CancellationToken aborted)
    {
        if (!query.Names.All(LiveNames.Contains))
            return await analyses.DocumentAsync(ReserveAnalysis.Instance, query, aborted);
        if (query.By == Breakdown.CostType)
            return await analyses.DocumentAsync(ReserveAnalysis.Instance, query.With(Parameter.Basis.Name, "live"), aborted);

        var figure = await live.ReadAsync(ViewOf(query), query.WholeNumber(Parameter.MinPosition) ?? 0, aborted);
        return query.Text(Parameter.Format) is null or "json"
            ? Documents.GetValue(figure, fresh => new Document(fresh.Json, Document.Json))
            : await work.RunAsync(_ => Task.FromResult(Document.Of(figure.Result, query)), aborted);
    }

    private static async Task<Document> ChangeBasisAsync(
        HttpRequest request, Query query, ClaimsPrincipal user, LiveBasis live, CancellationToken aborted)
    {
        var basis = Basis.Parse(Encoding.UTF8.GetString((await request.ReadBodyAsync(ServerLimits.BasisBytes)).Span));
        var current = await live.CurrentAsync(aborted);
        if (request.Headers.IfMatch.Count > 0 && !Document.Of(current).IsNamedBy(request.Headers.IfMatch))
        {
            throw new RefusalException(
                RefusalCode.BasisChanged, $"If-Match does not name the current basis, which is version {current.Version}.");
        }

        return Document.Of(await live.ChangeAsync(basis, current.Version, user.Identity!.Name!, query.Text(Reason), aborted));
    }
}
