using System.Runtime.InteropServices;
using ClaimsLedger.Claims;

namespace ClaimsLedger.Files;

/// <summary>What only the whole of a file can tell about its rows, gathered as they go by.</summary>
internal sealed class FileProfile
{
    private (long Forward, long Back) steps;
    private (long Forward, long Back) stepsInClaim;
    private long lastMoment = -1;
    private int lastClaim = -1;

    public long Rows { get; private set; }

    public DateOnly? NewestDate { get; private set; }

    public DateOnly? OldestDate { get; private set; }

    /// <summary>Of the rows that have a loss date, by its year.</summary>
    public Dictionary<int, long> RowsByLossYear { get; } = [];

    /// <summary>Of the rows that have a loss date, the first date in each segment. The empty name is no segment.</summary>
    public Dictionary<string, DateOnly> OldestBySegment { get; } = [];

    public bool HasOneDate => NewestDate is not null && steps == (0, 0);

    /// <summary>Its dates can have been read in one order only.</summary>
    public bool HasDayAfter12th { get; private set; }

    public bool HasOnlyMonthEnds { get; private set; } = true;

    public bool HasEventIds { get; private set; }

    /// <summary>Some payment's row has a level of the estimate that is not zero. If none has, the zeros are only filling.</summary>
    public bool PaymentsStateLevels { get; private set; }

    /// <summary>The first row that has no type and no amount, not even zero.</summary>
    public long? FirstBareRow { get; private set; }

    public long? FirstPositiveRecovery { get; private set; }

    public long? FirstNegativeRecovery { get; private set; }

    /// <summary>A level below zero suggests that the column holds movements.</summary>
    public (long Row, Field Field)? FirstNegativeLevel { get; private set; }

    /// <summary>Most steps go back in time: within claims where the file is grouped by claim, and otherwise from row to row.</summary>
    public bool IsNewestFirst
    {
        get
        {
            var isGrouped = 4 * (stepsInClaim.Forward + stepsInClaim.Back) > steps.Forward + steps.Back;
            var (forward, back) = isGrouped ? stepsInClaim : steps;
            return back > 2 * forward;
        }
    }

    public void Add(int claim, ClaimRow row)
    {
        Rows++;
        HasEventIds |= row.EventId is not null;
        if (row is { Type: null, Amount: null, Paid: null, Outstanding: null, Incurred: null, Change: null, IncurredChange: null })
            FirstBareRow ??= row.Number;
        if (row.Type is RowType.Paid or RowType.Recovery or RowType.RecoveryOfEitherSign)
            PaymentsStateLevels |= (row.Outstanding ?? row.Incurred) is not (null or 0);
        if (row.Type == RowType.RecoveryOfEitherSign && (row.Amount ?? row.Paid) is { } amount and not 0)
        {
            FirstPositiveRecovery ??= amount > 0 ? row.Number : null;
            FirstNegativeRecovery ??= amount < 0 ? row.Number : null;
        }

        if ((row.Outstanding ?? row.Incurred) is { } level && decimal.IsNegative(level))
            FirstNegativeLevel ??= (row.Number, row.Outstanding is null ? Field.Incurred : Field.Outstanding);
        if (row.Date is { } date)
            Step(claim, date, row.Second ?? 0);
        if (row.LossDate is { } loss)
            CollectionsMarshal.GetValueRefOrAddDefault(RowsByLossYear, loss.Year, out _)++;
        if (row.Occurred is not null)
            AddToSegment(row.Segment ?? "", row.Date ?? DateOnly.MaxValue);
    }

    /// <summary>Takes in the profile of the rows that follow these.</summary>
    public void Add(FileProfile later)
    {
        Rows += later.Rows;
        NewestDate = NewestDate is null || later.NewestDate > NewestDate ? later.NewestDate : NewestDate;
        OldestDate = OldestDate is null || later.OldestDate < OldestDate ? later.OldestDate : OldestDate;
        foreach (var (year, rows) in later.RowsByLossYear)
            RowsByLossYear[year] = RowsByLossYear.GetValueOrDefault(year) + rows;
        foreach (var (segment, date) in later.OldestBySegment)
            AddToSegment(segment, date);
        HasOnlyMonthEnds &= later.HasOnlyMonthEnds;
        HasDayAfter12th |= later.HasDayAfter12th;
        HasEventIds |= later.HasEventIds;
        PaymentsStateLevels |= later.PaymentsStateLevels;
        FirstBareRow ??= later.FirstBareRow;
        FirstPositiveRecovery ??= later.FirstPositiveRecovery;
        FirstNegativeRecovery ??= later.FirstNegativeRecovery;
        FirstNegativeLevel ??= later.FirstNegativeLevel;
        steps = (steps.Forward + later.steps.Forward, steps.Back + later.steps.Back);
        stepsInClaim = (stepsInClaim.Forward + later.stepsInClaim.Forward, stepsInClaim.Back + later.stepsInClaim.Back);
    }

    private void AddToSegment(string segment, DateOnly date)
    {
        if (!OldestBySegment.TryGetValue(segment, out var oldest) || date < oldest)
            OldestBySegment[segment] = date;
    }

    private void Step(int claim, DateOnly date, int second)
    {
        if (!(OldestDate <= date))
            OldestDate = date;
        if (!(NewestDate >= date))
            NewestDate = date;
        HasOnlyMonthEnds = HasOnlyMonthEnds && YearMonth.Of(date).LastDay == date;
        HasDayAfter12th = HasDayAfter12th || date.Day > 12;
        var moment = date.DayNumber * 100_000L + second;
        if (lastMoment >= 0 && moment != lastMoment)
        {
            (moment > lastMoment ? ref steps.Forward : ref steps.Back)++;
            if (claim == lastClaim)
                (moment > lastMoment ? ref stepsInClaim.Forward : ref stepsInClaim.Back)++;
        }

        (lastMoment, lastClaim) = (moment, claim);
    }
}
