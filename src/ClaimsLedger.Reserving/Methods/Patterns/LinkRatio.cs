namespace ClaimsLedger.Reserving;

/// <summary>An origin's development from one age to the next.</summary>
/// <param name="Origin">Its row in the triangle.</param>
/// <param name="LeftOut">Why it is not in the factor, or null if it is.</param>
internal readonly record struct LinkRatio(int Origin, double From, double To, LinkOmission? LeftOut = null)
{
    /// <summary>It is from before the window, and is used because all within it were left out.</summary>
    public bool StandsIn { get; init; }

    /// <summary>Undefined from a zero.</summary>
    public double? Ratio => From == 0 ? null : To / From;

    public bool IsUsed => LeftOut is null;

    /// <summary>It is used and has a ratio, so it also says how much ratios vary.</summary>
    public bool ShowsVariance => IsUsed && From != 0;
}

/// <summary>The reasons for leaving a link ratio out, in the order in which they are applied.</summary>
internal enum LinkOmission
{
    /// <summary>It ends in a month that is not over.</summary>
    PartMonth,
    OutsideWindow,
    Excluded,
    ExcludedDiagonal,

    /// <summary>It starts from zero, which only the volume average can take in.</summary>
    FromZero,
    Highest,
    Lowest,
}
