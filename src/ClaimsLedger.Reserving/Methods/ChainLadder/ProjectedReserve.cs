namespace ClaimsLedger.Reserving;

/// <summary>Turns a projected triangle into the common result: each ultimate less what is paid, and when the rest falls due.</summary>
internal static class ProjectedReserve
{
    /// <param name="paths">For each origin its latest value, each later age and its ultimate.</param>
    /// <param name="expected">Each origin's expected loss, where the method does not take that to be its ultimate.</param>
    public static ReserveResult Of(
        ReservingData data, Basis basis, TriangleDevelopment development, double[][] paths, double[]? expected = null)
    {
        var triangle = development.Triangle;
        var (paid, incurred) = triangle.Measure switch
        {
            Measure.Paid => (triangle, data.FindTriangle(Measure.Incurred, basis)),
            Measure.Incurred => (data.FindTriangle(Measure.Paid, basis), triangle),
            _ => (null, null),
        };

        var origins = new ReserveFigures[paths.Length];
        for (var i = 0; i < origins.Length; i++)
        {
            var (latest, paidSoFar) = (triangle.Latest(i) ?? 0, paid is null ? null : (decimal?)(paid.Latest(i) ?? 0));
            origins[i] = new ReserveFigures
            {
                Origin = triangle.Origins[i],
                Paid = paidSoFar,
                CaseOutstanding = incurred is null ? null : (incurred.Latest(i) ?? 0) - paidSoFar,
                Latest = triangle.Measure == Measure.Paid ? null : latest,
                Ultimate = paths[i][^1],
                Reserve = paths[i][^1] - (double)(paidSoFar ?? latest),
            };
        }

        var whole = new ReserveResult
        {
            Origins = origins,
            Total = ReserveFigures.Sum(origins),
            ExpectedPayments = paid is not null && triangle.Measure == Measure.Incurred
                ? PaymentTiming.OnPaidPattern(paid, development.Tail, origins)
                : PaymentTiming.AlongPaths(development, paths),
            ParametersOnDemand = () => DevelopmentWorkings.Parameters(development),
            WorkingsOnDemand = () => [.. DevelopmentWorkings.Exhibits(development)],
            Notes = [.. development.Notes],
        };
        return EarnedShares.Of(data, basis, triangle).Apply(whole, expected);
    }
}
