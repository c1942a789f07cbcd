using System.Runtime.CompilerServices;
using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;

namespace ClaimsLedger.Files;

/// <summary>
/// One pass over the files' claims beside what a ledger holds of them. It gives the events to store, or refuses at its end.
/// </summary>
internal sealed class LedgerComparison(ClaimFiles files, IImportTarget ledger, Overlap overlap)
{
    private readonly RestatedClaims restated = new();
    private readonly RestatedClaims redescribed = new();
    private readonly OpeningExtracts openings = new(files.Files);

    // What a file that brings nothing else says anew of its claims, perhaps only because more of its columns are now known.
    private readonly List<OfferedEvent> descriptions = [];

    // Events that take the mark off opening balances, should transactions explain most of them.
    private readonly List<OfferedEvent> unmarking = [];
    private long stillOpening;
    private bool descriptionsOnlyAddCurrency = true;

    public Findings Findings { get; } = new();

    public bool BringsNews { get; private set; }

    public List<Note> Notes { get; } = [];

    /// <param name="onKnownClaim">Takes the number of each claim that the ledger has, with all the events that it would then have.</param>
    /// <exception cref="RefusalException">The files restate the ledger, and are not meant to.</exception>
    public async IAsyncEnumerable<OfferedEvent> OffersAsync(
        Action<int, IEnumerable<ClaimEvent>, List<OfferedEvent>> onKnownClaim, [EnumeratorCancellation] CancellationToken cancellation)
    {
        await openings.LearnAsync(ledger, cancellation);
        var (assembler, ids) = (files.NewAssembler(Findings, openings, overlap), files.Stage.ClaimIds);
        var draft = assembler.Draft;
        for (var batch = 0; batch < files.Stage.BatchCount; batch++)
        {
            var claims = assembler.Load(batch).ToList();
            var stored = await ledger.EventsOfAsync(claims.ConvertAll(claim => ids[claim]), cancellation);
            foreach (var claim in claims)
            {
                assembler.Assemble(claim, stored[ids[claim]]);
                if (draft.Stored.Count > 0)
                {
                    UnmarkOutdatedOpenings(draft);
                    onKnownClaim(claim, draft.Stored, draft.Offered);
                    Compare(draft);
                }
                else
                {
                    BringsNews |= draft.Offered.Count > 0;
                }

                foreach (var offer in draft.Offered)
                    yield return offer;
            }
        }

        files.RequireNoBadRows();
        RequireMeant();
        await foreach (var offer in OfAbsentClaimsAsync(draft, cancellation))
            yield return offer;
        foreach (var offer in descriptions.Concat(Findings.Count(Finding.OpeningExplained) > stillOpening ? unmarking : []))
            yield return offer;
    }

    // Release 0.1.0 left a claim open if its first row closed it with nothing paid.
    private static bool OnlyClosesAsNil(ClaimDraft draft, List<OfferedEvent> fresh) =>
        fresh is [{ Event: (Settled or Voided) and var closing }]
        && !draft.Stored.Exists(e => e.Kind.MovesClaim())
        && draft.Stored.Exists(e => e is Reported && e.Date == closing.Date);

    private void Compare(ClaimDraft draft)
    {
        var storedIds = draft.Stored.Select(e => (e.Source, e.EventId)).ToHashSet();
        var fresh = draft.Offered.FindAll(offer => !storedIds.Contains((offer.Event.Source, offer.Event.EventId)));
        if (draft.Restating is var (file, isSure, read))
            restated.Add(file, draft.ClaimId, ClaimFold.Fold(draft.Stored), read ?? ClaimFold.Fold(draft.Known), isSure);
        if (fresh.Count == 0)
            return;

        var from = files.FileOf(fresh[0]);
        var wasImported = fresh.Count < draft.Offered.Count || (from.Shape == FileShape.Snapshots && !draft.IsNewExtract);
        var mayBeReadAnew = from.Layout?.IsInferred == true || (from.Shape == FileShape.Transactions && OnlyClosesAsNil(draft, fresh));
        if (overlap != Overlap.Refuse || !mayBeReadAnew || !wasImported || draft.IsNewExtract
            || fresh.Exists(offer => Rereading.IsMoney(offer.Event)))
        {
            BringsNews = true;
            return;
        }

        var (held, described) = (ClaimFold.Fold(draft.Stored), ClaimFold.Fold(draft.Known));
        descriptionsOnlyAddCurrency &= held is { Currency: null } && described is not null
            && (held.Segment, held.LossDate, held.Hold) == (described.Segment, described.LossDate, described.Hold)
            && held.States.SequenceEqual(described.States);
        redescribed.Add(from, draft.ClaimId, held, described, isSure: true);
        descriptions.AddRange(fresh);
        draft.Offered.RemoveAll(fresh.Contains);
    }

    private void RequireMeant()
    {
        // A payment on a day that already has one is no restatement by itself, but it is in a file that overlaps, or is mostly such.
        var isLikely = Findings.Count(Finding.MoneyRepeats) > 0
            || 2 * Findings.Count(Finding.DayClashes) >= Findings.Count(Finding.DayOfPast);
        if (restated.File is { } file && overlap == Overlap.Restate)
            Notes.Add(new(NoteCode.Restated, $"{file.Input.Name} restates {restated.Difference}. The old events are retracted."));
        else if (restated.File is not null && (restated.IsSure || isLikely))
            throw restated.Refusal();

        if (BringsNews || redescribed.File is null)
            return;
        if (!descriptionsOnlyAddCurrency || files.Stage.Codec.Currencies.Count > 1)
            throw redescribed.Refusal();
        descriptions.Clear();
        Notes.Add(
            new(NoteCode.KeptWhole, $"{redescribed.File.Input.Name}: the ledger has these claims without a currency. --restate adds it."));
    }

    private void UnmarkOutdatedOpenings(ClaimDraft draft)
    {
        if (!draft.Stored.Exists(e => e.IsOpening) || ClaimFold.Fold(draft.Known) is not { } claim)
            return;
        Unmark(draft, e => openings.Outdates(e, claim.Segment));
        if (files.Files.All(file => file.Shape == FileShape.Snapshots))
            return;

        var start = draft.Offered.Count;
        var marked = Unmark(draft, e => e.IsOpening && Snapshot.StampOf(e) is not null && files.Files.Any(file => file.Source == e.Source));
        stillOpening += marked.Exists(e => e is not CaseEstimateChanged) ? 1 : 0;
        unmarking.AddRange(draft.TakeBack(start));
    }

    private List<ClaimEvent> Unmark(ClaimDraft draft, Predicate<ClaimEvent> isOutdated)
    {
        var (file, outdated) = (files.Files[0], ClaimDraft.Standing(draft.Known).FindAll(isOutdated));
        foreach (var e in outdated)
        {
            var stamp = Snapshot.StampOf(e)!.Value;
            var retraction = draft.NewEvent(EventKind.Retracted, stamp, e.Source) with { Retracts = e.EventId };
            var prefix = e.EventId[..(e.EventId.LastIndexOf('-') + 1)];
            draft.TryOfferAsNew(file, new ClaimRow { File = file.Index }, prefix, retraction, EventFields.Of(e) with { Opening = null });
        }

        return outdated;
    }

    private async IAsyncEnumerable<OfferedEvent> OfAbsentClaimsAsync(
        ClaimDraft draft, [EnumeratorCancellation] CancellationToken cancellation)
    {
        var (date, newest) = ClaimAssembler.NewestSnapshot(files.Files);
        if (newest is null && Findings.Count(Finding.OpeningExplained) == 0)
            yield break;

        var source = (newest ?? files.Files[0]).Source;
        var absent = ledger.ClaimIdsAsync(source, cancellation).Where(claimId => !files.Stage.ClaimIds.Has(claimId));
        await foreach (var claimIds in absent.Chunk(RowStage.ClaimsInBatch))
        {
            foreach (var events in await ledger.EventsOfAsync(claimIds, cancellation))
            {
                draft.Start(events.Key, events);
                if (newest is not null && events.Any(e => e.Source == source && Snapshot.StampOf(e) < date))
                    ClaimAssembler.FindDroppedOut(draft, newest);
                UnmarkOutdatedOpenings(draft);
                foreach (var offer in draft.Offered)
                    yield return offer;
            }
        }
    }
}
