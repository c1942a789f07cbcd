namespace ClaimsLedger.Reserving;

/// <summary>How sigma is found at an age that has fewer than two link ratios.</summary>
internal enum SigmaRule
{
    /// <summary>From the two before it, as in Mack (1993).</summary>
    Mack,

    /// <summary>From a straight line through the logarithms of the estimated ones.</summary>
    LogLinear,
}

/// <param name="Given">A sigma to use in place of the rule.</param>
internal sealed record SigmaRules(SigmaRule Rule, double? Given = null)
{
    private static readonly Assumption<SigmaRule> RuleChoice =
        Assumption.Choice("sigmaRule", "How sigma is extrapolated to ages with one link ratio", SigmaRule.Mack);

    private static readonly Assumption<double?> Last =
        Assumption.Optional(Assumption.Number("lastSigma", "The sigma of ages with one link ratio, in place of the rule", 0, 0, 1e15));

    public static IReadOnlyList<Assumption> Assumptions { get; } = [RuleChoice, Last];

    public static SigmaRules From(Basis basis) => new(basis.Get(RuleChoice), basis.Get(Last));
}
