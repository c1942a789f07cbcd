using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>
/// One valuation on the way across a bridge. Each is rounded to the cent and each step is the difference of two, so the
/// steps add up exactly and none of them is a balance.
/// </summary>
internal readonly record struct BridgePoint(decimal Reserve, decimal Paid)
{
    /// <exception cref="RefusalException">The figures are numbers of claims.</exception>
    public static BridgePoint Of(ReserveFigures total) => total.Paid is { } paid
        ? new(Cents(total.Reserve), Cents(paid))
        : throw new RefusalException(
            RefusalCode.NotMoney, "On this basis the method forecasts numbers of claims, and a bridge is in money.");

    public static BridgePoint Of(double reserve, double paid) => new(Cents(reserve), Cents(paid));

    // A plain cast keeps only 15 digits, which would lose the cents of a large reserve.
    public static decimal Cents(double amount) => (decimal)(Int128)Math.Round(amount * 100, MidpointRounding.AwayFromZero) / 100;

    private static decimal Cents(decimal amount) => decimal.Round(amount, 2, MidpointRounding.AwayFromZero);
}
