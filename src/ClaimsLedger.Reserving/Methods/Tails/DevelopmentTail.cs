using ClaimsLedger.Claims;
using static System.FormattableString;

namespace ClaimsLedger.Reserving;

/// <summary>The development past a pattern's last age: how much, and when.</summary>
internal sealed class DevelopmentTail
{
    // Once this little of the tail is left, it falls in one last period, so that cash flows do not run on for a century.
    private const double NegligibleShare = 1e-4;

    private readonly DevelopmentPattern pattern;

    // What is left after the last factor that was chosen.
    private readonly double rest;

    private DevelopmentTail(DevelopmentPattern pattern, TailRules rules)
    {
        this.pattern = pattern;
        Rules = rules;
        Selected = rules.Choice.Factor is null ? Select() : null;
        rest = rules.Choice.Factor ?? (Selected is null ? 1 : FactorOf(Selected)!.Value);
        Factor = pattern.LaterFactors.Aggregate(rest, (product, factor) => product * factor);
    }

    public TailRules Rules { get; }

    /// <summary>From the triangle's last age: any factors that were chosen past it, and then the given factor or the curve.</summary>
    public double Factor { get; }

    /// <summary>The curve that gave the factor, if one did.</summary>
    public TailFit? Selected { get; }

    /// <summary>Every curve, fitted on the same points. Empty if fewer than two factors in the range are above one.</summary>
    public IReadOnlyList<TailFit> Fits =>
        field ??= [.. Enum.GetValues<TailCurve>().Select(curve => TailFit.Of(curve, Points)).OfType<TailFit>()];

    /// <summary>The share of the tail in each period after the last age. A given factor runs off as the exponential curve does.</summary>
    public IReadOnlyList<double> RunOff => field ??= Factor == 1 ? [1.0] : Shares();

    public IEnumerable<Note> Notes
    {
        get
        {
            if (pattern.LaterFactors.Count > 0 && !pattern.Rules.IsBenchmark)
            {
                yield return Note.Of(
                    NoteCode.FactorsPastLastAge,
                    $"The {Measure} [[factors]] from age {pattern.Triangle.Ages[^1]} on are in the tail, which is {Factor:0.0000}.");
            }

            if (Rules.Choice.Factor is < 0.5 && !pattern.Rules.IsBenchmark)
            {
                yield return Note.Of(
                    NoteCode.DoubtfulTail,
                    $"A tail of {rest} lowers every ultimate. To add {100 * rest:0.#}%, give [[tail]] {1 + (decimal)rest}.");
            }

            if (Rules.Choice.Factor is >= 3 and var given && !pattern.Rules.IsBenchmark && pattern.Steps.Count > 2)
            {
                yield return Note.Of(
                    NoteCode.DoubtfulTail,
                    $"A tail of {given} multiplies every ultimate by that. To add {given}%, give [[tail]] {1 + (decimal)given / 100}.");
            }

            if (pattern.LaterFactors.Count > 0 && Factor < rest / 2 && !pattern.Rules.IsBenchmark)
                yield return new(NoteCode.DoubtfulTail, "The [[factors]] past the last age halve every ultimate. To add 5%, give 1.05.");
            if (Rules.Choice.Factor is not null)
                yield break;
            if (Selected is null)
            {
                yield return new(
                    NoteCode.NoTail, $"No {Measure} factor at the end of the fitting range is above one, so the tail factor is 1.");
                yield break;
            }

            if (InRange.Where(age => pattern.Steps[age].Factor is not > 1).ToList() is [_, ..] skipped)
            {
                var ages = Note.List(skipped, age => Invariant($"{pattern.Steps[age].Age}"));
                yield return new(
                    NoteCode.TailPoints, $"The {Measure} tail is fitted without the factors that are not above one, from age {ages}.");
            }

            var longer = Selected.Growth(LastPeriod, 2 * Rules.Periods)[^1];
            if (longer - rest > 0.01 * (rest - 1))
            {
                yield return Note.Of(
                    NoteCode.TailHorizon,
                    $"The {Measure} tail depends on [[tailPeriods]]: {rest:0.0000} over {Rules.Periods}, {longer:0.0000} over double.");
            }
        }
    }

    private int LastPeriod => pattern.Steps.Count + pattern.LaterFactors.Count;

    private string Measure => pattern.Triangle.Measure.Name();

    private IEnumerable<int> InRange => Enumerable.Range(0, pattern.Steps.Count)
        .Where(age => pattern.Steps[age] is var step && !(step.Age < Rules.FromAge || step.Age > Rules.ToAge));

    private IReadOnlyList<(int Period, double Factor)> Points =>
        field ??= [.. InRange.Where(age => pattern.Steps[age].Factor > 1).Select(age => (age + 1, pattern.Steps[age].Factor!.Value))];

    /// <exception cref="RefusalException">A curve is asked for, and there is too little to fit or it does not decay.</exception>
    public static DevelopmentTail Fit(DevelopmentPattern pattern, TailRules rules) => new(pattern, rules);

    /// <summary>The share in each period of anything that is paid after a pattern's last age, as its exponential curve runs off.</summary>
    public static IReadOnlyList<double> RunOffAfter(DevelopmentPattern pattern) =>
        new DevelopmentTail(pattern, new(TailChoice.None)).SharesOfRest();

    /// <summary>The tail factor that a curve gives. Null if it does not decay, or so slowly that it is past any given factor.</summary>
    public double? FactorOf(TailFit fit) =>
        fit.Decays && fit.Growth(LastPeriod, Rules.Periods)[^1] is <= 100 and var factor ? factor : null;

    private TailFit? Select()
    {
        if (Fits.Count == 0)
        {
            return InRange.TakeLast(2).Count(age => pattern.Steps[age].Factor <= 1) == 2 ? null : throw new RefusalException(
                RefusalCode.TailTooFewPoints,
                Invariant($"A tail curve needs two {Measure} factors above one, and the fitting range has {Points.Count}. ")
                + "Give a factor, such as [[tail]] 1.05.");
        }

        var candidates = Fits.Where(fit => fit.Curve == (Rules.Choice.Curve ?? fit.Curve) && FactorOf(fit) is not null);
        return candidates.MaxBy(fit => fit.RSquared) ?? throw new RefusalException(
            RefusalCode.TailDoesNotDecay,
            $"The {Rules.Choice.Curve?.Name() ?? "best"} curve does not decay to a usable tail on the {Measure} factors "
            + $"{Note.List(Points, point => Invariant($"{point.Factor:0.0000} at age {pattern.Steps[point.Period - 1].Age}"))}. "
            + "Set the range with [[tailFrom]] and [[tailTo]], or give a factor.");
    }

    private double[] Shares()
    {
        var (growth, reached) = (new List<double>(), 1.0);
        foreach (var factor in pattern.LaterFactors)
        {
            growth.Add(reached * (factor - 1));
            reached *= factor;
        }

        if (rest != 1)
            growth.AddRange(SharesOfRest().Select(share => share * reached * (rest - 1)));
        return [.. growth.Select(amount => amount / (Factor - 1))];
    }

    private double[] SharesOfRest()
    {
        var fit = Selected ?? TailFit.Of(TailCurve.Exponential, Points);
        if (fit is null || FactorOf(fit) is not (> 1 and var factor))
            return [1];
        var reached = fit.Growth(LastPeriod, Rules.Periods).Select(growth => (growth - 1) / (factor - 1));
        double[] shares = [0, .. reached.TakeWhile(share => share < 1 - NegligibleShare), 1];
        return [.. shares.Zip(shares.Skip(1), (before, after) => after - before)];
    }
}
