using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>The monthly series of one segment, and a finding for each change in them.</summary>
internal sealed class SegmentDiagnosis
{
    // Below this share of its former level, what is left of a book says nothing of what it would have cost.
    private const double LeastRatio = 0.25;
    private const int ShortestRefit = 6;

    private readonly string segment;
    private readonly Portfolio portfolio;
    private readonly MultiStateModel model;
    private readonly double reserve;
    private readonly List<ClaimHistory> ordinary;

    public SegmentDiagnosis(Portfolio portfolio, Book book, Basis basis, CancellationToken cancellation)
    {
        (this.portfolio, segment) = (portfolio, portfolio.Segment ?? "all");
        model = MultiStateModel.Fit(portfolio, basis);
        reserve = model.Reserve(portfolio);
        ordinary = [.. portfolio.Claims.Where(claim => !model.Catastrophes.Any(each => each.Claims.Span.Holds(claim.LossDate)))];
        cancellation.ThrowIfCancellationRequested();

        List<Finding> findings = [.. OfAdjustments()];
        if (portfolio.SumsOf(model.Space).FirstMonth is { } first && first <= model.LastWholeMonth)
        {
            var handling = new HandlingSeries(ordinary, first, model.Fitted.Recency, model.Inflation.Past);
            var arrivals = new ArrivalSeries(ordinary, model.Unreported.FirstOrigin, model);
            Finding?[] changes =
                [OfSpeed(handling), OfDelay(arrivals), OfFrequency(arrivals), OfSeverity(arrivals), OfLarge(handling), OfDormant(handling)];
            findings.AddRange(changes.OfType<Finding>());
            Months = [.. MonthsOf(first, handling, arrivals)];
        }

        var ladders = new LadderCheck(portfolio, book, basis, cancellation);
        Reserves = new(segment, reserve, ladders.Paid, ladders.Incurred);
        Findings = ladders.Against(segment, reserve, findings) is { } apart ? [.. findings, apart] : findings;
    }

    public IReadOnlyList<Finding> Findings { get; }

    public IReadOnlyList<DiagnosisMonth> Months { get; } = [];

    public DiagnosisReserves Reserves { get; }

    /// <summary>What could not be looked at.</summary>
    public IEnumerable<Note> Limits => model.Fitted.Adequacy is { IsMeasured: false }
        ? [new(NoteCode.ThinData, "Case adequacy is not measured: that takes a year of history, and 50 settlements of estimated claims.")]
        : [];

    private static string Moved(Shift shift, string up, string down) =>
        $"{(shift.Size > 0 ? up : down)} by {Words.Percent(shift.Size)} {(shift.IsGradual ? "gradually since" : "from")} {shift.From}";

    private static Shift? InCounts(List<(YearMonth Month, double Actual, double Expected)> counts) =>
        Shift.InRatios(counts.Select(month => Reading.OfCount(month.Month, month.Actual, month.Expected)));

    private IEnumerable<Finding> OfAdjustments()
    {
        var report = AdjustmentReport.Of(model, portfolio, reserve);
        if (report is { Adequacy: { } adequacy } && report.OnAdequacy(reserve) is { } note)
        {
            var main = adequacy.Changes.MaxBy(change => Math.Abs(change.Change) * model.Fitted.Recency.Decay(change.To))!;
            yield return new(note.Code, segment, main.From.FirstDay, main.Change, adequacy.Effect, note.Wording);
        }

        foreach (var (each, onEvent) in report.OnCatastrophes(reserve, model.AsOf))
            yield return new(onEvent.Code, segment, each.From, reserve > 0 ? each.Reserve / reserve : 0, each.Reserve, onEvent.Wording);
    }

    private Finding? OfSpeed(HandlingSeries handling) => InCounts(handling.Closures) is { } shift
        ? Refitted(NoteCode.SettlementSpeed, shift, $"The rate at which claims close, for their age, {Moved(shift, "rose", "fell")}.")
        : null;

    private Finding? OfDelay(ArrivalSeries arrivals) => Shift.InRatios(arrivals.Delays()) is { } shift
        ? Refitted(NoteCode.ReportingDelay, shift, $"The delay from loss to report {Moved(shift, "grew", "shrank")}.")
        : null;

    private Finding? OfFrequency(ArrivalSeries arrivals)
    {
        if (Shift.InLevels(arrivals.Frequency) is not { } shift)
            return null;
        var doubt = shift.Size < 0 && model.LastWholeMonth - shift.From < 12
            ? " If reports are only waiting to be keyed in, the reserve is short."
            : "";
        var sentence = $"Against its trend, the number of claims {Moved(shift, "rose", "fell")}.";
        return InProportion(NoteCode.Frequency, shift, sentence, claim => claim.LossDate, doubt);
    }

    private Finding? OfSeverity(ArrivalSeries arrivals)
    {
        if (Shift.InLevels(arrivals.Severity) is not { } shift)
            return null;
        var subject = arrivals.IsOfEstimates ? "first estimate, net of case adequacy," : "settled cost";
        var sentence = $"Against its trend, the typical {subject} {Moved(shift, "rose", "fell")}.";
        return InProportion(NoteCode.Severity, shift, sentence, claim => claim.ReportDate, "");
    }

    private Finding? OfLarge(HandlingSeries handling) => InCounts(handling.NewlyLarge) is { } shift
        ? Holding(
            NoteCode.LargeClaims,
            shift,
            $"The rate at which claims reach {Words.Whole(handling.LargeFrom)} {Moved(shift, "rose", "fell")}. Those that have since",
            claim => handling.BecameLarge(claim) >= shift.From)
        : null;

    private Finding? OfDormant(HandlingSeries handling) => InCounts(handling.NewlyDormant) is { } shift
        ? Holding(
            NoteCode.DormantClaims,
            shift,
            $"The rate at which open claims go a year without moving {Moved(shift, "rose", "fell")}. Those that are dormant now",
            claim => HandlingSeries.IsDormant(claim, model.LastWholeMonth))
        : null;

    /// <summary>The reserve follows such a change only as its rates do, so the effect is what is still to come through.</summary>
    private Finding Refitted(NoteCode code, Shift shift, string sentence)
    {
        var months = Math.Max(ShortestRefit, model.LastWholeMonth - shift.From + 1);
        var effect = MultiStateModel.Fit(portfolio, model.Basis.With(EstimationAssumptions.EstimationWindow, months))
            .Reserve(portfolio) - reserve;
        var refit = $" Fitting on the last {Words.Whole(months)} months alone {Words.Effect(effect, reserve + effect)}.";
        return Found(code, shift, effect, sentence + refit);
    }

    /// <summary>The part of the reserve on the claims since the change that they would not need without it.</summary>
    private Finding InProportion(NoteCode code, Shift shift, string sentence, Func<ClaimHistory, DateOnly> dateOf, string doubt)
    {
        if (1 + shift.Size < LeastRatio)
            return Found(code, shift, null, sentence + doubt);
        double ShareIn(YearMonth month)
        {
            var reached = shift.IsGradual ? (month - shift.From + 1.0) / (model.LastWholeMonth - shift.From + 1) : 1;
            return month < shift.From ? 0 : 1 - Math.Pow(1 + shift.Size, -Math.Min(1, reached));
        }

        var unreported = model.UnreportedAt(ValuationTime.Of(model.AsOf))
            .Where(origin => origin.OwnCost is null && origin.Origin >= shift.From);
        var effect = ordinary.Where(claim => dateOf(claim) >= shift.From.FirstDay)
                .Sum(claim => ShareIn(YearMonth.Of(dateOf(claim))) * model.Reported(claim, model.AsOf))
            + unreported.Sum(origin => ShareIn(origin.Origin) * model.MeanOf([origin], model.AsOf));
        return Found(code, shift, effect, $"{sentence} That {Words.Effect(effect, reserve)}.{doubt}");
    }

    private Finding Holding(NoteCode code, Shift shift, string sentence, Func<ClaimHistory, bool> isOfThem)
    {
        var held = ordinary.Where(isOfThem).Sum(claim => model.Reported(claim, model.AsOf));
        return Found(code, shift, held, $"{sentence} hold {Words.Whole(held)} of the reserve.");
    }

    private Finding Found(NoteCode code, Shift shift, double? effect, string message) =>
        new(code.Name(), segment, shift.From.FirstDay, shift.Size, effect, message);

    private IEnumerable<DiagnosisMonth> MonthsOf(YearMonth first, HandlingSeries handling, ArrivalSeries arrivals)
    {
        var adequacy = model.Fitted.Adequacy is { IsMeasured: true } measured ? measured : null;
        var speeds = handling.Closures.ToDictionary(month => month.Month, month => (double?)(month.Actual / month.Expected));
        var severities = arrivals.Severity.ToDictionary(reading => reading.Month, reading => (double?)Math.Exp(reading.Value));
        for (var month = first; month <= model.LastWholeMonth; month++)
        {
            var level = adequacy?.LevelIn(month);
            yield return new(segment, month)
            {
                CaseAdequacy = Exp(level),
                ObservedAdequacy = Exp(level + adequacy?.SettlementResidual(portfolio.SumsOf(model.Space), month)),
                SettlementSpeed = speeds.GetValueOrDefault(month),
                ReportingDelay = arrivals.DelayDays.TryGetValue(month, out var days) ? days : null,
                Frequency = arrivals.ClaimsOf(month),
                Severity = severities.GetValueOrDefault(month),
                LargeClaims = handling.Large[month - first],
                DormantClaims = handling.Dormant[month - first],
            };
        }

        static double? Exp(double? log) => log is { } value ? Math.Exp(value) : null;
    }
}
