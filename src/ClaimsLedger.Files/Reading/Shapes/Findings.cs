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
    RepeatedRow,
    ConflictingRow,
    TwoLosses,
    ReportedAfterExtract,
    ClosedAtItsReserve,
    ClosedOtherwise,
    TotalRose,
    TotalFell,
    TransactionsDisagree,
    ErodesOwnEstimate,
    ErodesOtherEstimate,
    KeptWhole,
    OtherSplit,
    MoneyRepeats,
    DayClashes,
    DayOfPast,
    OpeningStoredBefore,
    OpeningExplained,
    PaidTiesAsTotal,
    PaidTiesAsPayment,
    RecoveryAdded,
    RecoveryTakenOff,
    InTwoFiles,
    TotalOfParts,
    NotInTable,
    InTable,
}

/// <summary>How often each <see cref="Finding"/> was made in one pass over the claims. Safe on several threads.</summary>
internal sealed class Findings
{
    private const int NamedClaims = 5;
    private const int KeptPairs = 1_000;

    private readonly Dictionary<(int File, Finding Finding), Tally> tallies = [];
    private readonly Lock gate = new();

    /// <param name="pair">Two rows of the file that the finding is about.</param>
    public void Add(int file, Finding finding, string claimId, long times = 1, decimal amount = 0, (long, long)? pair = null)
    {
        if (times == 0)
            return;
        lock (gate)
        {
            if (!tallies.TryGetValue((file, finding), out var tally))
                tallies[(file, finding)] = tally = new Tally();
            (tally.Count, tally.Amount) = (tally.Count + times, tally.Amount + amount);

            // The first in their order, so that a message does not depend on which thread came first.
            if (tally.Claims.Add(claimId) && tally.Claims.Count > NamedClaims)
                tally.Claims.Remove(tally.Claims.Max!);
            if (pair is { } rows && tally.Pairs.Add(rows) && tally.Pairs.Count > KeptPairs)
                tally.Pairs.Remove(tally.Pairs.Max);
        }
    }

    /// <summary>Null if it was never made.</summary>
    public Tally? Of(ClaimFile file, Finding finding) => tallies.GetValueOrDefault((file.Index, finding));

    public long Count(ClaimFile file, Finding finding) => Of(file, finding)?.Count ?? 0;

    /// <summary>In all the files.</summary>
    public long Count(Finding finding) => tallies.Where(entry => entry.Key.Finding == finding).Sum(entry => entry.Value.Count);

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

        var netToZero = Count(file, Finding.MovementsNetToZero);
        if (netToZero > Count(file, Finding.MovementsNetToPaid))
        {
            throw file.Input.Refuse(RefusalCode.AmbiguousAmounts, Invariant(
                $"on {netToZero:N0} claim(s) with payments the estimate's movements add up to zero, so they seem to include what is paid. ")
                + "Give --erodes false if they do, or --erodes true if a payment lowers the estimate by itself.");
        }
    }

    /// <summary>One note for each kind, with the counts of all the files that have it.</summary>
    public IEnumerable<Note> Notes(IReadOnlyList<ClaimFile> files)
    {
        foreach (var finding in Enum.GetValues<Finding>())
        {
            var found = files.Where(file => Of(file, finding) is not null).ToList();
            var sum = new Tally { Count = found.Sum(file => Count(file, finding)), Amount = found.Sum(file => Of(file, finding)!.Amount) };
            sum.Claims.UnionWith(found.SelectMany(file => Of(file, finding)!.Claims));
            if (found.Count > 0 && Describe(finding, sum) is var (code, what))
            {
                yield return Note.Of(
                    code, $"{Doubt.FileNames(found.ConvertAll(file => file.Input.Name))}: {sum.Count:N0} {what} ({sum.Examples}).");
            }
        }
    }

    private static (NoteCode Code, string What)? Describe(Finding finding, Tally tally) => finding switch
    {
        Finding.ClosedWithOutstanding =>
            (NoteCode.ClosedWithOutstanding,
                Invariant($"row(s) of closed claims have {tally.Amount:N2} outstanding, which counts as zero")),
        Finding.OutstandingBelowZero =>
            (NoteCode.OutstandingBelowZero, Invariant($"row(s) have {tally.Amount:N2} outstanding, which counts as zero")),
        Finding.RepeatedRow => (NoteCode.RepeatedRows, "row(s) repeat an earlier one of the same claim and date, and count once"),
        Finding.TotalOfParts => (NoteCode.TotalRows, "row(s) are the total of their claim's other rows, and were passed over"),
        Finding.ReportedAfterExtract =>
            (NoteCode.ReportedAfterExtract, "row(s) have a report date after their extract, whose date is taken"),
        Finding.KeptWhole => (
            NoteCode.KeptWhole,
            "row(s) are added up, because the ledger has their claims without these parts or cost types; --restate splits them"),
        Finding.OpeningStoredBefore => (
            NoteCode.UnusedOption,
            "event(s) are stored already, and keep their marks; give --history-from to each analysis, or in its basis"),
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

    internal sealed class Tally
    {
        public long Count { get; set; }

        public decimal Amount { get; set; }

        public SortedSet<string> Claims { get; } = new(StringComparer.Ordinal);

        public SortedSet<(long First, long Second)> Pairs { get; } = [];

        public string Examples => Advice.List(Claims.Take(NamedClaims)) + (Count > NamedClaims ? ", ..." : "");
    }
}
