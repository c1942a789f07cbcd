namespace ClaimsLedger.Reserving;

/// <summary>The figures of one origin period, one segment or the total. What a method cannot give is null.</summary>
public sealed record ReserveFigures
{
    /// <summary>The origin period's label, in a list by origin.</summary>
    public string? Origin { get; init; }

    /// <summary>The segment's name, in a list by segment.</summary>
    public string? Segment { get; init; }

    public decimal? Paid { get; init; }

    public decimal? CaseOutstanding { get; init; }

    /// <summary>The latest diagonal of the triangle that was developed, where that is not the paid one.</summary>
    public decimal? Latest { get; init; }

    public required double Ultimate { get; init; }

    /// <summary>Undiscounted ultimate less paid; given one triangle only, less its latest diagonal.</summary>
    public required double Reserve { get; init; }

    /// <summary>The part of the reserve on reported claims.</summary>
    public double? Rbns { get; init; }

    /// <summary>The part of the reserve on claims not yet reported.</summary>
    public double? Ibnr { get; init; }

    /// <summary>The part of the reserve that will still be a case estimate at the triangle's last age.</summary>
    public double? CaseAtLastAge { get; init; }

    public double? DiscountedReserve { get; init; }

    public double? StandardError { get; init; }

    public double? ProcessError { get; init; }

    public double? ParameterError { get; init; }

    public double? OneYearError { get; init; }

    /// <summary>The mean of the simulated reserves.</summary>
    public double? Mean { get; init; }

    /// <summary>The reserve by the probability that it is enough, such as <c>"0.995"</c>.</summary>
    public IReadOnlyDictionary<string, double>? Quantiles { get; init; }

    /// <summary>The mean of the outcomes beyond each of the <see cref="Quantiles"/>.</summary>
    public IReadOnlyDictionary<string, double>? TailValueAtRisk { get; init; }

    /// <summary>That of the losses which the ultimate is for.</summary>
    public decimal? Premium { get; init; }

    /// <summary>The ultimate over the premium.</summary>
    public double? LossRatio => Premium > 0 ? Ultimate / (double)Premium : null;

    /// <summary>In a selected reserve, the ultimate by each method.</summary>
    public IReadOnlyDictionary<string, double>? Indications { get; init; }

    /// <summary>Absent from a sum of parts that were selected in different ways.</summary>
    public OriginSelection? Selection { get; init; }

    /// <summary>What finance calls IBNR. It includes the expected change on reported claims.</summary>
    internal double? UltimateLessIncurred => Ultimate - (double?)(Paid + CaseOutstanding);

    /// <summary>The part of <see cref="ParameterError"/> that is the same error in every segment.</summary>
    internal double CommonError { get; init; }

    /// <summary>When an origin's reserve falls due, if the basis asks for that.</summary>
    public IReadOnlyList<CashFlow>? CashFlows { get; init; }

    /// <summary>In a list by origin.</summary>
    internal Origin OriginKey => new(Origin!);

    /// <summary>
    /// The sum of independent parts: amounts add, and errors add in squares. A figure that one part lacks is lacking
    /// in the sum. Quantiles do not add, so they are left out.
    /// </summary>
    internal static ReserveFigures Sum(IReadOnlyCollection<ReserveFigures> parts)
    {
        ReserveFigures[] all = [.. parts];

        decimal? Booked(Func<ReserveFigures, decimal?> figure)
        {
            decimal? sum = 0;
            for (var i = 0; i < all.Length && sum is not null; i++)
                sum += figure(all[i]);
            return sum;
        }

        double? Added(Func<ReserveFigures, double?> figure, bool squared = false)
        {
            double? sum = all.Length == 0 ? null : 0;
            for (var i = 0; i < all.Length && sum is not null; i++)
                sum += squared ? figure(all[i]) * figure(all[i]) : figure(all[i]);
            return sum;
        }

        double? InSquares(Func<ReserveFigures, double?> error) => Added(error, squared: true) is { } v ? Math.Sqrt(v) : null;

        return new ReserveFigures
        {
            Paid = Booked(part => part.Paid),
            CaseOutstanding = Booked(part => part.CaseOutstanding),
            Latest = parts.Count == 0 ? null : Booked(part => part.Latest),
            Ultimate = parts.Sum(part => part.Ultimate),
            Reserve = parts.Sum(part => part.Reserve),
            Rbns = Added(part => part.Rbns),
            Ibnr = Added(part => part.Ibnr),
            CaseAtLastAge = Added(part => part.CaseAtLastAge),
            DiscountedReserve = Added(part => part.DiscountedReserve),
            StandardError = InSquares(part => part.StandardError),
            ProcessError = InSquares(part => part.ProcessError),
            ParameterError = InSquares(part => part.ParameterError),
            OneYearError = InSquares(part => part.OneYearError),
            Mean = Added(part => part.Mean),
            Premium = parts.Count == 0 ? null : Booked(part => part.Premium),
            Indications = all.FirstOrDefault()?.Indications?.Keys
                .Select(method => (Method: method, Sum: Added(part => part.IndicationOf(method))))
                .Where(indication => indication.Sum is not null)
                .ToDictionary(indication => indication.Method, indication => indication.Sum!.Value),
            Selection = all is [{ Selection: not null }, ..] ? OriginSelection.Common([.. all.Select(part => part.Selection)]) : null,
        };
    }

    internal double? IndicationOf(string method) => Indications?.TryGetValue(method, out var ultimate) == true ? ultimate : null;

    internal bool IsFinite() =>
        double.IsFinite(Ultimate + Reserve + (Rbns ?? 0) + (Ibnr ?? 0) + (DiscountedReserve ?? 0) + (Mean ?? 0))
        && double.IsFinite((StandardError ?? 0) + (ProcessError ?? 0) + (ParameterError ?? 0) + (OneYearError ?? 0))
        && (Quantiles is null || Quantiles.Values.All(double.IsFinite));
}
