using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;
using static System.FormattableString;

namespace ClaimsLedger.Files;

/// <summary>Makes one snapshot of a claim's rows at one extract date, and checks their amounts against each other.</summary>
internal sealed class SnapshotReader(ClaimDraft draft, ClaimFile file)
{
    private const string UnnamedPart = "(blank)";

    private readonly ColumnLayout layout = file.Layout!;

    /// <summary>Null if the rows are bad. One bad part spoils the claim's snapshot, whose sums would be short.</summary>
    public Snapshot? Read(IReadOnlyList<ClaimRow> rows)
    {
        var taken = new List<ClaimRow>(rows.Count);
        var isSound = true;
        foreach (var row in rows)
        {
            var twin = taken.Find(other => other.Part == row.Part && other.CostType == row.CostType);
            if (twin is not null)
                Repeat(twin, row);
            else if (Fault(row, taken.FirstOrDefault()) is { } fault)
                isSound &= Reject(row, fault);
            else
                taken.Add(row);
        }

        if (!isSound || !TryPassTotals(taken))
            return null;
        taken.Sort((one, other) => string.CompareOrdinal($"{one.Part}\0{one.CostType}", $"{other.Part}\0{other.CostType}"));
        taken.ForEach(Check);
        var hasParts = taken.Exists(row => row.Part is not null);
        return new Snapshot(TakenOn(rows[0]), Describe(taken), [.. taken.SelectMany(row => BalancesOf(row, hasParts))]);
    }

    private static bool IsTotal(ClaimRow row) => TableRow.SaysTotal(row.Part) || TableRow.SaysTotal(row.CostType);

    private DateOnly? TakenOn(ClaimRow row) => row.Date ?? file.ExtractDate;

    // A report may give a claim's total as one more coverage or cost type. A coverage such as "Total loss" is not one.
    private bool TryPassTotals(List<ClaimRow> rows)
    {
        if (rows.TrueForAll(IsTotal))
            return true;
        var totals = rows.FindAll(IsTotal);
        rows.RemoveAll(IsTotal);
        foreach (var total in totals)
        {
            var parts = TableRow.SaysTotal(total.Part) ? rows : rows.FindAll(row => row.Part == total.Part);
            var rounding = Tie.Rounding(parts.Count + 1, areWhole: true);
            Func<ClaimRow, decimal?>[] amounts = [row => row.Paid, row => row.Outstanding, row => row.Incurred];
            if (amounts.Any(amount => Math.Abs(amount(total) - parts.Sum(amount) ?? 0) > rounding))
                return Reject(total, new(RefusalCode.DoesNotTie.Name(), "paid", "the total is not the sum of the claim's other rows."));
            draft.Find(file, Finding.TotalOfParts);
        }

        return true;
    }

    private Description Describe(List<ClaimRow> rows)
    {
        var segment = rows.Select(row => row.Segment).FirstOrDefault(stated => stated is not null);
        draft.Find(file, Finding.SegmentDiffers, rows.Count(row => row.Segment is not null && row.Segment != segment));
        var reported = rows.Min(row => row.Reported);
        return new(rows.Min(row => row.Occurred), ReportedBy(reported, TakenOn(rows[0])), segment, rows[0].Currency, rows[0].Attributes);
    }

    // A claim that is in an extract had been reported by then, whatever date was keyed for it.
    private DateOnly? ReportedBy(DateOnly? stated, DateOnly? takenOn)
    {
        var latest = draft.Known.Count == 0 ? takenOn : FirstSeenAsReport();
        if (!(stated > latest))
            return stated;
        draft.Find(file, Finding.ReportedAfterExtract, stated > takenOn ? 1 : 0);
        return latest;
    }

    private DateOnly? FirstSeenAsReport() => layout.Has(Field.ExtractDate)
        ? ClaimDraft.Standing(draft.Known).Find(e => e is Reported && e.Source == file.Source && Snapshot.StampOf(e) == e.Date)?.Date
        : null;

    private IEnumerable<StatedBalance> BalancesOf(ClaimRow row, bool hasParts)
    {
        var whole = BalanceOf(row) with { Part = row.Part ?? (hasParts ? UnnamedPart : null) };
        if (row.Costs.Count == 0)
            return [whole];

        // Incurred less paid gives an estimate by cost type only where both are split alike.
        var shares = row.ByCostType().ToList();
        var hasLevels = layout.Columns.Any(column => column is { Field: Field.Outstanding, CostType: not null })
            || (row.Outstanding is null && CostTypesOf(Field.Incurred).SetEquals(CostTypesOf(Field.Paid)));
        var level = whole.Outstanding ?? whole.Incurred - (whole.Paid ?? 0);
        return shares.Select((share, place) => whole with
        {
            CostType = share.CostType,
            Paid = share.Paid,
            Outstanding = hasLevels ? share.Outstanding : place == 0 ? level : null,
            Incurred = hasLevels && row.Outstanding is null ? share.Incurred : null,
        }).Where(balance => balance.CostType is not null || balance is not { Paid: null, Outstanding: null, Incurred: null });

        HashSet<string?> CostTypesOf(Field field) =>
            [.. layout.Columns.Where(column => column.Field == field).Select(column => column.CostType)];
    }

    private StatedBalance BalanceOf(ClaimRow row)
    {
        // A reopened claim often keeps its old settlement date, so the status has the last word.
        var status = row.Status ?? (row.Settled is not null ? ClaimStatus.Settled : layout.Has(Field.Settled) ? ClaimStatus.Open : null);
        return new(row.Part, row.CostType, status, status == ClaimStatus.Open ? null : row.Settled)
        {
            Paid = row.Paid,
            Outstanding = row.Outstanding,
            Incurred = row.Incurred,
        };
    }

    private void Repeat(ClaimRow first, ClaimRow row)
    {
        var isSame = BalanceOf(first) == BalanceOf(row) && first.Costs.SequenceEqual(row.Costs)
            && (first.Occurred, first.Reported, first.Segment, first.Currency) == (row.Occurred, row.Reported, row.Segment, row.Currency)
            && Equals(first.Attributes, row.Attributes);
        draft.FindPair(file, isSame ? Finding.RepeatedRow : Finding.ConflictingRow, first, row);
        if (isSame)
            return;
        Reject(row, new(
            RejectionCodes.Conflict,
            "claimId",
            Invariant($"the claim is in row {first.Number} too, with other values. If the rows are claimants, transactions or month ends, ")
            + "name their column with --column part=HEADER, --column date=HEADER or --column extractDate=HEADER."));
    }

    private bool Reject(ClaimRow row, Rejection fault)
    {
        draft.Reject(file.BadRow(row.Number, fault));
        return false;
    }

    private Rejection? Fault(ClaimRow row, ClaimRow? otherPart)
    {
        var currency = otherPart?.Currency ?? draft.CurrencyOfMovements;
        if (row.Currency is not null && currency is not null && row.Currency != currency)
            return RepeatedFacts.OtherCurrency(row.Currency, currency);

        var (takenOn, settled) = (TakenOn(row), BalanceOf(row).Settled);
        var mayBeMiskeyed = row.Date is not null && row.Occurred <= takenOn && (draft.Known.Count == 0 || FirstSeenAsReport() is not null);
        var (field, date) = settled > takenOn || mayBeMiskeyed ? (Field.Settled, settled) : (Field.Reported, row.Reported);
        return date > takenOn
            ? new(RejectionCodes.InvalidValue, field.Name(), Invariant($"{date:O} is after the extract date, {takenOn:O}."))
            : null;
    }

    private void Check(ClaimRow row)
    {
        var balance = BalanceOf(row);
        var isToDate = layout.Amounts == PaidAmounts.Cumulative;
        var outstanding = row.Outstanding ?? (isToDate ? row.Incurred - row.Paid : null) ?? 0;
        if (Math.Abs(outstanding) >= 0.005m && balance.IsClosed)
            draft.Find(file, Finding.ClosedWithOutstanding, amount: outstanding);
        else if (outstanding <= -0.005m)
            draft.Find(file, Finding.OutstandingBelowZero, amount: outstanding);
        if (balance.IsClosed && row.Paid > 0 && row.Outstanding is { } level)
            draft.Find(file, Math.Abs(level - row.Paid.Value) < 0.01m ? Finding.ClosedAtItsReserve : Finding.ClosedOtherwise);
        AmountEvidence.OfRecovery(draft, file, row.CostType, row.Paid);
        if (isToDate)
            AmountEvidence.OfIncurred(draft, file, row);

        var lacksEstimate = !balance.IsClosed && row is { Outstanding: null, Incurred: null }
            && (layout.Has(Field.Outstanding) || layout.Has(Field.Incurred));
        if (lacksEstimate || (row.Paid is null && layout.Has(Field.Paid)))
            draft.Find(file, Finding.NoAmount);
    }
}
