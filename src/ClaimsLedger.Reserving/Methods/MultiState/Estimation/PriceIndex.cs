namespace ClaimsLedger.Reserving;

/// <summary>Brings one month's amounts to the money of the last whole month. A size of 1 is not money, and stays as it is.</summary>
internal readonly struct PriceIndex(double yearlyRate, int monthsAgo)
{
    private readonly double opening = Math.Pow(1 + yearlyRate, (monthsAgo + 1) / 12.0);

    public double Payment { get; } = Math.Pow(1 + yearlyRate, monthsAgo / 12.0);

    /// <summary>An opening estimate is a month older than the month's other amounts.</summary>
    public double Opening(bool isEstimate) => isEstimate ? opening : 1;

    public double Closing(bool isEstimate) => isEstimate ? Payment : 1;
}
