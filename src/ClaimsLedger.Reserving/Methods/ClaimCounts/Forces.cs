namespace ClaimsLedger.Reserving;

/// <summary>Shares, or numbers, of an origin's claims. Orr's states 0, 1 and 2 are the last three, with void claims finalised.</summary>
/// <param name="Unexpired">Losses that have yet to occur.</param>
internal readonly record struct StateShares(double Unexpired, double Unreported, double Open, double Finalised)
{
    /// <summary>What the insurer cannot see yet.</summary>
    public double Pending => Unexpired + Unreported;

    public static StateShares operator +(StateShares a, StateShares b) =>
        new(a.Unexpired + b.Unexpired, a.Unreported + b.Unreported, a.Open + b.Open, a.Finalised + b.Finalised);

    public static StateShares operator *(double k, StateShares a) => new(k * a.Unexpired, k * a.Unreported, k * a.Open, k * a.Finalised);

    public static StateShares operator -(StateShares a, StateShares b) => a + -1 * b;
}

/// <summary>Orr's a, b and c: the yearly forces of reporting, settlement and voiding, with the closed forms of section 3.</summary>
internal readonly record struct Forces(double Reporting, double Settlement, double Void = 0)
{
    /// <summary>A mean wait of a thousand years.</summary>
    public const double Weakest = 0.001;

    /// <summary>A mean wait of under an hour.</summary>
    public const double Strongest = 10_000;

    public double Finalisation => Settlement + Void;

    /// <summary>Of the claims finalised, at any age.</summary>
    public double SettledShare => Settlement / Finalisation;

    /// <summary>Where a loss is, <paramref name="years"/> after it occurred: the first row of P.</summary>
    public StateShares AfterLoss(double years)
    {
        var unreported = Math.Exp(-Reporting * years);

        // Orr's a / (a - b) (exp(-bt) - exp(-at)), in a form that has no cancellation, and is its own limit at a = b.
        var open = Reporting * Math.Exp(-Math.Min(Reporting, Finalisation) * years) * Decay(Math.Abs(Reporting - Finalisation), years);
        return new(0, unreported, open, 1 - unreported - open);
    }

    /// <summary>The integral of <see cref="AfterLoss"/> from zero: the claims from losses at a rate of one a year.</summary>
    public StateShares AfterSteadyLosses(double years)
    {
        if (years <= 0)
            return default;
        var unreported = Decay(Reporting, years);
        return Balanced(years, unreported, AfterLoss(years).Open);
    }

    /// <summary>The integral of <see cref="AfterSteadyLosses"/> from zero: the claims from losses at a rate that rises evenly.</summary>
    public StateShares AfterRisingLosses(double years)
    {
        if (years <= 0)
            return default;
        var steady = AfterSteadyLosses(years);
        return Balanced(years * years / 2, (years - steady.Unreported) / Reporting, steady.Open);
    }

    /// <summary>Applies P to claims whose losses have all occurred.</summary>
    public StateShares Advance(StateShares from, double years)
    {
        var stillOpen = from.Open * Math.Exp(-Finalisation * years);
        return from.Unreported * AfterLoss(years) + new StateShares(0, 0, stillOpen, from.Finalised + from.Open - stillOpen);
    }

    // The integral of exp(-force t) from zero. Through tanh it keeps every digit for a small force, which neither
    // double.ExpM1 nor Math.NET's Expm1 does.
    private static double Decay(double force, double years)
    {
        var half = Math.Tanh(force * years / 2);
        return force == 0 ? years : 2 * half / (1 + half) / force;
    }

    // By the forward equation, the open claims grow by those reported less those finalised.
    private StateShares Balanced(double losses, double unreported, double growthOfOpen)
    {
        var open = (Reporting * unreported - growthOfOpen) / Finalisation;
        return new(0, unreported, open, losses - unreported - open);
    }
}
