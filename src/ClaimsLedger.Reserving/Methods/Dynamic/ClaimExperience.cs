using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>What is known of a claim from its report on: Larsen's i, m, j and g.</summary>
/// <param name="LossPeriod">In periods before the valuation.</param>
/// <param name="Delay">Periods from that of the loss to that of the report.</param>
internal readonly record struct ClaimMark(int LossPeriod, int Season, int Delay, int Group);

/// <summary>One period of one claim.</summary>
/// <param name="Age">Periods since that of the report.</param>
/// <param name="Incurred">At the start of the period: Larsen's S.</param>
/// <param name="Paid">At the start of the period.</param>
/// <param name="Change">In incurred: Larsen's Y.</param>
internal readonly record struct ClaimStep(int Claim, int Age, double Incurred, double Paid, double Change, double Payment, bool Closes)
{
    /// <summary>What the period's payment came out of.</summary>
    public double Payable => Incurred + Change - Paid;
}

/// <summary>Periods since a claim closed in which it lay still, but that it moved in the last if it <paramref name="Revived"/>.</summary>
internal readonly record struct ClosedSpell(int Claim, double Incurred, int First, int Last, bool Revived);

/// <summary>Where a claim stands, at the valuation or in a simulation.</summary>
/// <param name="ClosedFor">Periods since the one in which it closed. Null while it is open.</param>
internal record struct ClaimPosition(ClaimMark Mark, int Age, double Incurred, double Paid, int? ClosedFor);

/// <summary>The claims' histories cut into periods, which is all that the model is fitted on.</summary>
internal sealed class ClaimExperience
{
    // The changes of this period and of earlier ones hold the opening balances.
    private readonly int openingPeriod;

    public ClaimExperience(IReadOnlyList<ClaimHistory> claims, PeriodsBack periods, ClaimGroups groups, HistoryStart? history = null)
    {
        openingPeriod = history is null ? int.MaxValue : periods.PeriodsAgo(history.Date);
        Periods = periods;
        Groups = groups;
        for (var claim = 0; claim < claims.Count; claim++)
            Follow(claim, claims[claim]);
    }

    public PeriodsBack Periods { get; }

    public ClaimGroups Groups { get; }

    /// <summary>Of each claim, at the valuation.</summary>
    public List<ClaimPosition> Positions { get; } = [];

    /// <summary>Each claim's first period.</summary>
    public List<ClaimStep> Reports { get; } = [];

    /// <summary>The periods that claims began open.</summary>
    public List<ClaimStep> OpenSteps { get; } = [];

    /// <summary>The periods in which a closed claim was reopened, paid or recovered on.</summary>
    public List<ClaimStep> Revivals { get; } = [];

    public List<ClosedSpell> ClosedSpells { get; } = [];

    public IEnumerable<ClaimStep> Steps => Reports.Concat(OpenSteps).Concat(Revivals);

    private void Follow(int claim, ClaimHistory history)
    {
        var (loss, report) = (Periods.PeriodsAgo(history.LossDate), Periods.PeriodsAgo(history.ReportDate));
        ClaimState before = default;
        var (next, closedFor, stillFrom) = (0, 0, 1);
        for (var age = 0; age <= report; age++)
        {
            var after = before;
            while (next < history.States.Length && Periods.PeriodsAgo(history.States[next].Date) == report - age)
                after = history.States[next++];

            if (report - age >= openingPeriod)
            {
                closedFor = age == 0 || before.Status == ClaimStatus.Open ? 0 : closedFor + 1;
                stillFrom = closedFor + 1;
            }
            else if (age == 0 || before.Status == ClaimStatus.Open)
            {
                (age == 0 ? Reports : OpenSteps).Add(Step(claim, age, before, after));
                (closedFor, stillFrom) = (0, 1);
            }
            else if (after.Status == ClaimStatus.Open || after.Incurred != before.Incurred)
            {
                Revivals.Add(Step(claim, age, before, after));
                ClosedSpells.Add(new ClosedSpell(claim, (double)before.Incurred, stillFrom, ++closedFor, Revived: true));
                stillFrom = closedFor + 1;
            }
            else
            {
                closedFor++;
            }

            before = after;
        }

        if (closedFor >= stillFrom)
            ClosedSpells.Add(new ClosedSpell(claim, (double)before.Incurred, stillFrom, closedFor, Revived: false));
        var mark = new ClaimMark(loss, Periods.Season(history.LossDate), loss - report, Groups.Of(claim));
        Positions.Add(
            new(mark, report, (double)before.Incurred, (double)before.Paid, before.Status == ClaimStatus.Open ? null : closedFor));
    }

    private static ClaimStep Step(int claim, int age, ClaimState before, ClaimState after) => new(
        claim,
        age,
        Incurred: (double)before.Incurred,
        Paid: (double)before.Paid,
        Change: (double)(after.Incurred - before.Incurred),
        Payment: (double)(after.Paid - before.Paid),
        Closes: after.Status != ClaimStatus.Open);
}
