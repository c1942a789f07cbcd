using System.Runtime.ExceptionServices;
using ClaimsLedger.Claims;

namespace ClaimsLedger.Files;

/// <summary>
/// Folds staged files as an empty ledger would hold them: the first event with an identity stands, and a repeat adds
/// nothing.
/// </summary>
/// <param name="refused">Events that a ledger has turned down, and that are to be left out.</param>
internal sealed class FileFold(ClaimFiles files, Findings findings, HashSet<(long Tag, string EventId)>? refused = null)
{
    // With one file and no ids of its own, nothing can repeat, and a derived id could only settle a tie or be shown.
    private readonly bool mayLeaveIds = files.Files is [{ Shape: FileShape.Events, Profile.HasEventIds: false }] && refused is null;
    private readonly Lock gate = new();
    private readonly SortedSet<int> suspects = [];
    private HashSet<ulong> repeatedIds = [];
    private long accepted;

    /// <summary>A claim whose events will be shown, and so need their ids.</summary>
    public string? ShownClaim { get; init; }

    public long Accepted => accepted;

    public ClaimCounts Counts { get; private set; }

    public long Duplicates { get; private set; }

    /// <returns>Sinks that between them have had every claim once. Others may have been made and given up.</returns>
    public IReadOnlyList<T> Run<T>(Func<T> newSink, IProgress<double>? progress, CancellationToken cancellation)
        where T : IClaimSink
    {
        var workers = FoldInParallel(newSink, findings, progress, cancellation);
        repeatedIds = RepeatedIds.Among([.. workers.Select(worker => worker.Ids)]);
        if (repeatedIds.Count > 0)
        {
            // Which of two events stands depends on their order, so their claims are folded apart from the rest, one by one.
            (accepted, Counts) = (0, default);
            workers = FoldInParallel(newSink, new Findings(), progress, cancellation);
            FoldSuspects(workers[0].Sink, cancellation);
        }

        return [.. workers.Select(worker => worker.Sink)];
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

    private (T Sink, RepeatedIds Ids)[] FoldInParallel<T>(
        Func<T> newSink, Findings found, IProgress<double>? progress, CancellationToken cancellation)
        where T : IClaimSink
    {
        var (next, count) = (-1, files.Stage.BatchCount);
        var faults = new ExceptionDispatchInfo?[count];
        var workers = new (T Sink, RepeatedIds Ids)[Math.Clamp(count, 1, Environment.ProcessorCount)];
        Parallel.For(0, workers.Length, worker =>
        {
            var assembler = files.NewAssembler(found);
            var (sink, ids) = (newSink(), new RepeatedIds());
            workers[worker] = (sink, ids);
            for (var batch = Interlocked.Increment(ref next); batch < count; batch = Interlocked.Increment(ref next))
            {
                try
                {
                    cancellation.ThrowIfCancellationRequested();
                    Interlocked.Add(ref accepted, FoldBatch(assembler, batch, sink, ids));
                    progress?.Report((double)batch / count);
                }
                catch (Exception e)
                {
                    (faults[batch], next) = (ExceptionDispatchInfo.Capture(e), count);
                }
            }
        });

        // Batches are taken in order, so the first fault is the same on any number of threads.
        Array.Find(faults, fault => fault is not null)?.Throw();
        return workers;
    }

    private long FoldBatch(ClaimAssembler assembler, int batch, IClaimSink sink, RepeatedIds ids)
    {
        var (draft, events, count, counts) = (assembler.Draft, new List<ClaimEvent>(), 0L, default(ClaimCounts));
        foreach (var claim in assembler.Load(batch))
        {
            assembler.Assemble(claim, stored: null, derivesIds: !mayLeaveIds);
            Collect(draft, events);
            if (repeatedIds.Count > 0 && events.Exists(MayRepeat))
            {
                lock (gate)
                    suspects.Add(claim);
                continue;
            }

            var history = mayLeaveIds && !IsStrictlyOrdered(events) ? null : ClaimFold.Fold(events);
            if (!mayLeaveIds)
            {
                foreach (var e in events)
                    ids.Add(e);
            }
            else if (history is not { Anomalies: [] } || draft.ClaimId == ShownClaim)
            {
                draft.DeriveIds(0);
                Collect(draft, events);
                history = ClaimFold.Fold(events);
            }

            count += events.Count;
            counts += ClaimCounts.Of(history);
            sink.Add(claim, history, events);
        }

        lock (gate)
            Counts += counts;

        return count;
    }

    private bool MayRepeat(ClaimEvent e) => repeatedIds.Contains(RepeatedIds.HashOf(e));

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

    private void FoldSuspects(IClaimSink sink, CancellationToken cancellation)
    {
        var assembler = files.NewAssembler(new Findings());
        var firsts = new Dictionary<(string Source, string EventId), ClaimEvent>();
        foreach (var batch in suspects.GroupBy(claim => claim / RowStage.ClaimsInBatch))
        {
            cancellation.ThrowIfCancellationRequested();
            assembler.Load(batch.Key);
            foreach (var claim in batch)
            {
                assembler.Assemble(claim, stored: null);
                var kept = new List<ClaimEvent>();
                foreach (var (e, tag) in assembler.Draft.Offered.Where(offer => !IsRefused(offer)))
                {
                    if (firsts.TryAdd((e.Source, e.EventId), e))
                        kept.Add(e);
                    else if (firsts[(e.Source, e.EventId)] is var first && !first.IsRepeatedBy(e))
                        files.Reject(tag, Rejection.Conflict(first, e));
                    else
                        Duplicates++;
                }

                accepted += kept.Count;
                var history = ClaimFold.Fold(kept);
                Counts += ClaimCounts.Of(history);
                sink.Add(claim, history, kept);
            }
        }
    }
}
