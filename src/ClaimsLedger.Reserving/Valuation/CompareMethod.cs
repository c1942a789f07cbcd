using System.Text.Json.Nodes;
using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>
/// Runs every method that applies and, as Taylor and Xu do, takes the one whose reserve has the lowest coefficient of
/// variation. The result is that method's, with the ranking beside it.
/// </summary>
internal sealed class CompareMethod : ReservingMethod
{
    public static Assumption<IReadOnlyList<string?>> Candidates { get; } =
        Assumption.ListOf(Assumption.Text("candidates", "The methods that compare ranks, such as mack,bootstrap [default: all]"));

    public override string Name => "compare";

    public override string Description => "Every method that applies, ranked by coefficient of variation";

    public override IReadOnlyList<Assumption> Assumptions =>
        field ??= [Candidates, .. Rivals.SelectMany(method => method.Assumptions).GroupBy(assumption => assumption.Name).Select(Shared)];

    private static IEnumerable<ReservingMethod> Rivals => ReservingMethods.All.Where(method => method is not CompareMethod);

    internal override DataNeeds Needs(Basis basis) =>
        CandidatesOf(basis).Select(method => method.Needs(basis)).Aggregate((all, needs) => all.Union(needs));

    internal override ReserveResult Estimate(ReservingData data, Basis basis, CancellationToken cancellation) =>
        Rank(new Book { Segments = [data], AsOf = (data as Portfolio)?.AsOf ?? (data as GivenTriangles)?.AsOf }, basis, cancellation);

    /// <summary>Ranks the methods on the book's total, so that one method gives every segment's reserve.</summary>
    /// <exception cref="RefusalException">No method applies.</exception>
    public static ReserveResult Rank(Book book, Basis basis, CancellationToken cancellation)
    {
        var entries = CandidatesOf(basis).Select(method => Attempt(method, book, basis, cancellation)).ToList();

        // The chain ladder shows what the comparison is of: money still to pay, or the development of one triangle.
        var yardstick = entries.Find(entry => entry.Method is ChainLadderMethod)
            ?? Attempt(Rivals.OfType<ChainLadderMethod>().Single(), book, basis, cancellation);
        var inMoney = yardstick.Result is null ? basis.Get(TriangleDevelopment.Measure).IsMoney() : yardstick.Result.Total.Paid is not null;
        var ordered = entries
            .Select(entry => entry.Result is { } result && (result.Total.Paid is not null) != inMoney ? OnOtherFooting(entry) : entry)
            .OrderBy(entry => (entry.Result is null, entry.Standing.Reason is not null, entry.Standing.Cv ?? double.MaxValue))
            .ToList();
        if (ordered[0] is not { Result: { } best, Standing: var first })
        {
            var failed = (entries.Contains(yardstick) ? yardstick : ordered[0]).Standing;
            throw failed.Reason!.ToRefusal($"No method applies. {failed.Method}: ");
        }

        var choice = first.Reason is null ? "which has the lowest coefficient of variation" : "since no method can be ranked";

        // A part origin makes the triangle methods' reserves larger than the others', whichever is chosen.
        var partOrigin = yardstick.Standing.Notes?.Where(note => note.Is(NoteCode.PartOrigin)).Except(best.Notes)
            .Select(note => note.About("In the triangle methods"));
        return best with
        {
            Ranking =
                [.. ordered.Select((entry, place) => entry.Standing with { Rank = entry.Standing.Reason is null ? place + 1 : null })],
            WorkingsOnDemand = () => [.. best.Workings.Select(exhibit => exhibit with { IsDetail = true })],
            Notes = [new(NoteCode.SelectedMethod, $"The figures are those of {first.Method}, {choice}."), .. best.Notes, .. partOrigin ?? []],
        };
    }

    /// <exception cref="RefusalException">A candidate is no method.</exception>
    private static IEnumerable<ReservingMethod> CandidatesOf(Basis basis)
    {
        var named = basis.Get(Candidates).Select(name => ReservingMethods.Named(name!)).ToList();
        return named.Exists(method => method is CompareMethod)
            ? throw new RefusalException(RefusalCode.UnknownMethod, "compare cannot be one of its own [[candidates]].")
            : Rivals.Where(method => named.Count == 0 || named.Contains(method));
    }

    private static Entry Attempt(ReservingMethod method, Book book, Basis basis, CancellationToken cancellation)
    {
        try
        {
            var result = ReserveAnalysis.Fitted(book, basis.With(ReserveAnalysis.Method, method.Name), cancellation);
            var total = result.Total;
            var cv = total.Reserve == 0 ? null : total.StandardError / Math.Abs(total.Reserve);
            return new(method, result, new(method.Name)
            {
                Ultimate = total.Ultimate,
                Reserve = total.Reserve,
                DiscountedReserve = total.DiscountedReserve,
                StandardError = total.StandardError,
                Cv = cv,
                Quantiles = total.Quantiles,
                Notes = result.Notes,
                Basis = result.Basis,

                // A segment at its case estimates has no error, which would flatter the method that failed on it.
                Reason = total.StandardError is null ? new(NoteCode.NoError, "No standard error")
                    : cv is null ? new(NoteCode.NoReserve, "No reserve")
                    : result.Notes.Any(note => note.Is(NoteCode.AtCaseEstimates)) ? new(NoteCode.PartFitted, "A segment failed")
                    : null,
            });
        }
        catch (RefusalException refusal)
        {
            return new(method, null, new(method.Name) { Reason = Note.Of(refusal) });
        }
    }

    private static Entry OnOtherFooting(Entry entry) =>
        new(
            entry.Method,
            null,
            new(entry.Method.Name) { Reason = new(NoteCode.OtherMeasure, "Its reserve is not in the same measure as the others.") });

    /// <summary>Where methods differ over an assumption it has no default here, and a value given reaches each as it is.</summary>
    private static Assumption Shared(IGrouping<string, Assumption> namesakes)
    {
        var first = namesakes.First();
        var areAlike = namesakes.All(other => other.Expected == first.Expected);
        if (areAlike && namesakes.All(other => JsonNode.DeepEquals(other.Resolve(Basis.Default), first.Resolve(Basis.Default))))
            return first;
        return new Assumption<JsonNode?>(first.Name, first.Description, first.Expected, null, Read, value => value) { Form = first.Form };

        bool Read(JsonNode given, out JsonNode? value)
        {
            // Methods that differ only in their defaults agree on what is valid, and on how it is written.
            value = areAlike ? first.Resolve(Basis.Default.With(first.Name, given)) : given;
            return true;
        }
    }

    private sealed record Entry(ReservingMethod Method, ReserveResult? Result, MethodStanding Standing);
}
