using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>
/// Larsen's G: the combinations of covariates that claims have. Attributes are read at the report, since one that is set
/// later is an outcome, which the claims still to develop do not show yet.
/// </summary>
internal sealed class ClaimGroups
{
    private const int MostLevels = 12;
    private const int FewestClaimsInLevel = 10;
    private const int MostGroups = 200;
    private const string Unset = "(unset)";
    private const string Other = "(other)";

    private readonly List<Covariate> covariates;
    private readonly List<int[]> levelsOfGroup = [];
    private readonly int[] groupOfClaim;

    /// <exception cref="RefusalException">No claim has one of the attributes, or they split the claims too finely.</exception>
    public ClaimGroups(IReadOnlyList<ClaimHistory> claims, IEnumerable<string> attributes)
    {
        covariates = [.. attributes.Distinct().Select(attribute => Read(claims, attribute))];
        groupOfClaim = new int[claims.Count];
        for (var claim = 0; claim < claims.Count; claim++)
        {
            int[] levels = [.. covariates.Select(covariate => covariate.LevelOfClaim[claim])];
            groupOfClaim[claim] = levelsOfGroup.FindIndex(known => known.SequenceEqual(levels)) is >= 0 and var group ? group : Add(levels);
        }
    }

    public int Count => levelsOfGroup.Count;

    public int Of(int claim) => groupOfClaim[claim];

    /// <summary>Adds a factor for each covariate. A row whose <paramref name="group"/> is negative has none of them.</summary>
    public void AddFactors<TRow>(DesignBuilder<TRow> design, Func<TRow, int> group, string prefix = "")
    {
        foreach (var (index, covariate) in covariates.Index().Where(pair => pair.Item.Levels.Count > 1))
            design.Factor(prefix + covariate.Name, covariate.Levels, row => group(row) is >= 0 and var g ? levelsOfGroup[g][index] : -1);
    }

    public IEnumerable<Note> Notes()
    {
        var design = new DesignBuilder<int[]>(levelsOfGroup);
        foreach (var (index, covariate) in covariates.Index())
        {
            design.Factor(covariate.Name, covariate.Levels.Skip(1), levels => levels[index] - 1);
            if (covariate.Levels.Contains(Other))
            {
                var name = Rejection.Quote(covariate.Name);
                yield return Note.Of(
                    NoteCode.PooledLevels,
                    $"Values of {name} with under {FewestClaimsInLevel} claims, or beyond the {MostLevels} commonest, are one level.");
            }
        }

        foreach (var term in Aliasing.Find(design.Build(), [.. levelsOfGroup.Select(_ => 1.0)]))
            yield return new Note(NoteCode.AliasedTerm, $"Among the covariates, {term.InWords}, so they share one effect.");
    }

    private static Covariate Read(IReadOnlyList<ClaimHistory> claims, string attribute)
    {
        var values = claims.Select(claim => claim.AttributesAt(claim.ReportDate)[attribute]).ToList();
        if (values.TrueForAll(value => value is null))
        {
            var known = claims.SelectMany(claim => claim.AttributesAt(claim.ReportDate)).Select(pair => pair.Key);
            throw new RefusalException(
                RefusalCode.UnknownAttribute,
                $"[[covariates]] names {Rejection.Quote(attribute)}, which no claim had when it was reported. "
                + Spelling.Advice(attribute, known));
        }

        var counts = values.CountBy(value => value ?? Unset).ToList();
        var levels = counts.Where(level => level.Value >= FewestClaimsInLevel)
            .OrderByDescending(level => level.Value).ThenBy(level => level.Key, StringComparer.Ordinal)
            .Take(MostLevels).Select(level => level.Key).Order(StringComparer.Ordinal).ToList();
        if (levels.Count < counts.Count)
            levels.Add(Other);
        return new(attribute, levels, [.. values.Select(value => levels.IndexOf(value ?? Unset) is >= 0 and var i ? i : levels.Count - 1)]);
    }

    private int Add(int[] levels)
    {
        levelsOfGroup.Add(levels);
        return Count <= MostGroups ? Count - 1 : throw new RefusalException(
            RefusalCode.TooManyGroups,
            FormattableString.Invariant($"[[covariates]] splits the claims over {MostGroups} ways. Name fewer attributes."));
    }

    private sealed record Covariate(string Name, List<string> Levels, int[] LevelOfClaim);
}
