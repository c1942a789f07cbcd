using ClaimsLedger.Claims;

namespace ClaimsLedger.Files;

/// <summary>A row of any shape with its cells read. It is mutable and reused, so that a file costs no object a row.</summary>
internal sealed class ClaimRow
{
    /// <summary>The index of the <see cref="ClaimFile"/> that it came from.</summary>
    public int File { get; set; }

    public long Number { get; set; }

    public string? Source { get; set; }

    public string? EventId { get; set; }

    public string? Segment { get; set; }

    public string? Currency { get; set; }

    public string? Retracts { get; set; }

    public string? Part { get; set; }

    public string? CostType { get; set; }

    public bool? Opening { get; set; }

    /// <summary>Where the file has a column for each cost type: the shares of the row's amounts, which are their totals.</summary>
    public List<CostAmount> Costs { get; } = [];

    public ClaimAttributes? Attributes { get; set; }

    public RowType? Type { get; set; }

    public ClaimStatus? Status { get; set; }

    public bool? Erodes { get; set; }

    public long? Sequence { get; set; }

    public int? RowOrder { get; set; }

    /// <summary>The date of the event, of the transaction or of the snapshot.</summary>
    public DateOnly? Date { get; set; }

    /// <summary>The time of day of <see cref="Date"/>, if it had one.</summary>
    public int? Second { get; set; }

    public DateOnly? Occurred { get; set; }

    public DateOnly? Reported { get; set; }

    public DateOnly? Settled { get; set; }

    public decimal? Amount { get; set; }

    public decimal? Paid { get; set; }

    public decimal? Outstanding { get; set; }

    public decimal? Incurred { get; set; }

    public decimal? Change { get; set; }

    public decimal? IncurredChange { get; set; }

    public RowTag Tag => new(File, Number);

    public DateOnly? LossDate => Type == RowType.Occurred ? Date : Occurred;

    public void Clear()
    {
        (Source, EventId, Segment, Currency, Retracts, Attributes) = (null, null, null, null, null, null);
        (Part, CostType, Opening) = (null, null, null);
        Costs.Clear();
        (Type, Status, Erodes, Sequence, RowOrder) = (null, null, null, null, null);
        (Date, Second, Occurred, Reported, Settled) = (null, null, null, null, null);
        (Amount, Paid, Outstanding, Incurred, Change, IncurredChange) = (null, null, null, null, null, null);
    }

    /// <summary>The row once for each cost type, with that type's amounts. The first has those of no type.</summary>
    public IEnumerable<ClaimRow> ByCostType()
    {
        foreach (var costType in Costs.Select(cost => cost.CostType).Distinct().Prepend(null))
        {
            var share = (ClaimRow)MemberwiseClone();
            share.CostType = costType ?? CostType;
            (share.Amount, share.Paid) = (Share(Field.Amount, Amount), Share(Field.Paid, Paid));
            (share.Outstanding, share.Incurred) = (Share(Field.Outstanding, Outstanding), Share(Field.Incurred, Incurred));
            (share.Change, share.IncurredChange) = (Share(Field.Change, Change), Share(Field.IncurredChange, IncurredChange));
            yield return share;

            decimal? Share(Field field, decimal? total)
            {
                var typed = Costs.FindAll(cost => cost.Field == field && (costType is null || cost.CostType == costType));
                var sum = typed.Count == 0 ? (decimal?)null : typed.Sum(cost => cost.Amount);
                return costType is not null ? sum : sum is null ? total : total == sum ? null : total - sum;
            }
        }
    }
}

internal readonly record struct CostAmount(Field Field, string CostType, decimal Amount);

/// <summary>A row's file and number in one value, which sorts in the order of reading.</summary>
internal readonly record struct RowTag(long Value)
{
    private const int NumberBits = 40;

    public RowTag(int file, long number)
        : this(((long)file << NumberBits) | number)
    {
    }

    public int File => (int)(Value >> NumberBits);

    public long Number => Value & ((1L << NumberBits) - 1);
}
