using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>A triangle with its future cells as a method forecasts them.</summary>
/// <param name="Ultimates">Of each origin. They exceed the last column by any tail.</param>
internal sealed record CompletedTriangle(Triangle Square, IReadOnlyList<double> Ultimates, ReserveResult Reserve)
{
    /// <exception cref="RefusalException">The method cannot be fitted, or does not forecast this triangle.</exception>
    public static CompletedTriangle Of(Book book, Basis basis, Triangle known, CancellationToken cancellation)
    {
        // A triangle that is taken out of its claims is already in the view.
        var (source, own) = known.Measure == Measure.Paid
            ? (book, basis)
            : (Alone(book, basis, known.Measure), basis.Without(ViewAssumptions.All.Except([ViewAssumptions.Earned])));
        var reserve = (ReserveResult)ReserveAnalysis.Instance.RunAsPart(source, own, cancellation);
        var latest = Enumerable.Range(0, known.Origins.Count).Sum(origin => known.Latest(origin) ?? 0);
        if ((known.Measure == Measure.Paid ? reserve.Total.Paid : reserve.Total.Latest) != latest)
        {
            throw new RefusalException(
                RefusalCode.OtherMeasure, $"{reserve.Method} does not forecast the {known.Measure.Name()} triangle.");
        }

        var payments = reserve.ExpectedPayments.ToLookup(payment => payment.Origin);
        decimal?[] Row(int origin)
        {
            var (cells, future) = (known.Values[origin], payments[known.OriginAt(origin)]);
            var forecast = Enumerable.Range(1, known.Ages.Count - cells.Count)
                .Select(ahead => (known.Latest(origin) ?? 0) + (decimal)future.Sum(payment => DueBy(payment, ahead * known.StepMonths)));
            return [.. cells, .. forecast];
        }

        var ultimates = reserve.Origins.ToDictionary(origin => origin.Origin!, origin => origin.Ultimate);
        return new(
            known with { Values = [.. known.Origins.Select((_, origin) => Row(origin))] },
            [.. known.Origins.Select(origin => ultimates.GetValueOrDefault(origin))],
            reserve);
    }

    /// <summary>A forecast for a longer period than the triangle's is spread evenly over it.</summary>
    private static double DueBy(ExpectedPayment payment, int months) =>
        payment.Amount * Math.Clamp(1 - (double)(payment.MonthsAhead - months) / payment.Months, 0, 1);

    /// <summary>Given one triangle alone, a method's cash flows are that triangle's own development.</summary>
    private static Book Alone(Book book, Basis basis, Measure measure)
    {
        GivenTriangles Only(ReservingData data)
        {
            var triangle = data.GetTriangle(measure, basis);
            return new(data.Segment, [triangle], ExposureTable.Find(data, basis.Without(ExposureTable.Assumption), triangle));
        }

        return book with { Segments = [.. book.Segments.Select(Only)], SourceSegments = book.SourceSegments };
    }
}
