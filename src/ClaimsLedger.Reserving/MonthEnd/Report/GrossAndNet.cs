using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>A segment's reserve before and after reinsurance.</summary>
public sealed record CoveredReserve(string? Segment, double Gross, double Net)
{
    public double Ceded => Gross - Net;
}

/// <summary>The reserve on both sides of the basis's reinsurance.</summary>
/// <param name="ByRatioOf">
/// Selections and prior loss ratios are judgements of one side. The other is then scaled as this method's reserves are.
/// </param>
public sealed record GrossAndNet(IReadOnlyList<CoveredReserve> Segments, string? ByRatioOf)
{
    /// <returns>Null if the basis has no reinsurance, or is of the ceded side alone.</returns>
    /// <exception cref="RefusalException">The other side cannot be valued.</exception>
    internal static GrossAndNet? Of(Book book, Basis basis, ReserveResult own, CancellationToken cancellation)
    {
        var side = ClaimView.From(basis).Side;
        if (book.IsOfTriangles || side == ReinsuranceBasis.Ceded || Reinsurance.From(basis) is null)
            return null;

        List<ReserveFigures> Value(Basis on) => Parts(new Valuer(book, on).Reserve(book, cancellation));
        Basis OtherSide(Basis of) => of.With(ViewAssumptions.Net, side == ReinsuranceBasis.Gross);

        var methods = SegmentBases.All(basis).Select(ReserveBasis.MethodOf);
        var isJudged = methods.Any(method => method is SelectedMethod || method.Reads(ExposureTable.Assumption));
        var reference = isJudged ? basis.Only([.. ReserveBasis.OfEveryMethod, .. ViewAssumptions.All]).Without(ReserveBasis.Method) : basis;
        var (parts, same, other) = (Parts(own), isJudged ? Value(reference) : Parts(own), Value(OtherSide(reference)));
        var segments = parts.Select((part, i) =>
        {
            var opposite = part.Reserve == same[i].Reserve ? other[i].Reserve : Scaled(part, other[i].Reserve / same[i].Reserve);
            return side == ReinsuranceBasis.Gross
                ? new CoveredReserve(part.Segment, part.Reserve, opposite)
                : new(part.Segment, opposite, part.Reserve);
        });
        return new([.. segments], isJudged ? ReservingMethods.DefaultName : null);
    }

    internal Exhibit Table()
    {
        var total = new CoveredReserve("total", Segments.Sum(segment => segment.Gross), Segments.Sum(segment => segment.Net));
        var table = Exhibit.Of<CoveredReserve>(
            "Gross and net", Segments.Count > 1 ? [.. Segments, total] : [total],
            ("segment", CellKind.Text, row => row.Segment),
            ("gross", CellKind.Money, row => row.Gross),
            ("ceded", CellKind.Money, row => row.Ceded),
            ("net", CellKind.Money, row => row.Net));
        return table with { EndsInTotal = true };
    }

    private static List<ReserveFigures> Parts(ReserveResult result) => [.. result.SegmentTotals ?? [result.Total]];

    private static double Scaled(ReserveFigures part, double ratio) => double.IsFinite(ratio) && ratio >= 0
        ? part.Reserve * ratio
        : throw new RefusalException(
            RefusalCode.NoFiniteResult, $"{part.Segment ?? "The reserve"} has no ratio of net to gross to be scaled by.");
}
