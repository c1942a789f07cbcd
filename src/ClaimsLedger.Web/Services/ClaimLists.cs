using System.Globalization;
using System.Text.Json;
using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;
using ClaimsLedger.Store;

namespace ClaimsLedger.Web;

/// <summary>The ways from a figure or a scrap of an id to the claims themselves.</summary>
internal sealed class ClaimLists(Ledger ledger, ClaimSearch search, Analyses analyses, CostlyWork work)
{
    public static Parameter Search { get; } = new("search", "Any part of the claim's id");

    public static Parameter Status { get; } = new("status", "Only claims in this state") { Choices = ["open", "settled", "voided"] };

    public static Parameter Held { get; } = new("held", "Only claims that are held, or that are not") { Kind = JsonValueKind.True };

    public static Parameter Anomalous { get; } = new("anomalous", "Only claims with anomalies, or without") { Kind = JsonValueKind.True };

    /// <summary>In a list, <c>limit</c> is the size of a page.</summary>
    public static Parameter LayerLimit { get; } = Parameter.Of(ViewAssumptions.Limit) with { Name = "layerLimit" };

    public static IReadOnlyList<Parameter> SearchParameters { get; } =
        [Search, Parameter.Segment, Parameter.Currency, Status, Held, Anomalous, .. Paging.Parameters];

    public static IReadOnlyList<Parameter> CellParameters { get; } =
    [
        TriangleCell.Origin, TriangleCell.Age, .. Parameter.Selecting, Parameter.Basis,
        .. TriangleAnalysis.OfKnownCells.Except([ViewAssumptions.Limit]).Select(Parameter.Of), LayerLimit, .. Paging.Parameters,
    ];

    /// <summary>Claims in the order of their ids, as they stand after all their events.</summary>
    public async Task<Page<ClaimSummary>> SearchAsync(Query query, CancellationToken cancellation)
    {
        query.RefuseAllBut(SearchParameters);
        var filter = new ClaimFilter
        {
            Search = query.Text(Search),
            Segment = query.Text(Parameter.Segment),
            Currency = query.Text(Parameter.Currency),
            Status = query.Text(Status) is { } status ? Enum.Parse<ClaimStatus>(status, ignoreCase: true) : null,
            Held = query.Switch(Held),
            Anomalous = query.Switch(Anomalous),
        };
        var (after, size) = (query.Text(Paging.After), query.PageSize());
        var (claims, total) = await work.LookUpAsync(token => search.FindAsync(filter, after, size + 1, token), cancellation);
        return Paging.Of([.. claims.Select(claim => ClaimSummary.Of(claim))], size, total, claim => claim.ClaimId);
    }

    /// <summary>The claims behind a cell of the triangle that the same parameters give, largest first.</summary>
    public Task<CellClaims> BehindCellAsync(Query query, CancellationToken cancellation) =>
        BehindCellAsync(query, (int)(query.WholeNumber(Paging.After, max: int.MaxValue / 2) ?? 0), query.PageSize(), cancellation);

    /// <summary>All of them at one position. Page by page, a claim could move from one to another as events arrive.</summary>
    /// <exception cref="RefusalException">There are more than a download takes.</exception>
    public async Task<CellClaims> AllBehindCellAsync(Query query, CancellationToken cancellation)
    {
        var cell = await BehindCellAsync(query, skip: 0, Pages.MostRows, cancellation);
        Pages.RequireFewEnough(cell.Total);
        return cell;
    }

    private async Task<CellClaims> BehindCellAsync(Query query, int skip, int size, CancellationToken cancellation)
    {
        query.RefuseAllBut(CellParameters);
        var ofTriangle = query.With(ViewAssumptions.Limit.Name, query.Text(LayerLimit));
        var (selection, basis) = await analyses.ReadAsync(ofTriangle, TriangleAnalysis.OfKnownCells, cancellation);
        var view = TriangleAnalysis.Instance.Prepare(basis).View;
        var (cell, knownAt) = (new TriangleCell(query, basis), query.KnownAt);
        return await work.RunAsync(
            async token =>
            {
                var book = knownAt is null && view.Origins == OriginBasis.Accident
                    ? await search.OccurredInAsync(selection, cell.FirstOrigin, cell.LastOrigin, token)
                    : await ledger.ReadBookAsync(selection, DataNeeds.EveryClaim, knownAt, token);
                BookChecks.RequireKnown(basis.Only(ViewAssumptions.All), book.SourceSegments);
                var parts = cell.ClaimsIn(book.Through(view));
                return new CellClaims(
                    book.AsOf!.Value,
                    book.Position!.Value,
                    parts.Sum(part => part.Value),
                    [.. parts.Skip(skip).Take(size).Select(part => ClaimSummary.Of(part.Claim, part.Value))],
                    parts.Count,
                    skip + size < parts.Count ? (skip + size).ToString(CultureInfo.InvariantCulture) : null);
            },
            cancellation);
    }
}
