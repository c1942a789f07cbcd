using System.Text.Json;
using ClaimsLedger.Files;
using ClaimsLedger.Reserving;
using ClaimsLedger.Store;

namespace ClaimsLedger.Web;

/// <summary>Lists and imports premium from a query's parameters, as the command line does from its options.</summary>
internal sealed class Premiums(Ledger ledger, LiveReserves reserves, CostlyWork work)
{
    public const int MostBytes = 16 << 20;

    public static Parameter Superseded { get; } =
        new("superseded", "Also list the periods that later imports have replaced") { Kind = JsonValueKind.True };

    public static Parameter DryRun { get; } =
        new("dryRun", "Say what would be stored, and store nothing") { Kind = JsonValueKind.True };

    public static Parameter Reason { get; } = new("reason", "Why, for the record of changes");

    public static IReadOnlyList<Assumption> Calendar { get; } = [CommonAssumptions.Grain, CommonAssumptions.YearEnd];

    public Task<PremiumList> ListAsync(Query query, CancellationToken cancellation) =>
        work.LookUpAsync(
            token => ledger.Premium.ListAsync(query.Selection, query.KnownAt, query.Switch(Superseded) ?? false, token), cancellation);

    /// <summary>Returns when this node's live reserve has the premium, unless that takes longer than a reader would wait.</summary>
    public async Task<PremiumImport> ImportAsync(
        byte[] content, string name, string importedBy, Query query, CancellationToken cancellation)
    {
        var import = await work.RunAsync(ReadAndStoreAsync, cancellation);
        await reserves.FirstAsync(reserve => reserve.PremiumVersion >= import.Version, LiveReserves.Patience, cancellation);
        return import;

        async Task<PremiumImport> ReadAndStoreAsync(CancellationToken token)
        {
            using var stream = new MemoryStream(content);
            using var file = InputFile.From(stream, name);
            var whole = query.Selection with { Segment = query.Selection.Segment ?? await ledger.Premium.OnlySegmentAsync(token) };
            var notes = new List<Note>();
            var periods = PremiumFile.Read(file, new TriangleReading { Basis = query.Amend(Basis.Default, Calendar) }, whole, notes);
            var request = new PremiumRequest(periods, name, importedBy)
            {
                Reason = query.Text(Reason),
                DryRun = query.Switch(DryRun) ?? false,
                Notes = notes,
            };
            return await ledger.Premium.ImportAsync(request, token);
        }
    }
}
