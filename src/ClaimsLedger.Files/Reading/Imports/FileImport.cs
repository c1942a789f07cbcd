using System.Runtime.CompilerServices;
using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;

namespace ClaimsLedger.Files;

/// <summary>An import in two steps: the files are checked by themselves, which needs no ledger, and then stored.</summary>
public sealed class FileImport
{
    private const int FirstEventsShown = 12;

    private readonly ClaimFiles files;
    private readonly HashSet<(long Tag, string EventId)> refused = [];
    private readonly ClaimEnd?[] alone;
    private Findings findings = new();
    private ImportCounts counts = new(0, 0, 0);
    private ClaimEnd?[]? inLedger;
    private List<Doubt> doubts = [];
    private List<Note> ofLedger = [];

    private FileImport(ClaimFiles files) => (this.files, alone) = (files, new ClaimEnd?[files.Stage.ClaimIds.Count]);

    /// <exception cref="RefusalException">There is a bad row that is not to be skipped, or the amounts' meaning is in doubt.</exception>
    public static FileImport Check(ClaimFiles files, IProgress<double>? progress = null, CancellationToken cancellation = default)
    {
        var import = new FileImport(files);
        var fold = new FileFold(files, import.findings);
        fold.Run(import.KeepEnds, progress, cancellation);
        files.RequireSound(import.findings);
        import.doubts = [.. Reconciliation.Of(files.Files, import.findings)];
        import.counts = new ImportCounts(fold.Accepted, fold.Duplicates, Position: 0);
        return import;
    }

    /// <summary>Refuses files that only a ledger which already has them could excuse, before one is created for them.</summary>
    /// <exception cref="RefusalException">There is a reason to doubt the files' totals.</exception>
    public void RequireNoDoubts() => files.RequireNone([.. doubts, .. DoubtsOfTotals()]);

    /// <summary>The dry run's report where there is no ledger yet.</summary>
    /// <inheritdoc cref="RequireNoDoubts" path="/exception"/>
    public ImportReport WithoutLedger()
    {
        RequireNoDoubts();
        return Report(dryRun: true);
    }

    /// <summary>Stores what is new, or in a dry run finds what would be.</summary>
    /// <exception cref="RefusalException">A row does not fit what the ledger has, and is not to be skipped. Nothing was stored.</exception>
    public Task<ImportReport> StoreAsync(
        IImportTarget ledger, bool dryRun, IProgress<double>? progress = null, CancellationToken cancellation = default) =>
        StoreAsync(ledger, dryRun, Overlap.Refuse, progress, cancellation);

    /// <inheritdoc cref="StoreAsync(IImportTarget, bool, IProgress{double}?, CancellationToken)"/>
    public async Task<ImportReport> StoreAsync(
        IImportTarget ledger, bool dryRun, Overlap overlap, IProgress<double>? progress, CancellationToken cancellation)
    {
        var request = new StoreRequest(files.SkipsBadRows, dryRun, Refuse, progress);
        counts = await ledger.StoreAsync(OffersAsync(ledger, overlap, cancellation), request, cancellation);
        files.RequireNoBadRows();

        // The totals were taken before the ledger had turned those events down.
        if (refused.Count > 0)
        {
            var (found, noted) = (findings, ofLedger);
            new FileFold(files, new Findings(), refused).Run(KeepEnds, progress: null, cancellation);
            await OffersAsync(ledger, Overlap.Append, cancellation).LongCountAsync(cancellation);
            (findings, ofLedger) = (found, noted);
        }

        return Report(dryRun);
    }

    private IEnumerable<Doubt> DoubtsOfTotals()
    {
        var totals = (inLedger ?? alone).OfType<ClaimEnd>()
            .Aggregate(default(ClaimCounts), (sum, end) => sum + ClaimCounts.Of(end.Hold, end.State));
        return Reconciliation.OfTotals(files.Files, totals, mayBeCompleted: true);
    }

    private KeptByClaim<ClaimEnd?> KeepEnds() => new(alone, ClaimEnd.Of);

    private void Refuse(OfferedEvent offer, Rejection rejection)
    {
        refused.Add((offer.Tag, offer.Event.EventId));
        files.Reject(offer.Tag, rejection);
    }

    private async IAsyncEnumerable<OfferedEvent> OffersAsync(
        IImportTarget ledger, Overlap overlap, [EnumeratorCancellation] CancellationToken cancellation)
    {
        var comparison = new LedgerComparison(files, ledger, overlap);
        (findings, inLedger) = (comparison.Findings, null);
        await foreach (var offer in comparison.OffersAsync(KeepEndInLedger, cancellation))
            yield return offer;

        // A file that was imported before this doubt could be raised is still known as a repeat.
        List<Doubt> all = [.. Reconciliation.Of(files.Files, findings), .. DoubtsOfTotals()];
        if (comparison.BringsNews)
            files.RequireNone(all);
        ofLedger = [.. comparison.Notes, .. all.Select(doubt => doubt.AsNote())];
    }

    private void KeepEndInLedger(int claim, IEnumerable<ClaimEvent> stored, List<OfferedEvent> offers)
    {
        if (alone[claim] is null)
            return;
        var taken = offers.Where(offer => !refused.Contains((offer.Tag, offer.Event.EventId))).Select(offer => offer.Event);
        (inLedger ??= [.. alone])[claim] = ClaimEnd.Of(ClaimFold.Fold(stored.Concat(taken).DistinctBy(e => (e.Source, e.EventId))));
    }

    private ImportReport Report(bool dryRun)
    {
        var (totals, badRows) = (ControlTotals.Of(alone), files.BadRows);
        var withLedger = inLedger is null ? totals : ControlTotals.Of(inLedger);
        return new ImportReport
        {
            Accepted = counts.Accepted,
            Duplicates = counts.Duplicates,
            RepeatedRows = findings.Count(Finding.RepeatedRow),
            Rejected = badRows.Count,
            Rejections = [.. badRows.Take(ImportReport.ListedRejections)],
            Position = counts.Position,
            DryRun = dryRun,
            Totals = totals,
            LedgerTotals = withLedger.SequenceEqual(totals) ? null : withLedger,
            Anomalies = AnomalyCount.Of(inLedger ?? alone),
            Notes = [.. files.Notes(findings, withReadings: !dryRun), .. ofLedger],
            Files = [.. files.Files.Select(FileReading.Of)],
            FirstEvents = dryRun ? [.. FirstEvents().Take(FirstEventsShown)] : [],
        };
    }

    private IEnumerable<ClaimEvent> FirstEvents()
    {
        var assembler = files.NewAssembler(new Findings());
        foreach (var claim in files.Stage.BatchCount == 0 ? [] : assembler.Load(0))
        {
            assembler.Assemble(claim, stored: null);
            foreach (var offer in assembler.Draft.Offered)
                yield return offer.Event;
        }
    }
}
