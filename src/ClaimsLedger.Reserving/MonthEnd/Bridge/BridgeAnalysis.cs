using System.Text.Json.Nodes;
using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>
/// Explains the change in the reserve since a close, by revaluing it with one thing changed at a time. The book and the
/// basis that it is run on are those of the closing end.
/// </summary>
/// <param name="to">Null for a bridge to a date that has not been closed.</param>
internal sealed class BridgeAnalysis(MonthClose from, MonthClose? to, LateEvents late) : Analysis
{
    /// <summary>What the closing end is called when it is no close.</summary>
    public const string Now = "now";

    public const string Purpose = "Explain the change in the reserve from one close to another, or to now";

    public static Assumption<int> Top { get; } =
        Assumption.WholeNumber("top", "How many of the claims that moved most to list", 10, 0, 10_000);

    /// <summary>What a bridge takes: those of the reserve are the closing basis, where that is not a close's.</summary>
    public static IReadOnlyList<Assumption> Choices => field ??= [Top, .. ReserveAnalysis.Instance.Assumptions];

    public override string Name => "bridge";

    public override string Description => Purpose;

    public override IReadOnlyList<Assumption> Assumptions => Choices;

    private protected override IEnumerable<Assumption> AssumptionsOf(Basis basis) => [Top];

    private protected override DataNeeds Needs(Basis basis) => DataNeeds.EveryClaim;

    private protected override AnalysisResult Calculate(Book book, Basis basis, CancellationToken cancellation)
    {
        var (oldBasis, newBasis) = (from.Complete(Basis.Default), basis.Without(Top));
        List<ClaimHistory> claims = [.. Histories.In(book, Name)];
        Book AtOpening(IEnumerable<ClaimHistory> known) => new Histories(book, known).At(from.Month, cancellation);
        ReserveResult Value(Book data, Basis on) => ReserveAnalysis.Reserve(data, on, cancellation);

        var (openingBook, restatedBook) = (AtOpening(late.AtClose(claims)), AtOpening(claims));
        var opening = Value(openingBook, oldBasis);
        var lateBooked = late.AnyLateBooked ? Value(AtOpening(late.BeforeRetractions(claims)), oldBasis) : opening;
        var restated = late.AnyRetraction ? Value(restatedBook, oldBasis) : lateBooked;
        var refitted = Value(book, oldBasis);
        var closing = newBasis.ToString() == oldBasis.ToString() ? refitted : Value(book, newBasis);
        var rolled = RollForward.Of(restatedBook, book, oldBasis, restated.Total, refitted.Total, cancellation);

        // A close of all segments has no frozen figure of its own for one of them to differ from.
        var first = BridgePoint.Of(book.Segment == from.Segment ? from.Total : opening.Total);
        var last = BridgePoint.Of(to is not null && book.Segment == to.Segment ? to.Total : closing.Total);
        (string Name, string Label, BridgePoint At)[] way =
        [
            ("opening-version", $"Recalculation since version {from.Version}", BridgePoint.Of(opening.Total)),
            ("late-booked-events", "Late-booked events", BridgePoint.Of(lateBooked.Total)),
            ("retracted-events", "Retracted events", BridgePoint.Of(restated.Total)),
            ("expected-payments", "Expected payments", rolled.AsExpected),
            ("actual-against-expected", "Actual against expected", rolled.AsItHappened),
            ("new-origin-periods", "New origin periods", rolled.WithNewOrigins),
            ("refitting", "Refitting", BridgePoint.Of(refitted.Total)),
            ("change-of-basis", "Change of basis", BridgePoint.Of(closing.Total)),
            ("closing-version", $"As calculated by version {to?.Version}", last),
        ];
        var steps = way.Zip([first, .. way.Select(stop => stop.At)], (stop, before) =>
            new BridgeStep(stop.Name, stop.Label, stop.At.Reserve - before.Reserve, stop.At.Paid - before.Paid));

        var (moves, byMethod) = ClaimMoves.Largest(basis.Get(Top), (openingBook, oldBasis), (book, newBasis), late, cancellation);
        return new BridgeResult(
            from.Name,
            to?.Name ?? Now,
            rolled.Revaluing,
            first.Reserve,
            [.. steps.Where(step => !step.Name.EndsWith("-version", StringComparison.Ordinal) || step.Amount != 0 || step.Paid != 0)],
            last.Reserve,
            [.. Changes(refitted.Basis, closing.Basis)],
            moves)
        {
            Notes = [.. Notes(book, byMethod || moves.Count == 0), .. rolled.Notes],
        };
    }

    private static IEnumerable<BasisChange> Changes(JsonObject before, JsonObject after) =>
        before.Select(pair => pair.Key).Union(after.Select(pair => pair.Key))
            .Where(name => !JsonNode.DeepEquals(before[name], after[name]))
            .Select(name => new BasisChange(name, before[name]?.DeepClone(), after[name]?.DeepClone()));

    private IEnumerable<Note> Notes(Book book, bool claimsByMethod)
    {
        foreach (var close in new[] { from, to }.Where(close => close?.RestatedBy is not null && close.RestatedBy != to?.Name))
            yield return new(NoteCode.Restated, $"{close!.Name} has since been restated, as {close.RestatedBy}.");
        if (from.Position > book.Position)
        {
            yield return new(
                NoteCode.ClosedLater, $"{from.Name} knows events that the closing end does not, so the first two steps take them out again.");
        }

        if (!claimsByMethod)
        {
            yield return new(
                NoteCode.ClaimsAtCaseEstimates, "The method does not value claims one by one, so they are listed by their case estimates.");
        }
    }
}
