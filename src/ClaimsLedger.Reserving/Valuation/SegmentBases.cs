using System.Text.Json.Nodes;
using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>The assumptions that a basis sets for one segment alone.</summary>
internal static class SegmentBases
{
    public static Assumption<IReadOnlyDictionary<string, Basis>> Assumption { get; } = new(
        "segments",
        "Assumptions for one segment alone, its method included",
        """assumptions by segment, such as {"liability": {"tail": 1.05}}""",
        new Dictionary<string, Basis>(),
        Read,
        Write);

    /// <summary>What cannot differ between segments, since they are added by origin, in one view.</summary>
    public static IEnumerable<Assumption> OfTheWhole =>
    [
        Assumption, CommonAssumptions.Grain, CommonAssumptions.YearEnd, CommonAssumptions.Pooled, CommonAssumptions.Quantiles,
        CarriedBasis.JudgedAt, .. ViewAssumptions.All,
    ];

    /// <summary>The basis on which a segment is fitted. Pooled segments have no name, and nothing of their own.</summary>
    public static Basis For(Basis basis, string? segment)
    {
        var shared = basis.Without(Assumption);
        if (segment is null || basis.Get(Assumption).GetValueOrDefault(segment) is not { } own)
            return shared;

        if (own.Get(ExposureTable.Assumption) is { IsBySegment: false } table)
            own = own.With(ExposureTable.Assumption, new([.. table.Rows.Select(row => row with { Segment = segment })]));
        if (basis.IsStored(Assumption.Name))
            own = own.With(own.Only([UltimateSelection.Assumption]).AsStored());
        return shared.With(own, ReserveBasis.All);
    }

    /// <summary>The basis of the segments that have none of their own, and then that of each which has.</summary>
    public static IEnumerable<Basis> All(Basis basis) =>
        basis.Get(Assumption).Keys.Prepend<string?>(null).Select(segment => For(basis, segment));

    public static Basis Own(Basis basis, string segment) => basis.Get(Assumption).GetValueOrDefault(segment, Basis.Default);

    public static Basis WithOwn(Basis basis, string segment, Basis own)
    {
        var all = new Dictionary<string, Basis>(basis.Get(Assumption)) { [segment] = own };
        return basis.With(Assumption, all.Where(pair => pair.Value.Names.Any()).ToDictionary());
    }

    private static JsonObject? Write(IReadOnlyDictionary<string, Basis> bases) => bases.Count == 0
        ? null
        : new(bases.OrderBy(own => own.Key, StringComparer.Ordinal)
            .Select(own => KeyValuePair.Create(own.Key, (JsonNode?)own.Value.ToJson())));

    private static bool Read(JsonNode given, out IReadOnlyDictionary<string, Basis> bases)
    {
        bases = new Dictionary<string, Basis>();
        if (Reserving.Assumption.StructureOf(given) is not JsonObject segments || segments.Any(own => own.Value is not JsonObject))
            return false;

        bases = segments.ToDictionary(own => own.Key, own => Checked(own.Key, Basis.Of(own.Value!.AsObject())));
        return true;
    }

    private static Basis Checked(string segment, Basis own)
    {
        try
        {
            var known = ReserveBasis.All.Select(assumption => assumption.Name).ToList();
            if (own.Names.Except(known).FirstOrDefault() is { } unknown)
            {
                throw new RefusalException(
                    RefusalCode.UnknownAssumption,
                    $"{Rejection.Quote(unknown)} is not an assumption. The nearest is '{Spelling.Nearest(unknown, known)}'.");
            }

            if (OfTheWhole.FirstOrDefault(own.Has) is { } shared)
            {
                var advice = ViewAssumptions.Cover.Contains(shared) ? " Give the segment a treaty in [[treaties]]." : "";
                throw new RefusalException(RefusalCode.InvalidAssumption, $"{shared.Mark} must be the same for every segment.{advice}");
            }

            ReserveBasis.OneMethodOf(own);
            return own;
        }
        catch (RefusalException refusal)
        {
            throw Note.Of(refusal).ToRefusal($"In [[segments]], for {Rejection.Quote(segment)}: ");
        }
    }
}
