namespace ClaimsLedger.Reserving;

/// <summary>
/// Sets each cell's payments against its finalisations. A cell with none has no payment per claim, and to drop it would
/// lose its money, so it joins the origin's next cell that has some, or else its last.
/// </summary>
internal sealed class FinalisedPayments
{
    private readonly DevelopmentCells paid;
    private readonly double lateTime;
    private readonly List<PaymentCell> cells = [];
    private readonly Dictionary<(int Origin, int Age), double> times = [];
    private readonly List<(int Origin, int Age)> joined = [];

    public FinalisedPayments(DevelopmentCells paid, DevelopmentCells finalised, Func<int, double> claimsIncurred, double lateTime)
    {
        this.paid = paid;
        this.lateTime = lateTime;
        foreach (var origin in Enumerable.Range(0, paid.Origins).Where(origin => claimsIncurred(origin) > 0))
            AddOrigin(origin, finalised, claimsIncurred(origin));
    }

    public IReadOnlyList<PaymentCell> Cells => cells;

    /// <summary>The average of the operational times at the start and the end of the cell.</summary>
    public double OperationalTime(PaymentCell cell) => times[(cell.Origin, cell.Age)];

    /// <summary>Taylor and Xu's w. The last claims to be finalised are few and large, and their average cost is erratic.</summary>
    public double Credibility(double time) => time < lateTime || lateTime == 1 ? 1 : Math.Pow(5 + 100 * (time - lateTime), -2);

    public IEnumerable<Note> Notes()
    {
        if (joined.Count > 0)
        {
            yield return new(
                NoteCode.PaidWithoutFinalisations,
                $"Payments with no finalisation count with the origin's nearest ones, if it has any: {paid.Name(joined)}.");
        }
    }

    private void AddOrigin(int origin, DevelopmentCells finalised, double claims)
    {
        double amount = 0, count = 0;
        for (var age = 0; age < paid.Ages; age++)
        {
            if (paid.Increment(origin, age) is not { } payment || finalised.Increment(origin, age) is not { } finalisations)
                continue;
            (amount, count) = (amount + payment, count + finalisations);
            if (count > 0)
            {
                var time = times[(origin, age)] = (finalised[origin, age]!.Value - count / 2) / claims;
                cells.Add(new PaymentCell(origin, age, amount, count, Credibility(time)));
                (amount, count) = (0, 0);
            }
            else if (payment != 0)
            {
                joined.Add((origin, age));
            }
        }

        if (cells.Count > 0 && cells[^1].Origin == origin)
            cells[^1] = cells[^1] with { Paid = cells[^1].Paid + amount };
    }
}
