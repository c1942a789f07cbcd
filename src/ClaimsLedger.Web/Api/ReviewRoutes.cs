using System.Security.Claims;
using System.Text.Json;
using ClaimsLedger.Reserving;
using ClaimsLedger.Store;

namespace ClaimsLedger.Web;

internal static class ReviewRoutes
{
    private const int MostChanges = 100_000;

    private static readonly Parameter Limit = new("limit", "How many to list") { Kind = JsonValueKind.Number };

    public static void MapReviewRoutes(this RouteGroupBuilder api)
    {
        api.MapGet("/premium", ListPremiumAsync)
            .Named("premium", "The stored premium, by segment, currency and period")
            .Takes([Parameter.Segment, Parameter.Currency, Parameter.KnownAt, Premiums.Superseded, Parameter.Format, .. Paging.OfShortList])
            .Produces<PremiumList>();
        api.MapPost("/premium", ImportPremiumAsync)
            .Named("importPremium", "Store premium, from a JSON array or any file that 'premium import' reads")
            .Requires(Role.Actuary)
            .Takes([Parameter.Segment, Parameter.Currency, Premiums.Reason, Premiums.DryRun, .. Premiums.Calendar.Select(Parameter.Of)])
            .WithMetadata(BodyKind.Premium)
            .Produces<PremiumImport>();
        api.MapPost("/closes/{name}/approval", ApproveAsync)
            .Named("approve", "Approve a close that someone else made, for good, in the name of the key")
            .Requires(Role.Actuary)
            .Takes(Premiums.Reason)
            .Produces<MonthClose>();
        api.MapGet("/changes", ListChangesAsync)
            .Named("changes", "Who changed the basis, its draft, the premium or a close, when and why")
            .Takes(Limit, Parameter.Format)
            .Produces<ChangeRecord>();
    }

    private static async Task<Document> ListPremiumAsync(Query query, Premiums premiums, CancellationToken aborted)
    {
        var whole = await premiums.ListAsync(query, aborted);
        var (periods, next) = query.PartOf(whole.Premium);
        var list = whole with { Premium = periods };
        return Document.Of(list, [list.Table()], [], query).Before(next);
    }

    private static async Task<Document> ImportPremiumAsync(
        HttpRequest request, Query query, ClaimsPrincipal user, Premiums premiums, CancellationToken aborted)
    {
        var body = await request.ReadBodyAsync(Premiums.MostBytes);
        return Document.Of(await premiums.ImportAsync(body.ToArray(), "the request", user.Identity!.Name!, query, aborted));
    }

    // Routing decodes all of a path but its slashes, and a segment's name may have one.
    private static async Task<Document> ApproveAsync(
        string name, Query query, ClaimsPrincipal user, Closings closings, CancellationToken aborted) =>
        Document.Of(await closings.ApproveAsync(
            name.Replace("%2F", "/", StringComparison.OrdinalIgnoreCase), user.Identity!.Name!, query.Text(Premiums.Reason), aborted));

    private static async Task<Document> ListChangesAsync(Query query, Closings closings, CancellationToken aborted)
    {
        var record = await closings.ChangesAsync((int?)query.WholeNumber(Limit, 1, MostChanges) ?? ChangeRecord.DefaultLength, aborted);
        return Document.Of(record, [record.Table()], [], query);
    }
}
