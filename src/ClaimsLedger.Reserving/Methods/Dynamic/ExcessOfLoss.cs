using System.Numerics;
using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>Reinsurance of each claim, which pays up to a limit above a retention as the claim is paid.</summary>
internal sealed record ExcessOfLoss(double Retention, double? Limit)
{
    /// <summary>The cover that <paramref name="basis"/> describes, or null if it has none.</summary>
    public static ExcessOfLoss? From(Basis basis) => (basis.Get(DynamicAssumptions.Retention), basis.Get(DynamicAssumptions.Limit)) switch
    {
        ({ } retention, var limit) => new(retention, limit),
        (null, null) when !basis.Get(DynamicAssumptions.Net) => null,
        _ => throw new RefusalException(RefusalCode.InvalidAssumption, "[[limit]] and [[net]] need [[retention]], the part of each claim that is kept."),
    };

    /// <summary>What is kept of one claim's total: booked money as a decimal, or simulated money as a double.</summary>
    public T Net<T>(T gross)
        where T : INumber<T>
    {
        var above = T.Max(gross - T.CreateChecked(Retention), T.Zero);
        return gross - (Limit is { } limit ? T.Min(above, T.CreateChecked(limit)) : above);
    }
}
