using System.Globalization;
using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>A state of Andersson's figure 2. A claim is reopened from the day that it is first rehabilitated.</summary>
/// <param name="Degree">The percentage of the benefit that is paid.</param>
internal readonly record struct Disability(double Degree, bool IsReopened, bool IsDead = false)
{
    public static Disability Dead { get; } = new(0, false, IsDead: true);

    public string Name => this switch
    {
        { IsDead: true } => "dead",
        { Degree: 0, IsReopened: true } => "rehabilitated",
        _ => string.Create(CultureInfo.InvariantCulture, $"{Degree}%{(IsReopened ? " reopened" : "")}"),
    };

    /// <summary>The paper's c_j: a month's payment for each unit of yearly benefit.</summary>
    public double Payment => Degree / 100 / 12;
}

/// <summary>A disability claim, read from its attributes.</summary>
/// <param name="LifeAtReport">The insured's age in months, at the end of the month of the report.</param>
/// <param name="Path">Its state at the end of the month of its report, and of each month in which that changed.</param>
internal sealed record Annuitant(
    YearMonth Origin, YearMonth Reported, int LifeAtReport, double Benefit, IReadOnlyList<(YearMonth Month, Disability State)> Path)
{
    /// <summary>Null if the claim lacks a date of birth or a benefit.</summary>
    /// <exception cref="RefusalException">An attribute cannot be read.</exception>
    public static Annuitant? Read(ClaimHistory claim, Names names)
    {
        var latest = claim.AttributesAt(DateOnly.MaxValue);
        if (latest[names.Birth] is not { } birthText || latest[names.Benefit] is not { } benefitText)
            return null;
        if (!IsoDate.TryParse(birthText, out var birth) || birth > claim.ReportDate)
            throw Unreadable(claim, names.Birth, birthText, "a date such as 1975-04-30, before the report");
        if (!Money.TryParse(benefitText, out var benefit) || benefit is < 0 or > EventLimits.Amount)
            throw Unreadable(claim, names.Benefit, benefitText, "a yearly amount such as 24000");

        var reported = YearMonth.Of(claim.ReportDate);
        return new(YearMonth.Of(claim.LossDate), reported, reported - YearMonth.Of(birth), (double)benefit, PathOf(claim, names));
    }

    private static List<(YearMonth Month, Disability State)> PathOf(ClaimHistory claim, Names names)
    {
        var path = new List<(YearMonth Month, Disability State)>();
        var dates = claim.States.Select(state => state.Date).Concat(claim.Attributes.Select(attributes => attributes.Date));
        Disability state = default;
        foreach (var month in dates.Select(YearMonth.Of).Distinct().Order())
        {
            var attributes = claim.AttributesAt(month.LastDay);
            var degree = claim.StateAt(month.LastDay)?.Status == ClaimStatus.Open ? DegreeOf(claim, names.Degree, attributes) : 0;
            var next = state.IsDead || IsDead(claim, names.Death, attributes)
                ? Disability.Dead
                : new Disability(degree, state.IsReopened || (state.Degree > 0 && degree == 0));
            if (path.Count == 0 || next != state)
                path.Add((month, next));
            state = next;
        }

        return path;
    }

    private static double DegreeOf(ClaimHistory claim, string name, ClaimAttributes attributes) => attributes[name] switch
    {
        null => 0,
        var text when Money.TryParse(text.TrimEnd('%'), out var degree) && degree is >= 0 and <= 100 => (double)degree,
        var text => throw Unreadable(claim, name, text, "a percentage from 0 to 100"),
    };

    private static bool IsDead(ClaimHistory claim, string name, ClaimAttributes attributes) => attributes[name]?.ToUpperInvariant() switch
    {
        null or "" or "NO" or "FALSE" or "0" => false,
        "YES" or "TRUE" or "1" => true,
        _ => throw Unreadable(claim, name, attributes[name]!, "yes or no"),
    };

    private static RefusalException Unreadable(ClaimHistory claim, string name, string text, string expected) => new(
        RefusalCode.InvalidAttribute,
        $"Claim {Rejection.Quote(claim.ClaimId)}: {Rejection.Quote(name)} is {Rejection.Quote(text)}, but must be {expected}.");

    /// <summary>The attributes that the basis names.</summary>
    internal sealed record Names(string Degree, string Death, string Birth, string Benefit)
    {
        public static Names From(Basis basis) => new(
            basis.Get(AnnuityAssumptions.DegreeAttribute)!,
            basis.Get(AnnuityAssumptions.DeathAttribute)!,
            basis.Get(AnnuityAssumptions.BirthAttribute)!,
            basis.Get(AnnuityAssumptions.BenefitAttribute)!);
    }
}
