using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>What each of a selection's methods makes of one segment.</summary>
internal sealed class Indications
{
    private readonly Basis basis;
    private readonly Triangle triangle;
    private readonly Func<Basis, SegmentOutcome> fit;
    private readonly OrderedDictionary<string, ReserveResult> fitted = [];
    private readonly Dictionary<(string Method, string Origin), ReserveFigures> figures = [];
    private readonly Dictionary<string, ILookup<Origin, ExpectedPayment>> payments = [];
    private readonly List<(string Method, Note Note)> notes = [];

    /// <param name="triangle">The one whose latest diagonal a reserve is measured from.</param>
    /// <param name="weighing">The origins in which a method has a weight.</param>
    /// <exception cref="RefusalException">A method has a weight, and no figure.</exception>
    public Indications(
        Basis basis, Triangle triangle, IEnumerable<string> methods, Func<string, IReadOnlyList<string>> weighing,
        Func<Basis, SegmentOutcome> fit)
    {
        (this.basis, this.triangle, this.fit) = (basis, triangle, fit);
        foreach (var method in methods)
            Add(method, weighing(method));
    }

    public IReadOnlyDictionary<string, ReserveResult> Fitted => fitted;

    /// <summary>What the methods with a weight have to say, each thing once, and why any other has no figure.</summary>
    public IEnumerable<Note> Notes =>
        notes.GroupBy(said => said.Note, said => said.Method, (note, by) => note.About(string.Join(", ", by)));

    public ReserveFigures? Of(string method, string origin) => figures.GetValueOrDefault((method, origin));

    public IReadOnlyDictionary<string, double> Ultimates(string origin) =>
        fitted.Keys.Where(method => Of(method, origin) is not null).ToDictionary(method => method, method => Of(method, origin)!.Ultimate);

    public IEnumerable<ExpectedPayment> PaymentsOf(string method, Origin origin) =>
        Of(method, origin.Label) is null ? [] : payments[method][origin];

    /// <summary>A method that need not be among the selection's own.</summary>
    public SegmentOutcome Fit(string method) =>
        fitted.TryGetValue(method, out var result) ? new("", result, null) : OnSameFooting(fit(MethodVariant.Named(method).On(basis)));

    private void Add(string method, IReadOnlyList<string> weighed)
    {
        // Prior loss ratios are often set only for the origins that they are used on. The others then get no indication.
        var variant = MethodVariant.Named(method);
        var priors = basis.Get(PriorLossRatios.Assumption);
        var unpriced = variant.Method.Reads(PriorLossRatios.Assumption) ? triangle.Origins.Where(o => priors[o] is null).ToList() : [];
        var standIns = unpriced.Except(weighed).Select(origin => KeyValuePair.Create(origin, 1.0));
        var filled = priors with { ByOrigin = priors.ByOrigin.Concat(standIns).ToDictionary() };
        var outcome = OnSameFooting(fit(variant.On(unpriced.Count == 0 ? basis : basis.With(PriorLossRatios.Assumption, filled))));
        if (outcome.Result is not ReserveResult result)
        {
            Lacks(method, weighed, outcome.Error!.Wording);
            return;
        }

        fitted[method] = result;
        payments[method] = result.ExpectedPayments.ToLookup(payment => payment.Origin);
        foreach (var origin in result.Origins.ExceptBy(unpriced, origin => origin.Origin))
            figures[(method, origin.Origin!)] = origin;
        if (weighed.Where(origin => Of(method, origin) is null).ToList() is [_, ..] absent)
            Lacks(method, absent, "It gives no figure there.");
        if (weighed.Count > 0)
            notes.AddRange(result.Notes.Select(note => (method, note)));
    }

    private void Lacks(string method, IReadOnlyList<string> weighed, string cause)
    {
        if (weighed.Count > 0)
        {
            throw new RefusalException(
                RefusalCode.UnfittedMethod, $"{method} has a weight in origin {Note.List(weighed, o => o)}, but cannot be fitted. {cause}");
        }

        notes.Add((method, new(NoteCode.NoIndication, $"It has no weight, and cannot be fitted. {cause}")));
    }

    // Numbers of claims cannot be weighed with money.
    private SegmentOutcome OnSameFooting(SegmentOutcome outcome)
    {
        if (outcome.Result is not ReserveResult { Total: var total })
            return outcome;

        var diagonal = triangle.Origins.Select((_, row) => triangle.Latest(row) ?? 0).Sum();
        var isAlike = triangle.Measure == Measure.Paid ? total.Paid is not null : total.Latest == diagonal;
        var unlike = new Note(NoteCode.OtherMeasure, $"It does not forecast the {triangle.Measure.Name()} triangle.");
        return isAlike ? outcome : outcome with { Result = null, Error = unlike };
    }
}
