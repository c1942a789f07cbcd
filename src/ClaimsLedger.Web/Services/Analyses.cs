using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;
using ClaimsLedger.Store;

namespace ClaimsLedger.Web;

/// <summary>Runs an <see cref="Analysis"/> from a query's parameters, as the command line does from its options.</summary>
internal sealed class Analyses(Ledger ledger, LiveBooks books, BasisHistory history, CostlyWork work)
{
    /// <exception cref="RefusalException">A parameter is unknown or not valid, or the analysis cannot be done.</exception>
    /// <inheritdoc cref="CostlyWork.RunAsync"/>
    public Task<AnalysisResult> RunAsync(Analysis analysis, Query query, CancellationToken cancellation) =>
        RunAsync(analysis, query, result => result, cancellation);

    /// <summary>The result in the query's format. Writing a workbook is costly too.</summary>
    public Task<Document> DocumentAsync(Analysis analysis, Query query, CancellationToken cancellation) =>
        RunAsync(analysis, query, result => Document.Of(result, query), cancellation);

    /// <summary>The query's <c>basis</c>, with those of <paramref name="assumptions"/> that it gives laid over it.</summary>
    public async Task<Basis> BasisAsync(Query query, IEnumerable<Assumption> assumptions, CancellationToken cancellation) => query.Amend(
        query.Text(Parameter.Basis) switch
        {
            null => Basis.Default,
            "live" => (await work.LookUpAsync(history.CurrentAsync, cancellation)).ToBasis().AsStored(),
            var json => Basis.Parse(json),
        },
        assumptions);

    /// <summary>The query's selection and basis. Where it is known at a close, the close's stand wherever it is silent.</summary>
    public async Task<(Selection Selection, Basis Basis)> ReadAsync(
        Query query, IEnumerable<Assumption> assumptions, CancellationToken cancellation)
    {
        var (selection, basis) = (query.Selection, await BasisAsync(query, assumptions, cancellation));
        return query.KnownAt is KnownAt.Close close
            ? await work.LookUpAsync(token => ledger.Closes.CompleteAsync(close, selection, basis, token), cancellation)
            : (selection, basis);
    }

    private async Task<T> RunAsync<T>(Analysis analysis, Query query, Func<AnalysisResult, T> finish, CancellationToken cancellation)
    {
        // All that can be refused without data is refused before it queues.
        query.RefuseAllBut(Parameter.Of(analysis));
        query.Text(Parameter.Format);
        var (selection, basis) = await ReadAsync(query, analysis.Assumptions, cancellation);
        var (needs, knownAt, by) = (analysis.Prepare(basis, query.By), query.KnownAt, query.By);
        var minPosition = query.WholeNumber(Parameter.MinPosition);

        return await work.RunAsync(
            async token =>
            {
                // A book holds every write that had returned, so there is nothing to wait for.
                var book = await books.ReadAsync(selection, needs, knownAt, token);
                return book.Position < minPosition
                    ? throw new RefusalException(
                        RefusalCode.InvalidParameter, $"'minPosition' is {minPosition}, but the events end at {book.Position}.")
                    : finish(analysis.Run(book, basis, by, token));
            },
            cancellation);
    }
}
