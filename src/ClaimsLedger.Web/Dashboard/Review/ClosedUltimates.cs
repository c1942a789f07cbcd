using System.Text.Json.Nodes;
using ClaimsLedger.Reserving;
using ClaimsLedger.Store;

namespace ClaimsLedger.Web;

internal static class ClosedUltimates
{
    /// <summary>
    /// One segment's ultimates by origin: as they were frozen, where the close holds them, and else valued again as it was.
    /// </summary>
    public static async Task<IReadOnlyDictionary<string, double>> ReadAsync(
        Ledger ledger, string name, string segment, CancellationToken cancellation)
    {
        var close = await ledger.Closes.GetAsync(name, cancellation);
        List<JsonNode> frozen = [.. close.Figures!.Items("segmentOrigins").Where(origin => (string?)origin["segment"] == segment)];
        if (frozen.Count > 0)
            return frozen.ToDictionary(origin => (string)origin["origin"]!, origin => (double)origin["ultimate"]!);

        var basis = close.Complete(Basis.Default);
        var selection = close.Complete(new Selection { Segment = segment });
        var book = await ledger.ReadBookAsync(selection, ReserveAnalysis.Instance.Prepare(basis), new KnownAt.Close(name), cancellation);
        return ReserveAnalysis.Reserve(book, basis, cancellation).Origins.ToDictionary(origin => origin.Origin!, origin => origin.Ultimate);
    }
}
