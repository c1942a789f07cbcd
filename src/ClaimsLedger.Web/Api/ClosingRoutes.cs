using System.Security.Claims;
using System.Text.Json;
using ClaimsLedger.Files;
using ClaimsLedger.Reserving;
using ClaimsLedger.Store;

namespace ClaimsLedger.Web;

internal static class ClosingRoutes
{
    private static readonly Parameter Valuations =
        Parameter.AsOf with { Description = "The past valuation dates, each a month end", Kind = JsonValueKind.Array };

    private static readonly Parameter Month = new("month", "The month to close, such as 2024-12") { IsRequired = true };
    private static readonly Parameter Name = new("name", "Only this close, with all its figures");
    private static readonly Parameter From = new("from", "The name of the opening close") { IsRequired = true };
    private static readonly Parameter To = new("to", $"The name of the closing one. By default '{BridgeAnalysis.Now}'");
    private static readonly Parameter ReportForm = Parameter.Format with { Choices = [.. ReportFormat.All.Select(format => format.Name)] };

    public static void MapClosingRoutes(this RouteGroupBuilder api)
    {
        var (runoff, backtest, report) = (Closings.RunoffKind, Closings.BacktestKind, Closings.ReportKind);
        api.MapGet("/runoff", RunoffAsync)
            .Named(runoff.Name, runoff.Description)
            .Takes(Parameter.Of(runoff).Except([Parameter.MinPosition]))
            .Produces<RunoffResult>();
        api.MapGet("/backtest", BacktestAsync)
            .Named(backtest.Name, backtest.Description)
            .Takes([Valuations, Closings.Until, .. Parameter.Of(backtest).Except([Parameter.AsOf, Parameter.MinPosition])])
            .Produces<BacktestResult>();
        api.MapGet("/closes", ListAsync)
            .Named("closes", "The closed months and their restatements")
            .Takes([Name, Parameter.Format, .. Paging.OfShortList])
            .Produces<CloseList>();
        api.MapPost("/closes", CloseAsync)
            .Named("close", "Freeze a month's figures, in the name of the key")
            .Requires(Role.Actuary)
            .Takes(
            [
                Month, Closings.Reason, Closings.RollFrom, Closings.DropLapsed, Closings.Commentary, Parameter.Segment, Parameter.Currency,
                Parameter.KnownAt, Parameter.Basis,
                .. ReserveBasis.All.Select(Parameter.Of),
            ])
            .Produces<MonthClose>(StatusCodes.Status201Created);
        api.MapGet("/bridge", BridgeAsync)
            .Named("bridge", BridgeAnalysis.Purpose)
            .Takes(
            [
                From, To, Parameter.AsOf, Parameter.Segment, Parameter.Currency, Parameter.By, Parameter.Basis, Parameter.Format,
                .. BridgeAnalysis.Choices.Select(Parameter.Of),
            ])
            .Produces<BridgeResult>();
        api.MapGet("/report", ReportAsync)
            .Named(report.Name, report.Description)
            .Takes([Closings.Since, ReportForm, .. Parameter.Of(report).Except([Parameter.By, Parameter.Format, Parameter.MinPosition])])
            .Produces(StatusCodes.Status200OK, contentType: "text/html");
    }

    private static async Task<Document> RunoffAsync(Query query, Closings closings, CancellationToken aborted) =>
        Document.Of(await closings.RunoffAsync(query, aborted), query);

    private static async Task<Document> BacktestAsync(Query query, Closings closings, CancellationToken aborted) =>
        Document.Of(await closings.BacktestAsync(query, aborted), query);

    private static async Task<Document> BridgeAsync(Query query, Closings closings, CancellationToken aborted) =>
        Document.Of(await closings.BridgeAsync(query.Text(From)!, query.Text(To) ?? BridgeAnalysis.Now, query, aborted), query);

    private static async Task<Document> ListAsync(Query query, Closings closings, CancellationToken aborted)
    {
        if (query.Text(Name) is { } name && await closings.GetAsync(name, aborted) is var close)
            return Document.Of(close, [MonthClose.Table([close])], [], query);
        var (closes, next) = query.PartOf((await closings.ListAsync(aborted)).Closes);
        return Document.Of(new CloseList(closes), [MonthClose.Table(closes)], [], query).Before(next);
    }

    private static async Task<IResult> CloseAsync(Query query, ClaimsPrincipal user, Closings closings, HttpContext context)
    {
        var close = await closings.CloseAsync(query.Text(Month)!, user.Identity!.Name!, query, context.RequestAborted);
        context.Response.StatusCode = StatusCodes.Status201Created;
        context.Response.Headers.Location = $"{context.Request.Path.ToUriComponent()}{Query.Empty.With(Name.Name, close.Name)}";
        return Document.Of(close);
    }

    private static Task<Document> ReportAsync(Query query, Closings closings, CancellationToken aborted)
    {
        var format = ReportFormat.Named(query.Text(ReportForm));
        return closings.ReportAsync(query, report => Document.Written(format.MediaType, stream => format.Write(report, stream)), aborted);
    }
}
