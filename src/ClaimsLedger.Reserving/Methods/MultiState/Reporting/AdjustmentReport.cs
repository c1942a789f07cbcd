using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>A change in the level of new estimates.</summary>
/// <param name="Change">As a share of the level before.</param>
internal sealed record AdequacyStep(YearMonth From, YearMonth To, double Change, double StandardError);

/// <param name="Level">That of a new estimate today, over that of the median month.</param>
/// <param name="Effect">The reserve, less what it would be with the adjustment off.</param>
internal sealed record AdequacySummary(double Level, double Effect, IReadOnlyList<AdequacyStep> Changes);

/// <param name="Claims">Reported by the third month after that of the loss, the ordinary claims of those days included.</param>
internal sealed record CatastropheSummary(
    DateOnly From,
    DateOnly To,
    double Claims,
    double UnreportedClaims,
    double MeanDelayDays,
    double AverageCost,
    double Paid,
    double Reserve);

/// <summary>What a reserve was adjusted for, and what that did to it.</summary>
internal sealed record AdjustmentReport(AdequacySummary? Adequacy, IReadOnlyList<CatastropheSummary> Catastrophes, double CatastropheEffect)
{
    // An event with less of the reserve than this is history, and is left to the parameters.
    private const double MaterialShare = 0.005;
    private const int RecentMonths = 12;

    public IReadOnlyList<AdjustmentEffect> Effects =>
    [
        .. Adequacy is null
            ? []
            : (AdjustmentEffect[])[new(Adjustment.CaseAdequacy.Name(), "Allowance for case adequacy", Adequacy.Effect)],
        .. Catastrophes.Count == 0
            ? []
            : (AdjustmentEffect[])[new(Adjustment.Catastrophes.Name(), "Valuing catastrophes apart", CatastropheEffect)],
    ];

    public static AdjustmentReport Of(MultiStateModel model, Portfolio portfolio, double reserve)
    {
        var adequacy = model.AdequacyChanges.Count == 0 ? null : new AdequacySummary(
            1 / model.Levels.Deflator(YearMonth.Of(model.AsOf), YearMonth.Of(model.AsOf)),
            EffectOf(Adjustment.CaseAdequacy),
            [.. model.AdequacyChanges.Select(StepOf)]);
        CatastropheSummary[] events = [.. model.Catastrophes.Select(catastrophe => Summarise(model, catastrophe))];
        return new(adequacy, events, events.Length == 0 ? 0 : EffectOf(Adjustment.Catastrophes));

        double EffectOf(Adjustment adjustment) => reserve - model.Without(adjustment, portfolio).Reserve(portfolio);
    }

    public static string Describe(AdequacyStep step) =>
        $"{(step.Change > 0 ? "rose" : "fell")} by {Words.Percent(step.Change)} "
        + (step.From == step.To ? $"in {step.From}" : $"from {step.From} to {step.To}");

    public Note? OnAdequacy(double reserve) => Adequacy is null ? null : new(
        NoteCode.CaseAdequacy,
        $"Against what claims then cost, the level of the case estimates {string.Join(", and ", Adequacy.Changes.Select(Describe))}. "
        + $"Claims are valued net of that, which {Words.Effect(Adequacy.Effect, reserve)}. [[caseAdequacy]] false turns it off.");

    public IEnumerable<(CatastropheSummary Event, Note Note)> OnCatastrophes(double reserve, DateOnly asOf)
    {
        foreach (var each in Catastrophes)
        {
            if (Math.Abs(each.Reserve) < MaterialShare * Math.Abs(reserve) && each.To < asOf.AddMonths(-RecentMonths))
                continue;
            var subject = Catastrophes.Count == 1 ? "it" : $"all {Words.Whole(Catastrophes.Count)} events";
            var effect = each == Catastrophes[^1] ? $" Keeping {subject} apart {Words.Effect(CatastropheEffect, reserve)}." : "";
            yield return (each, new(
                NoteCode.Catastrophe,
                $"The losses of {new DaySpan(each.From, each.To)} are valued apart as one event: "
                + $"{Words.Whole(each.Claims)} claims so far and "
                + $"{Words.Whole(each.UnreportedClaims)} still to be reported, with a reserve of {Words.Whole(each.Reserve)}.{effect}"));
        }
    }

    public IEnumerable<Note> Notes(MultiStateModel model, double reserve)
    {
        if (OnAdequacy(reserve) is { } note)
            yield return note;
        foreach (var (_, onEvent) in OnCatastrophes(reserve, model.AsOf))
            yield return onEvent;
        foreach (var named in model.Search.Named)
        {
            if (named.Span is not { } span)
                yield return new(NoteCode.NoSuchCatastrophe, $"The catastrophe {named.Text} is not used: this method needs its date.");
            else if (span.First <= model.AsOf && !Catastrophes.Any(each => each.From <= span.Last && each.To >= span.First))
                yield return new(NoteCode.NoSuchCatastrophe, $"No claim has a loss on {span}, so no catastrophe is valued apart there.");
        }

        if (model.Basis.Get(AdjustmentAssumptions.CatastropheAttribute) is { } mark && !model.Search.HasMarked)
            yield return new(NoteCode.NoSuchCatastrophe, $"No claim is marked {Rejection.Quote(mark)}, as [[catastropheAttribute]] asks.");
    }

    public IEnumerable<Exhibit> Exhibits()
    {
        if (Adequacy is not null)
        {
            yield return Exhibit.Of(
                "Changes in case adequacy",
                Adequacy.Changes,
                ("from", CellKind.Text, c => c.From.ToString()),
                ("to", CellKind.Text, c => c.To.ToString()),
                ("change", CellKind.Percent, c => c.Change),
                ("standardError", CellKind.Percent, c => c.StandardError));
        }

        if (Catastrophes.Count > 0)
        {
            yield return Exhibit.Of(
                "Catastrophes",
                Catastrophes,
                ("from", CellKind.Text, c => c.From.ToIso()),
                ("to", CellKind.Text, c => c.To.ToIso()),
                ("claims", CellKind.Count, c => c.Claims),
                ("unreportedClaims", CellKind.Count, c => c.UnreportedClaims),
                ("meanDelayDays", CellKind.Count, c => c.MeanDelayDays),
                ("averageCost", CellKind.Money, c => c.AverageCost),
                ("paid", CellKind.Money, c => c.Paid),
                ("reserve", CellKind.Money, c => c.Reserve));
        }
    }

    private static AdequacyStep StepOf(AdequacyChange change) =>
        new(change.First, change.Last, Math.Exp(change.Size) - 1, Math.Exp(change.Size) * change.StandardError);

    private static CatastropheSummary Summarise(MultiStateModel model, CatastropheReserve catastrophe)
    {
        var (claims, values) = (catastrophe.Claims, model.ValuesAt(model.AsOf));
        var unreported = model.UnreportedOf(catastrophe).ToList();
        var reported = claims.Days.Sum(day => values.MeanOf(day.Balance with { Severity = catastrophe.Severity }));
        return new(
            claims.Span.First,
            claims.Span.Last,
            claims.Count,
            unreported.Sum(origin => origin.ByMonthsAhead.Sum()),
            catastrophe.Reporting.MeanDelayDays,
            catastrophe.AverageCost,
            claims.Days.Sum(day => day.Paid),
            reported + model.MeanOf(unreported, model.AsOf));
    }
}
