namespace ClaimsLedger.Reserving;

/// <summary>The two chain ladders on one segment's earned losses, and why the multi-state reserve may part from them.</summary>
internal sealed class LadderCheck
{
    // Both must be this far from the multi-state reserve, or one of them twice as far.
    private const double Wide = 0.15;

    private static readonly (NoteCode Finding, string Reason)[] Reasons =
    [
        (NoteCode.CaseAdequacy, "The incurred ladder takes the change in the level of estimates for development."),
        (NoteCode.SettlementSpeed, "The paid ladder takes the change of speed for a change in cost."),
        (NoteCode.Catastrophe, "Both ladders develop a catastrophe's claims as if they were ordinary ones."),
        (NoteCode.ReportingDelay, "Both ladders assume that claims are reported as they used to be."),
        (NoteCode.LargeClaims, "Both ladders multiply up the large claims of the newest origins."),
    ];

    private readonly Portfolio portfolio;
    private readonly bool lacksTail;

    public LadderCheck(Portfolio portfolio, Book book, Basis basis, CancellationToken cancellation)
    {
        this.portfolio = portfolio;
        var ladder = basis.Only([CommonAssumptions.Pooled, .. ViewAssumptions.All])
            .With(ReserveBasis.Method, "chain-ladder")
            .With(ViewAssumptions.Earned, true);
        var paid = Fit(Measure.Paid);
        (Paid, Incurred) = (paid?.Total.Reserve, Fit(Measure.Incurred)?.Total.Reserve);
        lacksTail = paid?.Origins is [{ CaseOutstanding: { } open, Paid: { } settled }, ..] && open > settled / 20;

        ReserveResult? Fit(Measure measure) =>
            new Valuer(book, ladder.With(CommonAssumptions.Measure, measure)).Fit(portfolio, cancellation).Result as ReserveResult;
    }

    /// <summary>Null if it cannot be fitted.</summary>
    public double? Paid { get; }

    public double? Incurred { get; }

    public Finding? Against(string segment, double reserve, List<Finding> findings)
    {
        if (Paid is not { } paid || Incurred is not { } incurred || reserve <= 0)
            return null;
        double[] gaps = [paid / reserve - 1, incurred / reserve - 1];
        if (gaps.Min(Math.Abs) < Wide && gaps.Max(Math.Abs) < 2 * Wide)
            return null;

        var reasons = Reasons.Where(reason => findings.Exists(finding => finding.Code == reason.Finding.Name())).Select(r => r.Reason)
            .ToList();
        if (lacksTail)
            reasons.Add("The oldest origin is still open, and the ladders have no tail.");
        if (reasons.Count == 0)
            reasons.Add("No change that was found explains it. The ladders rest on few amounts, and may be out by chance.");
        var message = $"Against the multi-state reserve of {Words.Whole(reserve)}, the paid chain ladder is {Gap(gaps[0])} "
            + $"and the incurred one {Gap(gaps[1])}. {string.Join(' ', reasons)}";
        return new(NoteCode.MethodsDiffer.Name(), segment, portfolio.AsOf, gaps.MaxBy(Math.Abs), null, message);

        static string Gap(double gap) => $"{Words.Percent(gap)} {(gap < 0 ? "lower" : "higher")}";
    }
}
