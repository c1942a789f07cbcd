using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;
using static System.FormattableString;

namespace ClaimsLedger.Files;

/// <summary>Something about a row that is no fault, but that its sender should hear of or that tells how the file is meant.</summary>
internal enum Finding
{
    ClosedWithOutstanding,
    OutstandingBelowZero,
    IncurredDisagrees,
    NoAmount,
    Corrected,
    CorrectionOfAnotherSource,
    SegmentDiffers,
    DroppedOutOpen,
    DroppedOutClosed,
    UndatedClosing,
    PaymentRose,
    PaymentLevel,
    PaymentFell,
    MovementsNetToZero,
    MovementsNetToPaid,
    MovementsAndPayments,
}

/// <summary>How often each <see cref="Finding"/> was made in one pass over the claims. Safe on several threads.</summary>
internal sealed class Findings
{
    private const int NamedClaims = 5;

    private readonly Dictionary<(int File, Finding Finding), Tally> tallies = [];
    private readonly Lock gate = new();

    public void Add(ClaimFile file, Finding finding, string claimId, long times = 1, decimal amount = 0)
    {
        if (times == 0)
            return;
        lock (gate)
        {
            if (!tallies.TryGetValue((file.Index, finding), out var tally))
                tallies[(file.Index, finding)] = tally = new Tally();
            (tally.Count, tally.Amount) = (tally.Count + times, tally.Amount + amount);

            // The first in the order of their ids, so that a message does not depend on which thread came first.
            if (tally.Claims.Add(claimId) && tally.Claims.Count > NamedClaims)
                tally.Claims.Remove(tally.Claims.Max!);
        }
    }

    /// <summary>Refuses a file whose claims, taken together, speak against an assumption that was made in reading it.</summary>
    public void RequireAssumptionsHold(ClaimFile file)
    {
        const int StepsThatTell = 12;
        var (rose, level, fell) = (Count(file, Finding.PaymentRose), Count(file, Finding.PaymentLevel), Count(file, Finding.PaymentFell));
        if (rose >= StepsThatTell && 10 * fell <= rose)
        {
            throw file.Input.Refuse(RefusalCode.AmbiguousAmounts, Invariant(
                $"within a claim the payment rises {rose:N0} times in {rose + level + fell:N0}, so it looks like paid to date. ")
                + "Give --amounts cumulative or --amounts incremental.");
        }

        if (Count(file, Finding.MovementsNetToZero) is var netToZero && netToZero > Count(file, Finding.MovementsNetToPaid))
        {
            throw file.Input.Refuse(RefusalCode.AmbiguousAmounts, Invariant(
                $"on {netToZero:N0} claim(s) with payments the estimate's movements add up to zero, so they seem to include what is paid. ")
                + "Give --erodes false if they do, or --erodes true if a payment lowers the estimate by itself.");
        }
    }

    public IEnumerable<Note> Notes(ClaimFile file)
    {
        foreach (var ((_, finding), tally) in tallies.Where(entry => entry.Key.File == file.Index).OrderBy(entry => entry.Key.Finding))
        {
            if (Describe(finding, tally) is not var (code, what))
                continue;
            var claims = string.Join(", ", tally.Claims.Select(claim => Rejection.Quote(claim)))
                + (tally.Count > NamedClaims ? ", ..." : "");
            yield return Note.Of(code, $"{file.Input.Name}: {tally.Count:N0} {what} ({claims}).");
        }
    }

    private static (NoteCode Code, string What)? Describe(Finding finding, Tally tally) => finding switch
    {
        Finding.ClosedWithOutstanding =>
            (NoteCode.ClosedWithOutstanding,
                Invariant($"row(s) of closed claims have {tally.Amount:N2} outstanding, which counts as zero")),
        Finding.OutstandingBelowZero =>
            (NoteCode.OutstandingBelowZero, Invariant($"row(s) have {tally.Amount:N2} outstanding, which counts as zero")),
        Finding.IncurredDisagrees =>
            (NoteCode.IncurredDisagrees, "row(s) have an incurred that is not paid plus outstanding; those two were taken"),
        Finding.NoAmount => (NoteCode.MissingAmount, "row(s) lack an amount, which stays as the ledger has it, or zero on a new claim"),
        Finding.Corrected => (NoteCode.Corrected, "row(s) correct a claim's dates, segment or currency; the old events are retracted"),
        Finding.CorrectionOfAnotherSource =>
            (NoteCode.NotCorrected, "row(s) differ from a claim's dates, segment or currency as another source gave them, which stand"),
        Finding.SegmentDiffers => (NoteCode.SegmentDiffers, "row(s) have another segment than their claim, whose own stands"),
        Finding.DroppedOutOpen => (
            NoteCode.DroppedOut,
            Invariant($"open claim(s) of an earlier snapshot have dropped out, and stay open with {tally.Amount:N2} outstanding")),
        Finding.DroppedOutClosed => (NoteCode.DroppedOut, "closed claim(s) of an earlier snapshot have dropped out, and stay as they were"),
        Finding.UndatedClosing => (NoteCode.UndatedClosing, "closed claim(s) have no settlement date, and close at their last row"),
        Finding.MovementsAndPayments => (
            NoteCode.AssumedErodes,
            "claim(s) have an estimate that both movements and payments lower; if the movements include payments, give --erodes false"),
        _ => null,
    };

    private long Count(ClaimFile file, Finding finding) => tallies.GetValueOrDefault((file.Index, finding))?.Count ?? 0;

    private sealed class Tally
    {
        public long Count { get; set; }

        public decimal Amount { get; set; }

        public SortedSet<string> Claims { get; } = new(StringComparer.Ordinal);
    }
}
