using System.Buffers;
using System.Globalization;
using ClaimsLedger.Claims;

namespace ClaimsLedger.Files;

/// <summary>
/// Compares what a claim's rows give with what the ledger holds from the same source for the same days. The same rows, read in another
/// way, give events with other ids, and would be counted beside the old ones.
/// </summary>
internal sealed class Rereading
{
    private const string RetractionPrefix = "restated-";
    private const char VersionMark = '~';
    private const int DerivedIdLength = 32;

    private static readonly SearchValues<char> HexDigits = SearchValues.Create("0123456789abcdef");

    private readonly ClaimDraft draft;
    private readonly ClaimFile file;
    private readonly ClaimRow[] rows;
    private readonly List<ClaimEvent> standing;
    private readonly List<OfferedEvent> repeats = [];
    private readonly List<OfferedEvent> fresh = [];
    private readonly List<ClaimEvent> unmatched;

    /// <param name="offers">What the rows give. They have been taken out of the draft.</param>
    public Rereading(ClaimDraft draft, ClaimFile file, ClaimRow[] rows, List<OfferedEvent> offers)
    {
        (this.draft, this.file, this.rows) = (draft, file, rows);
        standing = ClaimDraft.Standing(draft.Known);
        var byFirstId = standing.ToLookup(e => (e.Source, FirstId(e)));
        var known = draft.Known.ToLookup(e => (e.Source, e.EventId));
        var restated = draft.Known.OfType<Retracted>().Where(e => e.EventId.StartsWith(RetractionPrefix, StringComparison.Ordinal))
            .Select(e => (e.Source, e.Retracts)).ToHashSet();
        foreach (var offer in offers)
        {
            var (e, identity) = (offer.Event, (offer.Event.Source, offer.Event.EventId));
            var twin = byFirstId[identity].FirstOrDefault(other => other.IsRepeatedBy(e with { EventId = other.EventId }));
            var isHandled = known[identity].Any(other => other.IsRepeatedBy(e)) && !restated.Contains(identity);
            if (twin is not null || isHandled || !e.Kind.MovesClaim())
                repeats.Add(twin is null ? offer : offer with { Event = twin });
            else
                fresh.Add(offer);
        }

        var matched = repeats.Select(offer => (offer.Event.Source, offer.Event.EventId)).ToHashSet();
        unmatched = ClaimDraft.Standing(draft.Stored)
            .FindAll(e => e.Kind.MovesClaim() && !matched.Contains((e.Source, e.EventId)) && IsOfTheseRows(e));
    }

    /// <summary>Puts into the draft what is to be stored.</summary>
    public void Offer()
    {
        draft.Offered.AddRange(repeats);
        draft.Find(file, Finding.MoneyRepeats, repeats.Count(offer => IsMoney(offer.Event)));
        var rivals = fresh.FindAll(offer => unmatched.Exists(old => Replaces(offer.Event, old)));
        var clashes = unmatched.FindAll(Clashes);
        var differs = clashes.Count > 0 || unmatched.Exists(IsMoney) || rivals.Exists(offer => IsSplit(offer.Event));
        if (draft.Overlap == Overlap.Restate && differs)
        {
            draft.Restates(file, isSure: true);
            Restate();
        }
        else if (clashes.Count == 0 || draft.Overlap == Overlap.Append || IsConflict(clashes))
        {
            draft.Offered.AddRange(fresh);
        }
        else if (!LeavesClaimAsItIs(rivals))
        {
            var hasGivenIds = clashes.Exists(old => !IsDerived(old));
            var isSure = hasGivenIds
                || clashes.Exists(old => rivals.Exists(offer => offer.Event.Date != old.Date && IsMisdated(old, offer.Event)));
            draft.Restates(file, isSure, Folded(rivals));
            draft.Find(file, Finding.DayClashes, clashes.DistinctBy(old => old.Date).Count());
            draft.Offered.AddRange(fresh);
        }
        else if (rivals.Count < fresh.Count && fresh.Exists(offer => IsSplit(offer.Event)) != unmatched.Exists(IsSplit))
        {
            // New events are split otherwise than the old, and an estimate must not be held in both ways.
            Restate();
        }
        else
        {
            draft.Offered.AddRange(unmatched.Select(old => new OfferedEvent(old, rows[0].Tag.Value)).Concat(fresh.Except(rivals)));
        }
    }

    public static bool IsMoney(ClaimEvent e) =>
        e is Paid or CaseEstimateChanged or Settled { Amount: not null } or Reopened { Outstanding: not null };

    private static bool IsSplit(ClaimEvent e) => e.Part is not null || e.CostType is not null;

    private static string FirstId(ClaimEvent e) =>
        e.EventId.LastIndexOf(VersionMark) is > 0 and var mark && !e.EventId.AsSpan(mark + 1).ContainsAnyExceptInRange('0', '9')
            ? e.EventId[..mark]
            : e.EventId;

    private static bool IsDerived(ClaimEvent e) =>
        FirstId(e) is { Length: DerivedIdLength } id && !id.AsSpan().ContainsAnyExcept(HexDigits);

    private bool IsOfTheseRows(ClaimEvent stored) =>
        Array.Exists(rows, row => (row.Source ?? file.Source) == stored.Source && (row.EventId is { } id
        ? FirstId(stored) == id || stored.EventId.StartsWith(id + "/", StringComparison.Ordinal)
        : IsDerived(stored) && (row.Date == stored.Date || fresh.Exists(offer => IsMisdated(stored, offer.Event)))));

    private bool Replaces(ClaimEvent offered, ClaimEvent old) =>
        offered.Date == old.Date || offered.EventId == FirstId(old) || IsMisdated(old, offered);

    // A row that now gives no payment clashes with the one that it gave before.
    private bool Clashes(ClaimEvent old)
    {
        if (!IsDerived(old))
            return fresh.Count > 0;
        var hasRival =
            fresh.Exists(offer => Replaces(offer.Event, old) && offer.Event.Kind == old.Kind && (IsMoney(old) || IsSplit(offer.Event)));
        var isNowNil = old is Paid && !repeats.Exists(offer => offer.Event is Paid && offer.Event.Date == old.Date)
            && Array.Exists(rows, row => row.Date == old.Date && row.Type is null or RowType.Paid && (row.Paid ?? row.Amount) == 0);
        return hasRival || (isNowNil && !file.Layout!.IsPlain);
    }

    // An id of the sender's own that comes with other content is refused row by row, as it is on the bus.
    private bool IsConflict(List<ClaimEvent> clashes) =>
        file.Layout?.IsPlain != false && clashes.TrueForAll(old => !IsDerived(old)) && !fresh.Exists(offer => IsSplit(offer.Event));

    private bool IsMisdated(ClaimEvent stored, ClaimEvent offered) => stored.Date != offered.Date
        && file.MayHaveBeenRead(offered.Date, stored.Date)
        && stored.IsRepeatedBy(offered with { EventId = stored.EventId, Date = stored.Date });

    private ClaimHistory? Folded(List<OfferedEvent> rivals) =>
        ClaimFold.Fold(standing.Except(unmatched).Concat(rivals.Select(offer => offer.Event)));

    private bool LeavesClaimAsItIs(List<OfferedEvent> rivals)
    {
        var (before, after) = (ClaimFold.Fold(standing)!, Folded(rivals));
        return after is not null
            && before.States.Concat(after.States).All(day => IsSame(before.StateAt(day.Date), after.StateAt(day.Date)));

        static bool IsSame(ClaimState? one, ClaimState? other) =>
            (one?.Status, one?.Paid, one?.Outstanding) == (other?.Status, other?.Paid, other?.Outstanding);
    }

    private void Restate()
    {
        foreach (var old in unmatched)
        {
            draft.TryOfferAsNew(
                file, rows[0], RetractionPrefix, draft.NewEvent(EventKind.Retracted, old.Date, old.Source) with { Retracts = old.EventId });
        }

        var taken = draft.Known.Select(e => (e.Source, e.EventId)).ToHashSet();
        foreach (var (e, tag) in fresh)
        {
            var id = Enumerable.Range(1, int.MaxValue - 1)
                .Select(version => string.Create(CultureInfo.InvariantCulture, $"{e.EventId}{VersionMark}{version}"))
                .Prepend(e.EventId)
                .First(candidate => !taken.Contains((e.Source, candidate)));
            draft.Offered.Add(new OfferedEvent(e with { EventId = id }, tag));
        }
    }
}
