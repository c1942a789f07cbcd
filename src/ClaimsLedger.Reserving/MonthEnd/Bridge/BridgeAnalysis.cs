using System.Text.Json.Nodes;
using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>
/// Explains the change in the reserve since a close, by revaluing it with one thing changed at a time. The book and the
/// basis that it is run on are those of the closing end.
/// </summary>
/// <param name="to">Null for a bridge to a date that has not been closed.</param>
/// <param name="inOtherView">The opening basis, where both ends are to be valued again in another view than they were closed in.</param>
internal sealed class BridgeAnalysis(MonthClose from, MonthClose? to, LateEvents late, Basis? inOtherView = null) : Analysis
{
    /// <summary>What the closing end is called when it is no close.</summary>
    public const string Now = "now";

    public const string Purpose = "Explain the change in the reserve from one close to another, or to now";

    public static Assumption<int> Top { get; } =
        Assumption.WholeNumber("top", "How many of the claims that moved most to list", 10, 0, 10_000);

    /// <summary>What a bridge takes: those of the reserve are the closing basis, where that is not a close's.</summary>
    public static IReadOnlyList<Assumption> Choices => field ??= [Top, .. ReserveBasis.All];

    /// <summary>The premium that the opening close knew, where that is not the book's.</summary>
    public IReadOnlyList<PeriodPremium>? OpeningPremium { get; init; }

    public override string Name => "bridge";

    public override string Description => Purpose;

    public override IReadOnlyList<Assumption> Assumptions => Choices;

    private Basis OpeningBasis => inOtherView ?? from.Complete(Basis.Default);

    /// <summary>The sums, and the claims that are open or have moved since the close, where those serve both ends.</summary>
    /// <param name="opening">The basis of the opening end.</param>
    /// <exception cref="RefusalException">The closing basis is not valid.</exception>
    public static DataNeeds NeedsOf(MonthClose from, Basis opening, Basis closing)
    {
        var (then, now) = (ReserveBasis.Needs(opening).In(ClaimView.From(opening)), ReserveAnalysis.Instance.Prepare(closing.Without(Top)));
        var both = then.Union(now);

        // The opening's selection is also made on the closing assumptions, whose states may be those of neither end.
        var hasOneSpace = SegmentBases.All(opening).Concat(SegmentBases.All(closing)).Select(StateSpace.From).Distinct().Count() == 1;
        return both.Claims || !hasOneSpace || !then.View.Equals(now.View)
            ? DataNeeds.EveryClaim
            : both.In(now.View) with { BackTo = _ => from.AsOf, OpenClaims = true };
    }

    private protected override IEnumerable<Assumption> AssumptionsOf(Basis basis) => [Top];

    private protected override IEnumerable<Assumption> ReadBy(Basis basis) => [Top, .. ReserveBasis.UsedBy(basis)];

    private protected override DataNeeds Needs(Basis basis) => NeedsOf(from, OpeningBasis, basis);

    private protected override Basis Complete(Book book, Basis basis, bool bySegment)
    {
        BookChecks.RequireExposureOfItsOwn(book, basis, bySegment);
        return basis;
    }

    private protected override AnalysisResult Calculate(Book book, Basis basis, CancellationToken cancellation)
    {
        var newBasis = basis.Without(Top);
        var (oldBasis, assumedExposure) = CarriedExposure.Extend(OpeningBasis, newBasis, from.Month, book.AsOf!.Value);
        var (asClosed, onNewPremium) =
            (new Valuer(book with { Premium = OpeningPremium ?? book.Premium }, oldBasis), new Valuer(book, oldBasis));
        var carried = CarriedBasis.To(asClosed.UnitsOf(book), oldBasis, withPlainTail: newBasis.Has(ChosenTail.Assumption));
        var (onOldBasis, onNewBasis) = (new Valuer(book, CarriedChoices.Extend(carried.Basis, newBasis)), new Valuer(book, newBasis));
        KeepFits(book);
        var histories = Histories.Of(book, Needs(basis).In(asClosed.View), ClaimAttributes.None, Name);
        Book AtOpening(IReadOnlyList<ClaimHistory> known) =>
            KeepFits(histories.Replacing(late.AtOtherEnd, known).At(from.Month, cancellation));
        ReserveResult Value(Book data) => asClosed.InGroupOf(data).Reserve(data, cancellation);

        var restatedBook = KeepFits(histories.At(from.Month, cancellation));
        var openingBook = late.Any ? AtOpening(late.AtClose) : restatedBook;
        (asClosed, onNewPremium) = (asClosed.InGroupOf(openingBook), onNewPremium.InGroupOf(restatedBook));
        var openingUnits = asClosed.UnitsOf(openingBook);
        var openingFits = asClosed.FitEach(openingUnits, cancellation);
        var opening = asClosed.Total(openingUnits, openingFits, openingBook.AsOf);
        var lateBooked = !late.AnyLateBooked ? opening : Value(late.AnyRetraction ? AtOpening(late.BeforeRetractions) : restatedBook);
        var restated = late.AnyRetraction ? Value(restatedBook) : lateBooked;
        var repriced = OpeningPremium is null ? restated : onNewPremium.Reserve(restatedBook, cancellation);
        var refitted = onOldBasis.Reserve(book, cancellation);
        var closing = onNewBasis.Basis.ToString() == onOldBasis.Basis.ToString() ? refitted : onNewBasis.Reserve(book, cancellation);
        var selects = ReserveBasis.Selects(oldBasis) || ReserveBasis.Selects(newBasis);
        var onOldSelection = selects && !ReferenceEquals(closing, refitted)
            ? OnOldSelection(book, onOldBasis.Basis, newBasis, cancellation) ?? refitted
            : closing;
        var rolled = RollForward.Of((restatedBook, onNewPremium), (book, onOldBasis), repriced.Total, refitted.Total, cancellation);

        var first = BridgePoint.Of(FrozenTotal(from, book) ?? opening.Total);
        var last = BridgePoint.Of(FrozenTotal(to, book) ?? closing.Total);
        (string Name, string Label, BridgePoint At)[] way =
        [
            ("opening-version", $"Recalculation since version {from.Version}", BridgePoint.Of(opening.Total)),
            ("late-booked-events", "Late-booked events", BridgePoint.Of(lateBooked.Total)),
            ("retracted-events", "Retracted events", BridgePoint.Of(restated.Total)),
            ("restated-premium", "Restated premium", BridgePoint.Of(repriced.Total)),
            ("expected-payments", "Expected payments", rolled.AsExpected),
            ("actual-against-expected", "Actual against expected", rolled.AsItHappened),
            ("new-origin-periods", "New origin periods", rolled.WithNewOrigins),
            .. AdjustmentSteps.Between(restated, refitted),
            ("change-of-basis", "Change of basis", BridgePoint.Of(onOldSelection.Total)),
            ("change-of-selection", "Change of selection", BridgePoint.Of(closing.Total)),
            ("closing-version", $"As calculated by version {to?.Version}", last),
        ];
        var steps = way.Zip([first, .. way.Select(stop => stop.At)], (stop, before) =>
            new BridgeStep(stop.Name, stop.Label, stop.At.Reserve - before.Reserve, stop.At.Paid - before.Paid));

        var (moves, byMethod) =
            ClaimMoves.Largest(basis.Get(Top), (openingBook, asClosed), (book, onNewBasis), histories, late, cancellation);
        var unfitted = ReferenceEquals(closing, refitted) ? [] : closing.Notes.Where(note => note.Is(NoteCode.AtCaseEstimates));
        return new BridgeResult(
            from.Name,
            to?.Name ?? Now,
            rolled.Revaluing,
            first.Reserve,
            [.. steps.Where(step => step.Amount != 0 || step.Paid != 0 || IsAlwaysShown(step.Name, selects))],
            last.Reserve,
            [.. Changes(AtClosingAges(book, new Valuer(book, carried.Basis)), AtClosingAges(book, onNewBasis)).Where(IsOfTheClose)],
            moves)
        {
            Origins = ActualAgainstExpected.Of(asClosed, openingUnits.Zip(openingFits), from.Month, book.Through(asClosed.View), closing),
            Notes =
            [
                .. carried.Notes.Where(note => note.Is(NoteCode.LapsedJudgement)).Select(note => note.About("On the opening basis")),
                .. Notes(book, byMethod || moves.Count == 0), .. rolled.Notes, .. new[] { assumedExposure }.OfType<Note>(),
                .. unfitted.Select(note => note.About("On the closing basis")),
            ],
        };
    }

    /// <summary>Each end is valued several times over, and one fit serves them all.</summary>
    private static Book KeepFits(Book book)
    {
        foreach (var portfolio in book.Segments.OfType<Portfolio>())
            portfolio.KeptWork ??= new WholeMonthWork();
        return book;
    }

    private static bool IsAlwaysShown(string step, bool selects) => step switch
    {
        "opening-version" or "closing-version" or "restated-premium" => false,
        "change-of-selection" => selects,
        _ => true,
    };

    /// <summary>Null if the closing assumptions do not serve the opening's methods. The whole change is then one of selection.</summary>
    private static ReserveResult? OnOldSelection(Book book, Basis opening, Basis closing, CancellationToken cancellation)
    {
        try
        {
            var between = new Valuer(book, CarriedChoices.WithSelectionsOf(closing, opening)).Reserve(book, cancellation);
            return between.Total.Paid is null ? null : between;
        }
        catch (RefusalException)
        {
            return null;
        }
    }

    /// <summary>Every assumption used, in one form, so that a judgement which has only been carried is no change.</summary>
    private static JsonObject AtClosingAges(Book book, Valuer valuer)
    {
        var carried = CarriedBasis.To(valuer.UnitsOf(book), valuer.Basis).Basis;
        var assumptions = ReserveBasis.Resolve(carried.Without(CarriedBasis.JudgedAt));
        bool IsOfOtherSegment(JsonNode? item) =>
            item is JsonObject one && (string?)one["segment"] is { } name && name != (book.Segment ?? name);
        foreach (var list in assumptions.Select(pair => pair.Value).OfType<JsonArray>())
            list.RemoveAll(IsOfOtherSegment);
        return assumptions;
    }

    private static IEnumerable<BasisChange> Changes(JsonObject before, JsonObject after) =>
        before.Select(pair => pair.Key).Union(after.Select(pair => pair.Key))
            .Where(name => !JsonNode.DeepEquals(before[name], after[name]))
            .Select(name => new BasisChange(name, before[name]?.DeepClone(), after[name]?.DeepClone()));

    /// <summary>A close has no frozen figure for one of its segments, or for another view, to differ from.</summary>
    private ReserveFigures? FrozenTotal(MonthClose? close, Book book) =>
        close is not null && close.Segment == book.Segment && inOtherView is null ? close.Total : null;

    // An assumption that is newer than the close, and that the closing method does not use, has not been dropped.
    private bool IsOfTheClose(BasisChange change) => change.To is not null || from.Basis.ContainsKey(change.Name);

    private IEnumerable<Note> Notes(Book book, bool claimsByMethod)
    {
        if (inOtherView is not null)
        {
            yield return new(
                NoteCode.Revalued, "Both ends are valued again in the view that was asked for, and are not the closed figures.");
        }

        foreach (var close in new[] { from, to }.Where(close => close?.RestatedBy is not null && close.RestatedBy != to?.Name))
            yield return new(NoteCode.Restated, $"{close!.Name} has since been restated, as {close.RestatedBy}.");
        if (from.Position > book.Position)
        {
            yield return new(
                NoteCode.ClosedLater,
                $"{from.Name} knows events that the closing end does not, so the first two steps take them out again.");
        }

        if (!claimsByMethod)
        {
            yield return new(
                NoteCode.ClaimsAtCaseEstimates, "The method does not value claims one by one, so they are listed by their case estimates.");
        }
    }
}
