namespace ClaimsLedger.Reserving;

/// <summary>The assumptions of <c>disability-annuity</c>. The threshold, the expiry and the smoothing start from Andersson's.</summary>
internal static class AnnuityAssumptions
{
    public static Assumption<string?> DegreeAttribute { get; } =
        Assumption.Text("degreeAttribute", "The attribute that holds the degree of disability, from 0 to 100", "degree");

    public static Assumption<string?> DeathAttribute { get; } =
        Assumption.Text("deathAttribute", "The attribute that is yes once the insured has died", "dead");

    public static Assumption<string?> BirthAttribute { get; } =
        Assumption.Text("birthAttribute", "The attribute that holds the insured's date of birth", "birthDate");

    public static Assumption<string?> BenefitAttribute { get; } =
        Assumption.Text("benefitAttribute", "The attribute that holds the yearly benefit at a degree of 100", "benefit");

    public static Assumption<int> ThresholdAge { get; } =
        Assumption.WholeNumber("thresholdAge", "The months from its report after which a claim is on the technical basis", 36, 0, 240);

    public static Assumption<int> ExpiryAge { get; } =
        Assumption.WholeNumber("expiryAge", "The insured's age, in years, at which the benefit ends", 60, 1, 120);

    public static Assumption<IReadOnlyList<double>> Makeham { get; } = Assumption.ListOf(
        Assumption.Number("makeham", "A, B and c of the technical force of mortality, A + B c^age", 0, 0, 2), 0.0005, 0.000075858, 1.09144);

    public static Assumption<double?> TechnicalInterest { get; } = Assumption.Optional(
        Assumption.Number("technicalInterest", "The yearly rate to discount at beyond the threshold, if it differs", 0, -0.5, 1));

    public static IReadOnlyList<Assumption> All { get; } =
    [
        DegreeAttribute, DeathAttribute, BirthAttribute, BenefitAttribute, ThresholdAge, ExpiryAge, Makeham, TechnicalInterest,
        EstimationAssumptions.Kernel.WithDefault(Kernel.MovingAverage),
        EstimationAssumptions.Bandwidth.WithDefault(1),
        EstimationAssumptions.BandwidthRule,
        EstimationAssumptions.CredibleExposure,
        EstimationAssumptions.BoundaryCorrection.WithDefault(false),
        EstimationAssumptions.HalfLife.WithDefault(0),
        EstimationAssumptions.PhaseIn.WithDefault(1),
        EstimationAssumptions.EstimationWindow,
    ];
}
