using ClaimsLedger.Reserving;

namespace ClaimsLedger.Web;

/// <summary>A segment under review, as tables and charts.</summary>
internal static class ReviewViews
{
    private static readonly Tone[] Tones = [Tone.Blue, Tone.Teal, Tone.Amber, Tone.Violet, Tone.Red];

    private static readonly (string Name, Measure Above, Measure Below, CellKind Kind)[] Ratios =
    [
        ("paid-over-incurred", Measure.Paid, Measure.Incurred, CellKind.Percent),
        ("average-case-estimate", Measure.Outstanding, Measure.Open, CellKind.Money),
        ("average-cost", Measure.Incurred, Measure.Reported, CellKind.Money),
        ("closure-rate", Measure.Finalised, Measure.Reported, CellKind.Percent),
    ];

    public static IEnumerable<string> Diagnostics => Ratios.Select(ratio => ratio.Name);

    public static IEnumerable<string> Weighable => ReservingMethods.OfSegments.SelectMany(method =>
        method.Reads(CommonAssumptions.Measure) ? [$"{method.Name}:paid", $"{method.Name}:incurred"] : new[] { method.Name });

    public static double? Find(IReadOnlyDictionary<string, double> amounts, string key) =>
        amounts.TryGetValue(key, out var amount) ? amount : null;

    public static Exhibit Selections(SegmentReview segment, IReadOnlyDictionary<string, double> lastClose) => Exhibit.Of(
        $"Selected ultimates of {segment.Name}", segment.Rows,
        [
            ("origin", CellKind.Text, row => row.Origin),
            ("paid", CellKind.Money, row => row.Paid),
            ("incurred", CellKind.Money, row => row.Incurred),
            ("premium", CellKind.Money, row => row.Figures?.Premium),
            .. segment.Methods.Select(method => (method, CellKind.Money, (Func<OriginRow, object?>)(row => Find(row.Indications, method)))),
            ("lastClose", CellKind.Money, row => Find(lastClose, row.Origin)),
            ("selected", CellKind.Money, row => row.Figures?.Ultimate),
            ("ultimateLessIncurred", CellKind.Money, row => row.Figures?.UltimateLessIncurred),
            ("lossRatio", CellKind.Percent, row => row.Figures?.LossRatio),
            ("selection", CellKind.Text, row => row.Figures?.Selection?.InWords),
            ("comment", CellKind.Text, row => row.Reason),
        ]);

    /// <summary>Over premium where there is some, which lets a young origin be seen beside the old ones.</summary>
    public static Plot Indications(SegmentReview segment, IReadOnlyDictionary<string, double> lastClose)
    {
        double? Shown(OriginRow row, double? ultimate) =>
            !segment.HasPremium ? ultimate : row.Figures?.Premium is > 0 and var premium ? ultimate / (double)premium : null;

        Series Of(string name, SeriesKind kind, Tone tone, Func<OriginRow, double?> ultimate) =>
            Series.Of(name, kind, tone, segment.Rows, row => row.Origin, row => Shown(row, ultimate(row)));

        // The newest origin of the last close may have been short of its present premium.
        var running = lastClose.Keys.LastOrDefault();
        Series[] series =
        [
            .. segment.Methods.Select(
                (method, i) => Of(method, SeriesKind.Dots, Tones[i % Tones.Length], row => Find(row.Indications, method))),
            Of("Last close", SeriesKind.Dashes, Tone.Grey, row => row.Origin == running ? null : Find(lastClose, row.Origin)),
            Of("Selected", SeriesKind.Line, Tone.Ink, row => row.Figures?.Ultimate),
        ];
        var drawn = series.Where(one => one.Points.Any(point => point.Y is not null));
        return new([.. drawn]) { Y = segment.HasPremium ? CellKind.Percent : CellKind.Money };
    }

    /// <summary>One triangle over another. A cell is blank where the lower one is zero.</summary>
    public static Exhibit Diagnostic(SegmentReview segment, string? name)
    {
        var ratio = Ratios.FirstOrDefault(one => one.Name == name, Ratios[0]);
        var (above, below) = (segment.Unit.FindTriangle(ratio.Above, segment.Basis), segment.Unit.FindTriangle(ratio.Below, segment.Basis));
        var rows = above.Origins.Select((origin, row) =>
            (object?[])[origin, .. above.Values[row].Zip(below.Values[row], (one, other) => other == 0 ? null : (object?)(one / other))]);
        return new(
            $"{Show.Words(ratio.Name)}, by origin and age in months",
            [new("origin", CellKind.Text), .. above.Ages.Select(age => new Column(Show.Plain(age), ratio.Kind))], [.. rows]);
    }
}
