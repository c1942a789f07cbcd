using System.Runtime.CompilerServices;
using ClaimsLedger.Claims;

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

    private FileImport(ClaimFiles files) => (this.files, alone) = (files, new ClaimEnd?[files.Stage.ClaimIds.Count]);

    /// <exception cref="RefusalException">There is a bad row that is not to be skipped, or the amounts' meaning is in doubt.</exception>
    public static FileImport Check(ClaimFiles files, IProgress<double>? progress = null, CancellationToken cancellation = default)
    {
        var import = new FileImport(files);
        var fold = new FileFold(files, import.findings);
        fold.Run(import.KeepEnds, progress, cancellation);
        files.RequireSound(import.findings);
        import.counts = new ImportCounts(fold.Accepted, fold.Duplicates, Position: 0);
        return import;
    }

    /// <summary>The dry run's report where there is no ledger yet.</summary>
    public ImportReport WithoutLedger() => Report(dryRun: true);

    /// <summary>Stores what is new, or in a dry run finds what would be.</summary>
    /// <exception cref="RefusalException">A row does not fit what the ledger has, and is not to be skipped. Nothing was stored.</exception>
    public async Task<ImportReport> StoreAsync(
        IImportTarget ledger, bool dryRun, IProgress<double>? progress = null, CancellationToken cancellation = default)
    {
        var request = new StoreRequest(files.SkipsBadRows, dryRun, Refuse, progress);
        counts = await ledger.StoreAsync(OffersAsync(ledger, cancellation), request, cancellation);
        files.RequireNoBadRows();

        // The totals were taken before the ledger had turned those events down.
        if (refused.Count > 0)
        {
            var found = findings;
            new FileFold(files, new Findings(), refused).Run(KeepEnds, progress: null, cancellation);
            await OffersAsync(ledger, cancellation).LongCountAsync(cancellation);
            findings = found;
        }

        return Report(dryRun);
    }

    private KeptByClaim<ClaimEnd?> KeepEnds() => new(alone, ClaimEnd.Of);

    private void Refuse(OfferedEvent offer, Rejection rejection)
    {
        refused.Add((offer.Tag, offer.Event.EventId));
        files.Reject(offer.Tag, rejection);
    }

    private async IAsyncEnumerable<OfferedEvent> OffersAsync(IImportTarget ledger, [EnumeratorCancellation] CancellationToken cancellation)
    {
        (findings, inLedger) = (new Findings(), null);
        var (assembler, ids) = (files.NewAssembler(findings), files.Stage.ClaimIds);
        for (var batch = 0; batch < files.Stage.BatchCount; batch++)
        {
            var claims = assembler.Load(batch).ToList();
            var stored = await ledger.EventsOfAsync(claims.ConvertAll(claim => ids[claim]), cancellation);
            foreach (var claim in claims)
            {
                assembler.Assemble(claim, stored[ids[claim]]);
                var offers = assembler.Draft.Offered;
                if (stored.Contains(ids[claim]) && alone[claim] is not null)
                {
                    var taken = offers.Where(offer => !refused.Contains((offer.Tag, offer.Event.EventId))).Select(offer => offer.Event);
                    (inLedger ??= [.. alone])[claim] = ClaimEnd.Of(
                        ClaimFold.Fold(stored[ids[claim]].Concat(taken).DistinctBy(e => (e.Source, e.EventId))));
                }

                foreach (var offer in offers)
                    yield return offer;
            }
        }

        files.RequireNoBadRows();
        await FindDroppedOutAsync(ledger, assembler.Draft, cancellation);
    }

    private async Task FindDroppedOutAsync(IImportTarget ledger, ClaimDraft draft, CancellationToken cancellation)
    {
        if (ClaimAssembler.NewestSnapshot(files.Files) is not (var date, { } file))
            return;
        var absent = ledger.ClaimIdsAsync(file.Source, cancellation).Where(claimId => !files.Stage.Has(claimId));
        await foreach (var claimIds in absent.Chunk(RowStage.ClaimsInBatch))
        {
            foreach (var events in await ledger.EventsOfAsync(claimIds, cancellation))
            {
                if (!events.Any(e => e.Source == file.Source && Snapshot.StampOf(e) < date))
                    continue;
                draft.Start(events.Key, events);
                ClaimAssembler.FindDroppedOut(draft, file);
            }
        }
    }

    private ImportReport Report(bool dryRun)
    {
        var (totals, badRows) = (ControlTotals.Of(alone), files.BadRows);
        return new ImportReport
        {
            Accepted = counts.Accepted,
            Duplicates = counts.Duplicates,
            Rejected = badRows.Count,
            Rejections = [.. badRows.Take(ImportReport.ListedRejections)],
            Position = counts.Position,
            DryRun = dryRun,
            Totals = totals,
            LedgerTotals = inLedger is not null && ControlTotals.Of(inLedger) is var all && !all.SequenceEqual(totals) ? all : null,
            Anomalies = AnomalyCount.Of(inLedger ?? alone),
            Notes = [.. files.Notes(findings, withReadings: !dryRun)],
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
