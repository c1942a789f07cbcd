using ClaimsLedger.Reserving;
using ClaimsLedger.Store;
using Microsoft.Extensions.Caching.Memory;

namespace ClaimsLedger.Web;

/// <summary>
/// The newest result of each question that takes seconds, for all readers. It is the answer while the ledger and the day stay
/// the same, and after that it is something to show until the next is ready. A change of the live basis makes it a new question.
/// </summary>
internal sealed class KeptResults(Ledger ledger, LiveReserves live, CostlyWork work) : IDisposable
{
    private const int MostResults = 64;

    private readonly MemoryCache kept = new(new MemoryCacheOptions { SizeLimit = MostResults });

    public async Task<T> GetAsync<T>(CostlyQuestion question, CancellationToken cancellation)
        where T : AnalysisResult
    {
        var (key, moment) = (KeyOf(question), await work.LookUpAsync(token => ledger.ResolveAsync(knownAt: null, token), cancellation));
        var mark = await work.LookUpAsync(token => ledger.Events.MarkAsync(moment.Position, token), cancellation);
        if (kept.Get<Kept>(key) is { } last && (last.Moment, last.Mark) == (moment, mark))
            return (T)last.Result;
        var result = await question.AnswerAsync(cancellation);
        kept.Set(key, new Kept(moment, mark, result), new MemoryCacheEntryOptions { Size = 1, SlidingExpiration = TimeSpan.FromDays(1) });
        return (T)result;
    }

    /// <summary>The last result, however many events have come since.</summary>
    public T? Last<T>(CostlyQuestion question)
        where T : AnalysisResult => (T?)kept.Get<Kept>(KeyOf(question))?.Result;

    public void Dispose() => kept.Dispose();

    private (string, int?) KeyOf(CostlyQuestion question) => (question.Key, live.Current?.BasisVersion);

    private sealed record Kept(LedgerMoment Moment, LedgerMark Mark, AnalysisResult Result);
}
