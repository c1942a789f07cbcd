using ClaimsLedger.Claims;
using MathNet.Numerics.Statistics;

namespace ClaimsLedger.Reserving;

/// <summary>
/// Runs every method that applies and takes the best attested. The result is that method's, with the ranking beside it. A method's
/// own error does not rank it, since a model that leaves out a risk looks the surer for it.
/// </summary>
internal static class Comparison
{
    // With one of these a method says that it does not suit the book.
    private static readonly NoteCode[] Doubts =
        [NoteCode.UnlikeClaims, NoteCode.LateMisfit, NoteCode.Unstable, NoteCode.UnstableBootstrap, NoteCode.FinalisedOverReported];
    /// <summary>A comparison is earned unless the basis says otherwise, so that every method reserves for the same losses.</summary>
    public static Basis Complete(Book book, Basis basis)
    {
        // No method can tell the earned part of an underwriting triangle.
        var canEarn = !book.IsOfTriangles || basis.Get(ViewAssumptions.Origins) != OriginBasis.Underwriting;
        return canEarn && !basis.Has(ViewAssumptions.Earned) ? basis.With(ViewAssumptions.Earned, true) : basis;
    }

    /// <summary>Ranks the methods on the book's total, so that one method gives every segment's reserve.</summary>
    /// <exception cref="RefusalException">No method applies.</exception>
    public static ReserveResult Rank(Book book, Basis basis, KeptFits? kept, CancellationToken cancellation)
    {
        Entry Enter(ReservingMethod method) => Attempt(method, book, basis, kept, cancellation);
        var entries = CompareMethod.CandidatesOf(basis).Select(Enter).ToList();

        // The chain ladder shows what the comparison is of: money still to pay, or the development of one triangle.
        var yardstick = entries.Find(entry => entry.Method is ChainLadderMethod)
            ?? Enter(ReservingMethods.OfSegments.OfType<ChainLadderMethod>().Single());
        var inMoney = yardstick.Result is null ? basis.Get(CommonAssumptions.Measure).IsMoney() : yardstick.Result.Total.Paid is not null;
        entries = entries.ConvertAll(
            entry => entry.Result is { } result && (result.Total.Paid is not null) != inMoney ? OnOtherFooting(entry) : entry);
        var rule = basis.Get(CompareMethod.RankBy);
        var ordered = InOrder(entries, rule);
        if (ordered[0] is not { Result: { } best, Standing: var first })
        {
            var failed = (entries.Contains(yardstick) ? yardstick : ordered[0]).Standing;
            throw failed.Reason!.ToRefusal($"No method applies. {failed.Method}: ");
        }

        var choice = first.Reason is not null ? "since no method can be ranked"
            : ordered[0].IsInDoubt ? "though it has a note that it does not suit this book"
            : rule == RankingRule.Cv ? "which has the lowest coefficient of variation"
            : ordered[0].HasTestedRange ? "whose range has been tested on run-off, and held"
            : "which is the nearest to the median of the methods. Its range is its own, and may well be too narrow";

        // Unless they are earned, the triangle methods' reserves are larger than the others', whichever is chosen.
        var unearned = (yardstick.Standing.Notes ?? []).Where(note => note.Is(NoteCode.PartOrigin) || note.Is(NoteCode.UnexpiredRisk))
            .Except(best.Notes).Select(note => note.About("In the triangle methods"));
        return best with
        {
            Method = ReserveBasis.MethodOf(basis).Name,
            BasisOnDemand = () => ReserveBasis.Resolve(basis),
            Ranking =
                [.. ordered.Select((entry, place) => entry.Standing with { Rank = entry.Standing.Reason is null ? place + 1 : null })],
            WorkingsOnDemand = () => [.. best.Workings.Select(exhibit => exhibit with { IsDetail = true })],
            Notes = [new(NoteCode.SelectedMethod, $"The figures are those of {first.Method}, {choice}."), .. best.Notes, .. unearned],
        };
    }

    private static List<Entry> InOrder(List<Entry> entries, RankingRule rule)
    {
        var byEvidence = rule == RankingRule.Evidence;

        // The chain ladder, Mack and the bootstrap give one reserve between them, which counts once.
        var median = entries.Select(entry => entry.Standing.Reserve).OfType<double>().Distinct().Median();
        double? FromMedian(Entry entry) => median == 0 ? null : (entry.Standing.Reserve - median) / Math.Abs(median);

        // The tested methods keep the register's order, in which that on claims comes before that on triangles.
        // Of two with the same reserve the wider is taken, since such ranges are too narrow far more often than too wide.
        (double, double) Merit(Entry entry) => rule == RankingRule.Cv ? (entry.Standing.Cv ?? double.MaxValue, 0)
            : entry.HasTestedRange ? (-1, 0)
            : (Math.Round(Math.Abs(entry.Standing.FromMedian ?? 0), 9), -entry.Standing.Cv ?? 0);

        return
        [
            .. entries.Select(entry => entry with { Standing = entry.Standing with { FromMedian = FromMedian(entry) } })
                .OrderBy(entry => (entry.Result is null, entry.Standing.Reason is not null, byEvidence && entry.IsInDoubt)).ThenBy(Merit),
        ];
    }

    private static Entry Attempt(ReservingMethod method, Book book, Basis basis, KeptFits? kept, CancellationToken cancellation)
    {
        try
        {
            var result = new Valuer(book, basis.With(ReserveBasis.Method, method.Name), kept).Reserve(book, cancellation);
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
            return LeftOut(method, Note.Of(refusal));
        }
    }

    private static Entry OnOtherFooting(Entry entry) =>
        LeftOut(entry.Method, new(NoteCode.OtherMeasure, "Its reserve is not in the same measure as the others."));

    private static Entry LeftOut(ReservingMethod method, Note reason) => new(method, null, new(method.Name) { Reason = reason });

    private sealed record Entry(ReservingMethod Method, ReserveResult? Result, MethodStanding Standing)
    {
        public bool HasTestedRange => Method is SegmentMethod { HasTestedRange: true };

        public bool IsInDoubt => Result?.Notes.Any(note => Doubts.Any(note.Is)) == true;
    }
}
