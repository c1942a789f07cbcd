using System.Runtime.ExceptionServices;
using ClaimsLedger.Claims;

namespace ClaimsLedger.Files;

/// <summary>Takes a claim's history and, for the length of the call, its events. A second call for the same claim replaces the first.</summary>
internal delegate void ClaimFolded(int claim, ClaimHistory? history, IReadOnlyList<ClaimEvent> events);

/// <summary>Folds staged files as an empty ledger would hold them: the first event with an identity stands, and a repeat adds nothing.</summary>
/// <param name="refused">Events that a ledger has turned down, and that are to be left out.</param>
internal sealed class FileFold(ClaimFiles files, Findings findings, HashSet<(long Tag, string EventId)>? refused = null)
{
    // With one file and no ids of its own, nothing can repeat, and a derived id could only settle a tie or be shown.
    private readonly bool mayLeaveIds = files.Files is [{ Shape: FileShape.Events, Profile.HasEventIds: false }] && refused is null;

    public long Offered { get; private set; }

    public long Duplicates { get; private set; }

    /// <summary>Events that reuse an earlier one's identity.</summary>
    public long Conflicts { get; private set; }

    /// <summary>A claim whose events will be shown, and so need their ids.</summary>
    public string? ShownClaim { get; init; }

    public void Run(ClaimFolded folded, IProgress<double>? progress, CancellationToken cancellation)
    {
        var (next, count) = (-1, files.Stage.BatchCount);
        var faults = new ExceptionDispatchInfo?[count];
        var ids = new RepeatedIds[Math.Clamp(count, 1, Environment.ProcessorCount)];
        var offered = new long[ids.Length];
        Parallel.For(0, ids.Length, worker =>
        {
            var assembler = files.NewAssembler(findings);
            ids[worker] = new RepeatedIds();
            while (Interlocked.Increment(ref next) is var batch && batch < count)
            {
                try
                {
                    cancellation.ThrowIfCancellationRequested();
                    offered[worker] += FoldBatch(assembler, batch, ids[worker], folded);
                    progress?.Report((double)batch / count);
                }
                catch (Exception e) when (e is RefusalException or OperationCanceledException)
                {
                    (faults[batch], next) = (ExceptionDispatchInfo.Capture(e), count);
                }
            }
        });

        // Batches are taken in order, so the first fault is the same on any number of threads.
        Array.Find(faults, fault => fault is not null)?.Throw();
        Offered = offered.Sum();
        SettleRepeats(RepeatedIds.SuspectClaims(ids), folded, cancellation);
    }

    private static bool IsStrictlyOrdered(List<ClaimEvent> events)
    {
        for (var i = 0; i < events.Count; i++)
        {
            if (events[i] is Retracted || (i > 0 && EventOrder.Compare(events[i - 1], events[i]) >= 0))
                return false;
        }

        return true;
    }

    private long FoldBatch(ClaimAssembler assembler, int batch, RepeatedIds ids, ClaimFolded folded)
    {
        var (draft, events, offered) = (assembler.Draft, new List<ClaimEvent>(), 0L);
        foreach (var claim in assembler.Load(batch))
        {
            assembler.Assemble(claim, stored: null, derivesIds: !mayLeaveIds);
            Collect(draft, events);
            offered += events.Count;
            var history = mayLeaveIds && !IsStrictlyOrdered(events) ? null : ClaimFold.Fold(events);
            if (mayLeaveIds && (history is not { Anomalies: [] } || draft.ClaimId == ShownClaim))
            {
                draft.DeriveIds(0);
                Collect(draft, events);
                history = ClaimFold.Fold(events);
            }
            else if (!mayLeaveIds)
            {
                foreach (var e in events)
                    ids.Add(e, claim);
            }

            folded(claim, history, events);
        }

        return offered;
    }

    private bool IsRefused(OfferedEvent offer) => refused?.Contains((offer.Tag, offer.Event.EventId)) == true;

    private void Collect(ClaimDraft draft, List<ClaimEvent> events)
    {
        events.Clear();
        foreach (var offer in draft.Offered)
        {
            if (!IsRefused(offer))
                events.Add(offer.Event);
        }
    }

    private void SettleRepeats(SortedSet<int> suspects, ClaimFolded folded, CancellationToken cancellation)
    {
        var assembler = files.NewAssembler(new Findings());
        var firsts = new Dictionary<(string Source, string EventId), OfferedEvent>();
        foreach (var batch in suspects.GroupBy(claim => claim / RowStage.ClaimsInBatch))
        {
            cancellation.ThrowIfCancellationRequested();
            assembler.Load(batch.Key);
            foreach (var claim in batch)
            {
                assembler.Assemble(claim, stored: null);
                var kept = new List<ClaimEvent>();
                foreach (var offer in assembler.Draft.Offered.Where(offer => !IsRefused(offer)))
                {
                    var identity = (offer.Event.Source, offer.Event.EventId);
                    if (firsts.TryAdd(identity, offer))
                        kept.Add(offer.Event);
                    else
                        PutAside(offer, firsts[identity]);
                }

                folded(claim, ClaimFold.Fold(kept), kept);
            }
        }
    }

    private void PutAside(OfferedEvent offer, OfferedEvent first)
    {
        if (first.Event.IsRepeatedBy(offer.Event))
        {
            Duplicates++;
            return;
        }

        Conflicts++;
        files.Reject(offer.Tag, Rejection.Conflict(first.Event, offer.Event));
    }
}
