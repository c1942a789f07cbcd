using System.Collections.Concurrent;
using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>
/// What has been worked out from a segment's whole months. A live book hands the same one to each portfolio of the segment until one
/// of those months changes, so an event that is dated in the running month costs no new fit.
/// </summary>
internal sealed class WholeMonthWork
{
    private readonly ConcurrentDictionary<(Type Kind, string Basis, HistoryStart? History), object> done = [];

    /// <summary>Whether adding <paramref name="change"/> to a segment's sums changes anything that may be kept here.</summary>
    public static bool IsUndoneBy(StateSums change, YearMonth lastWhole) =>
        change.PageKeys.Where(key => key.Month <= lastWhole).Any(key => key.Kind switch
        {
            PageKind.Balances => false,

            // A claim's standing on its day of loss moves with every event, but catastrophes are found in the counts alone.
            PageKind.LossDays => change.ClaimsReportedIn(key.Month).Claims.Any(claims => claims != 0),
            _ => true,
        });

    /// <param name="history">Where it starts in the running month, today's events can change what is known of it.</param>
    /// <param name="work">It may read the whole months' steps and estimates, and their counts by day of loss.</param>
    public T GetOrAdd<T>(Basis basis, HistoryStart? history, Func<T> work)
        where T : class => (T)done.GetOrAdd((typeof(T), basis.ToString(), history), _ => work());
}
