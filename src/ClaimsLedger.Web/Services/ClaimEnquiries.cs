using ClaimsLedger.Reserving;
using ClaimsLedger.Store;

namespace ClaimsLedger.Web;

/// <summary>One claim's document, as <c>claim</c> gives it.</summary>
internal sealed class ClaimEnquiries(Ledger ledger, Analyses analyses, CostlyWork work)
{
    public static IReadOnlyList<Parameter> Parameters { get; } =
        [Parameter.AsOf, Parameter.KnownAt, Parameter.Basis, Parameter.Format, .. ClaimEnquiry.Assumptions.Select(Parameter.Of)];

    /// <exception cref="Claims.RefusalException">There is no such claim, or a parameter is unknown or not valid.</exception>
    public Task<ClaimReport> RunAsync(string claimId, Query query, CancellationToken cancellation) =>
        RunAsync(claimId, query, report => report, cancellation);

    public Task<Document> DocumentAsync(string claimId, Query query, CancellationToken cancellation) =>
        RunAsync(claimId, query, report => Document.Of(report, query), cancellation);

    private async Task<T> RunAsync<T>(string claimId, Query query, Func<ClaimReport, T> finish, CancellationToken cancellation)
    {
        query.RefuseAllBut(Parameters);
        var (selection, basis) = await analyses.ReadAsync(query, ClaimEnquiry.Assumptions, cancellation);
        return await work.RunAsync(
            async token => finish(await ledger.EnquireAsync(claimId, selection.AsOf, basis, query.KnownAt, token)), cancellation);
    }
}
