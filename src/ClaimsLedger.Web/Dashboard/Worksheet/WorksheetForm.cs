using System.Text;
using ClaimsLedger.Claims;
using ClaimsLedger.Files;
using ClaimsLedger.Reserving;

namespace ClaimsLedger.Web;

/// <summary>What a worksheet shows of its triangles.</summary>
/// <param name="Reserve">By the method that is chosen, or else by the first of the comparison.</param>
internal sealed record WorksheetFigures(
    IReadOnlyList<string> Segments, IReadOnlyList<MethodStanding> Ranking, ReserveResult Reserve, IReadOnlyList<Exhibit> Grids);

/// <summary>The triangles that a reader has pasted or uploaded, with the choices for them. A blank choice is the default.</summary>
internal sealed record WorksheetForm
{
    /// <summary>A longer text would not fit in one message of the page's connection. The browser cuts a paste at this.</summary>
    public const int LongestPaste = 10_000;

    public string Triangles { get; set; } = "";

    public string Incurred { get; set; } = "";

    public string Premium { get; set; } = "";

    /// <summary>In place of <see cref="Triangles"/>.</summary>
    public SentFile? Upload { get; set; }

    public bool Incremental { get; set; }

    public string? Range { get; set; }

    public string? LastDiagonal { get; set; }

    public string? Segment { get; set; }

    public string? Method { get; set; }

    public string? Average { get; set; }

    public string? LastPeriods { get; set; }

    public string? Exclude { get; set; }

    public string? Tail { get; set; }

    public string? LossRatio { get; set; }

    /// <exception cref="RefusalException">The triangles cannot be read, or no method can be fitted on them.</exception>
    public WorksheetFigures Value(CancellationToken cancellation)
    {
        var basis = BasisOf();
        var book = TriangleUploads.Read(Files(), QueryOf(), basis, cancellation);
        var comparison = ReserveAnalysis.Reserve(
            book, basis.With(ReserveBasis.Method, "compare").With(CompareMethod.Candidates, Candidates()), cancellation);
        var chosen = basis.With(ReserveBasis.Method, Given(Method) ?? comparison.Ranking![0].Method).With(ViewAssumptions.Earned, true);
        var reserve = ReserveAnalysis.Reserve(book, chosen, cancellation);
        return new(book.SourceSegments, comparison.Ranking!, reserve, [.. Grids(book, basis, chosen, cancellation)]);
    }

    private static string? Given(string? text) => string.IsNullOrWhiteSpace(text) ? null : text.Trim();

    /// <summary>The link ratios of each triangle with the factors beneath them, and then the chosen method's completed triangle.</summary>
    private static IEnumerable<Exhibit> Grids(Book book, Basis basis, Basis chosen, CancellationToken cancellation)
    {
        var data = (GivenTriangles)book.Pooled();
        var own = data.Complete(basis);
        foreach (var triangle in data.Triangles.Where(given => given.Measure is not Measure.Outstanding))
        {
            var pattern = DevelopmentPattern.Fit(triangle, PatternRules.From(own, data.Segment, triangle.Measure));
            yield return Exhibit.ByAge(
                $"{triangle.Measure} link ratios and factors",
                [.. triangle.Origins.SkipLast(1), "Factor", "To last age"],
                [.. triangle.Ages.SkipLast(1)],
                [
                    .. triangle.LinkRatios().SkipLast(1),
                    pattern.Steps.Select(step => ToCell(step.Factor)),
                    pattern.Steps.Select((_, age) => ToCell(pattern.FactorToLastAge(age))),
                ],
                CellKind.Number);
        }

        yield return TriangleAnalysis.Instance.Run(book, chosen.With(TriangleAnalysis.Completed, true), cancellation).Exhibits().First();

        static decimal? ToCell(double? factor) => Math.Abs(factor ?? double.NaN) < 1e20 ? (decimal?)factor : null;
    }

    private static SentFile Pasted(string name, string text, Measure? measure = null) => text.Length < LongestPaste
        ? new(name, Encoding.UTF8.GetBytes(text + "\n"), measure)
        : throw new RefusalException(RefusalCode.FileTooLarge, $"{name}: it is too long to paste, and was cut short. Upload it as a file.");

    // Without a loss ratio these would take the premium for the ultimate.
    private string[] Candidates() =>
    [
        .. ReservingMethods.OfSegments.Where(method => Given(LossRatio) is not null || !method.Reads(PriorLossRatios.Assumption))
            .Select(method => method.Name),
    ];

    private List<SentFile> Files()
    {
        var hasIncurred = Given(Incurred) is not null;
        var first = Upload ?? (Given(Triangles) is null ? null : Pasted("Triangles", Triangles));
        List<SentFile> files = first is null ? [] : [first with { Measure = hasIncurred ? Measure.Paid : null }];
        if (hasIncurred)
            files.Add(Pasted("Incurred", Incurred, Measure.Incurred));
        return files.Count > 0 ? files : throw new RefusalException(RefusalCode.EmptyFile, "Paste a triangle, or choose a file.");
    }

    private Query QueryOf() => Query.Empty
        .With(TriangleUploads.Incremental.Name, Incremental ? "true" : null)
        .With(TriangleUploads.Range.Name, Given(Range) is { } range && Given(Incurred) is not null ? $"paid={range}" : Given(Range))
        .With(TriangleUploads.LastDiagonal.Name, Given(LastDiagonal))
        .With(Parameter.Segment.Name, Given(Segment));

    private Basis BasisOf()
    {
        var basis = Basis.Default.With("average", Given(Average)).With(LinkWindow.Assumption.Name, Given(LastPeriods))
            .With(ExcludedLink.Assumption.Name, Given(Exclude)).With(TailRules.Tail.Name, Given(Tail))
            .With(PriorLossRatios.Assumption.Name, Given(LossRatio));
        if (Given(Premium) is null)
            return basis;
        using var premium = Pasted("Premium", Premium).Open();
        return basis.With(ExposureTable.Assumption, ExposureFile.Read(premium, new(), []));
    }
}
