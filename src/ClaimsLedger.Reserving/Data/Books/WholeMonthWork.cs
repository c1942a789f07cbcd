using System.Collections.Concurrent;
using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>
/// What has been worked out from a segment's whole months. A live book hands the same one to each portfolio of the segment until one
/// of those months changes, so an event that is dated in the running month costs no new fit.
/// </summary>
internal sealed class WholeMonthWork
{
    private readonly ConcurrentDictionary<(Type Kind, string Basis), object> done = [];

    /// <summary>Whether adding <paramref name="change"/> to a segment's sums changes anything that may be kept here.</summary>
    public static bool IsUndoneBy(StateSums change, YearMonth lastWhole)
    {
        var movesAWholeMonth = change.PageKeys.Any(key => key.Kind is PageKind.Steps or PageKind.Estimates && key.Month <= lastWhole);

        // A claim's standing on its day of loss moves with every event, but catastrophes are found in the counts alone.
        return movesAWholeMonth || change.LossDays(EventLimits.EarliestDate, lastWhole.LastDay, lastWhole)
            .AggregateBy(day => (day.Date, day.Balance.Reported), 0.0, (claims, day) => claims + day.Claims)
            .Any(day => day.Value != 0);
    }

    /// <param name="work">It may read the whole months' steps and estimates, and their counts by day of loss.</param>
    public T GetOrAdd<T>(Basis basis, Func<T> work)
        where T : class => (T)done.GetOrAdd((typeof(T), basis.ToString()), _ => work());
}
