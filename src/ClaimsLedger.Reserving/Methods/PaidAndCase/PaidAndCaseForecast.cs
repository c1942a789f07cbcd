namespace ClaimsLedger.Reserving;

/// <summary>What is still to pay on one row of the fitted triangles.</summary>
/// <param name="Path">Its latest paid, followed by its forecast at each later age.</param>
/// <param name="Payments">From the valuation to the last age.</param>
/// <param name="Tail">The development that the basis adds after the last age.</param>
internal sealed record OriginForecast(double[] Path, double Payments, double CaseAtLastAge, double Tail)
{
    public static OriginForecast Nothing { get; } = new([0], 0, 0, 0);

    public double Reserve => Payments + CaseAtLastAge + Tail;
}

/// <summary>The fitted model as reserves, errors and payments of the origins that were given.</summary>
internal sealed class PaidAndCaseForecast
{
    private readonly YearlyTriangles triangles;
    private readonly OriginForecast[] rows;
    private readonly IReadOnlyList<double> runOff;

    public PaidAndCaseForecast(YearlyTriangles triangles, TailRules tailRules, CancellationToken cancellation)
    {
        this.triangles = triangles;
        Model = new PaidAndCaseModel(new PaidAndCaseCells(triangles.Paid, triangles.Incurred, triangles.Exposure), cancellation);

        // Paid and case reserves at the last age are incurred, so the tail is that of the incurred triangle.
        var paidPattern = DevelopmentPattern.Fit(triangles.Paid);
        Tail = DevelopmentTail.Fit(triangles.Incurred is null ? paidPattern : DevelopmentPattern.Fit(triangles.Incurred), tailRules);
        runOff = triangles.Incurred is null ? Tail.RunOff : DevelopmentTail.RunOffAfter(paidPattern);
        rows = [.. triangles.Paid.Origins.Select((_, row) => row < Cells.Skipped ? OriginForecast.Nothing : Forecast(row))];
    }

    public PaidAndCaseModel Model { get; }

    public DevelopmentTail Tail { get; }

    public IReadOnlyList<OriginForecast> Rows => rows;

    private PaidAndCaseCells Cells => Model.Cells;

    /// <summary>The error of the payments up to the last age, which is what was scored on real run-off.</summary>
    public double ErrorToLastAge => Model.StandardError(Model.Variance(_ => 1), rows.Sum(row => row.Payments));

    /// <summary>Each origin for the whole of its period, without errors.</summary>
    public ReserveResult Result(Triangle paid, Triangle? incurred)
    {
        var origins = new ReserveFigures[paid.Origins.Count];
        var payments = new List<ExpectedPayment>();
        for (var i = 0; i < origins.Length; i++)
        {
            var (row, share) = triangles.PlaceOf(i);
            var paidSoFar = paid.Latest(i) ?? 0;
            origins[i] = new ReserveFigures
            {
                Origin = paid.Origins[i],
                Paid = paidSoFar,
                CaseOutstanding = incurred is null ? null : (incurred.Latest(i) ?? 0) - paidSoFar,
                Ultimate = (double)paidSoFar + share * rows[row].Reserve,
                Reserve = share * rows[row].Reserve,
                CaseAtLastAge = share * rows[row].CaseAtLastAge,
            };
            payments.AddRange(PaymentTiming.Along(Cells.Paid.Cells, row, WholePath(rows[row]), runOff)
                .Where(_ => share != 0)
                .Select(payment => payment with { Origin = paid.OriginAt(i), Amount = share * payment.Amount }));
        }

        return new ReserveResult { Origins = origins, Total = ReserveFigures.Sum(origins), ExpectedPayments = payments };
    }

    /// <param name="earned">The share of each origin's ultimate that <paramref name="result"/> reserves for.</param>
    public ReserveResult WithErrors(ReserveResult result, IReadOnlyList<double> earned)
    {
        var weights = new double[rows.Length];
        for (var i = 0; i < earned.Count; i++)
            weights[triangles.PlaceOf(i).Row] += triangles.PlaceOf(i).Share * earned[i];

        var total = ErrorOf(row => weights[row], result.Total.Reserve);
        return result with
        {
            // The model has no error for a part of a year.
            Origins = !triangles.HaveOriginsAsGiven ? result.Origins :
            [
                .. result.Origins.Select((own, i) => own with { StandardError = ErrorOf(row => row == i ? weights[i] : 0, own.Reserve) }),
            ],
            Total = result.Total with { StandardError = total },
            Distribution = ReserveDistribution.FromShape(result.Total.Reserve, total, Model.Shape),
        };
    }

    private static double[] WholePath(OriginForecast row) => [.. row.Path, row.Path[^1] + row.CaseAtLastAge + row.Tail];

    // What lies past the last age has no variance in the model. It adds to the part in proportion to the reserve, and never lessens it.
    private double ErrorOf(Func<int, double> weightOf, double reserve)
    {
        var pastLastAge = rows.Select((row, i) => weightOf(i) * (row.CaseAtLastAge + row.Tail)).Sum();
        var size = Math.Max(Math.Abs(reserve), Math.Abs(reserve - pastLastAge));
        return Model.StandardError(Model.Variance(origin => Tail.Factor * weightOf(Cells.Skipped + origin)), size);
    }

    private OriginForecast Forecast(int row)
    {
        var origin = row - Cells.Skipped;
        var latestAge = Cells.Paid.LatestAge(origin);
        double[] path =
        [
            Cells.Paid.Latest(origin),
            .. Enumerable.Range(latestAge + 1, Cells.Ages - latestAge - 1).Select(age => Model.Expected(new(origin, age))),
        ];
        var caseAtLastAge = Model.Expected(new(origin, Cells.Ages - 1, IsCase: true));
        var payments = path[^1] - (double)(triangles.Paid.Latest(row) ?? 0);
        return new(path, payments, caseAtLastAge, (Tail.Factor - 1) * (path[^1] + caseAtLastAge));
    }
}
