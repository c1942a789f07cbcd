using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;
using ClaimsLedger.Store;

namespace ClaimsLedger.Web;

/// <summary>The API's documents, from the services behind its routes, with the parameters that a client would send.</summary>
internal sealed class Figures(LiveReserves live, LiveBooks books, CostlyWork work, Analyses analyses, Closings closings)
{
    /// <summary>Null until the first has been calculated.</summary>
    public LiveReserve? Live => live.Current;

    /// <summary>The part of the live basis that says what is measured.</summary>
    public Basis ViewOfLiveBasis => Live?.Basis.Only(ViewAssumptions.All) ?? Basis.Default;

    /// <summary>A close has a basis of its own. Everything else is shown on the live one.</summary>
    public static Query OnLiveBasis(Query query) =>
        query.KnownAt is KnownAt.Close ? query : query.With(Parameter.Basis.Name, "live");

    /// <summary>Stops both clocks where they stood for a result, so that another can be set against it while events arrive.</summary>
    public static Query AtMomentOf(AnalysisResult result, Query query)
    {
        var known = new KnownAt.Position(result.Position!.Value) { PremiumVersion = result.PremiumVersion };
        return query.With(Parameter.KnownAt.Name, known.ToText()).With(Parameter.AsOf.Name, result.AsOf!.Value.ToIso());
    }

    /// <summary>For a page that chooses its own assumptions, but must measure what the other pages do.</summary>
    public Query InLiveView(Query query) =>
        query.KnownAt is KnownAt.Close || !ViewOfLiveBasis.Names.Any()
            ? query
            : query.With(Parameter.Basis.Name, ViewOfLiveBasis.ToString());

    public async Task<ReserveResult> ReserveAsync(Place place, CancellationToken cancellation) => place.ShowsLiveReserve
        ? (ReserveResult)(await live.ReadAsync(new LiveView(place.Segment, place.Currency), minPosition: 0, cancellation)).Result
        : await ReserveAsync(OnLiveBasis(place.Scope), cancellation);

    public Task<ReserveResult> ReserveAsync(Query query, CancellationToken cancellation) =>
        RunAsync<ReserveResult>(ReserveAnalysis.Instance, query, cancellation);

    public async Task<T> RunAsync<T>(Analysis analysis, Query query, CancellationToken cancellation)
        where T : AnalysisResult => (T)await analyses.RunAsync(analysis, query, cancellation);

    /// <summary>A basis with its judgements at the ages that a page shows, so that more can be added to them.</summary>
    public async Task<Basis> AtAgesOfAsync(Basis basis, Place place, CancellationToken cancellation)
    {
        var selection = place.Scope.Selection with { Segment = null };
        if ((selection.AsOf ?? Live?.AsOf) is not { } asOf || !CarriedBasis.IsOfAnotherMonth(basis, asOf))
            return basis;

        var view = ClaimView.From(basis);
        return await work.RunAsync(
            async token =>
            {
                var book = await books.ReadAsync(selection, DataNeeds.MovementsOnly.In(view), knownAt: null, token);
                return CarriedBasis.To(book.Through(view).InUnits(basis).Segments, basis).Basis;
            },
            cancellation);
    }

    public async Task<IReadOnlyList<MonthClose>> ClosesAsync(CancellationToken cancellation) =>
        (await closings.ListAsync(cancellation)).Closes;
}
