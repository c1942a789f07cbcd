namespace ClaimsLedger.Reserving;

/// <summary>One fit of a <see cref="StepModel"/>, which moves a simulated claim through a period.</summary>
internal sealed record StepRates(CovariateCells Cells, double Threshold, double TailShape)
{
    public required CellMeans Closes { get; init; }

    public required CellMeans Changes { get; init; }

    /// <summary>Given a change, with something incurred.</summary>
    public required CellMeans Rises { get; init; }

    /// <summary>Given a rise.</summary>
    public required CellMeans Large { get; init; }

    public required CellMeans SmallRise { get; init; }

    /// <summary>The mean of a large rise above the threshold.</summary>
    public required CellMeans Excess { get; init; }

    /// <summary>Given a fall.</summary>
    public required CellMeans FullRelease { get; init; }

    public required CellMeans ShareReleased { get; init; }

    /// <summary>Of what is unpaid, whether the claim closes or not. It times the payments, and has no bearing on their total.</summary>
    public required CellMeans SharePaid { get; init; }

    public bool Converged => new[] { Closes, Changes, Rises, Large, SmallRise, Excess, FullRelease, ShareReleased, SharePaid }
        .All(means => means.Converged);

    /// <param name="claim">Already at the age of this period.</param>
    /// <param name="develops">If not, its incurred stands, and is only paid out.</param>
    public void Move(ref ClaimPosition claim, bool develops, SeededRandom random)
    {
        var cell = Cells.Of(claim.Mark, claim.Age, claim.Incurred);
        var closes = random.Chance(Closes[cell]);
        var sharePaid = closes ? 1 : SharePaidIfOpen(cell, claim);
        if (develops)
            claim.Incurred += DrawChange(CovariateCells.Closing(cell, closes), claim.Incurred, random);
        claim.Paid = double.Lerp(claim.Paid, claim.Incurred, sharePaid);
        claim.ClosedFor = closes ? claim.ClosedFor ?? 0 : null;
    }

    // Real claims close when little is left to pay, and simulated ones whatever is left. So a claim that stays open pays
    // only what keeps the expected payment at the fitted share.
    private double SharePaidIfOpen(int cell, in ClaimPosition claim)
    {
        var unpaid = claim.Incurred - claim.Paid;
        var onClosing = Closes[cell] * (unpaid + ExpectedChange(CovariateCells.Closing(cell, closes: true), claim.Incurred));
        var onStaying = (1 - Closes[cell]) * (unpaid + ExpectedChange(cell, claim.Incurred));
        return onStaying > 0 ? Math.Clamp((SharePaid[cell] * (onClosing + onStaying) - onClosing) / onStaying, 0, 1) : 0;
    }

    private double ExpectedChange(int cell, double incurred)
    {
        var rise = Large[cell] > 0 ? double.Lerp(SmallRise[cell], Threshold + Excess[cell], Large[cell]) : SmallRise[cell];
        var release = incurred * double.Lerp(ShareReleased[cell], 1, FullRelease[cell]);
        return Changes[cell] * (incurred > 0 ? double.Lerp(-release, rise, Rises[cell]) : rise);
    }

    private double DrawChange(int cell, double incurred, SeededRandom random)
    {
        if (!random.Chance(Changes[cell]))
            return 0;
        if (incurred > 0 && !random.Chance(Rises[cell]))
            return -incurred * (random.Chance(FullRelease[cell]) ? 1 : random.Share(ShareReleased[cell], ShareReleased.Dispersion));
        if (random.Chance(Large[cell]))
            return Threshold + Excess[cell] * ParetoTail.DrawWithUnitMean(TailShape, random);
        var mean = SmallRise[cell];
        return random.Amount(mean, SmallRise.Dispersion * mean * mean);
    }
}
