using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;

namespace ClaimsLedger.Files;

/// <summary>What a user has said of triangle files, beyond what the files show.</summary>
public sealed record TriangleReading
{
    public ReadOptions Options { get; init; } = new();

    /// <summary>
    /// The header of each field: origin, development, segment, exposure or a measure. Empty says that no column holds it.
    /// </summary>
    public IReadOnlyDictionary<string, string> Columns { get; init; } = new Dictionary<string, string>();

    /// <summary>Each cell is the movement in its period, and not the total so far.</summary>
    public bool Incremental { get; init; }

    /// <summary>A blank increment on or above the latest diagonal is no movement.</summary>
    public bool BlankIsZero { get; init; }

    /// <summary>
    /// Where the triangles stand on their sheets: <c>B3:L13</c>, <c>Motor!B3:L13</c>, or for one file <c>paid=B3:L13</c>.
    /// </summary>
    public IReadOnlyList<string> Ranges { get; init; } = [];

    /// <summary>The month end that the last diagonal stands at, where that is short of the ages in its headers.</summary>
    public DateOnly? LastDiagonal { get; init; }

    /// <summary>Its grain and year end say what numbered periods and bare years stand for.</summary>
    public Basis Basis { get; init; } = Basis.Default;

    /// <summary>The value that a row must have in each of some columns. For triangles, a selection's conditions take its place.</summary>
    public ClaimAttributes Where { get; init; } = ClaimAttributes.None;

    /// <summary>Each field's header, from texts such as <c>origin=AY</c>. An empty header says that no column holds the field.</summary>
    /// <exception cref="RefusalException">One is not of that form, or two are for one field.</exception>
    public static IReadOnlyDictionary<string, string> ParseColumns(IEnumerable<string> texts)
    {
        var headers = new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase);
        foreach (var text in texts)
        {
            if (text.Split('=', 2, StringSplitOptions.TrimEntries) is not [[_, ..] field, var header])
                throw new RefusalException(RefusalCode.InvalidUsage, $"--column is {Rejection.Quote(text)}, but must be FIELD=HEADER.");
            if (!headers.TryAdd(field, header))
                throw new RefusalException(RefusalCode.InvalidUsage, $"--column gives {Rejection.Quote(field)} twice.");
        }

        return headers;
    }

    /// <summary>The last month for which the basis has exposure.</summary>
    internal YearMonth? LastExposed =>
        Exposed.Select(row => row.Origin).Distinct().Max(origin => OriginPeriod.Labelled(origin, YearEnd)?.Last);

    internal IEnumerable<OriginExposure> Exposed => Basis.Get(ExposureTable.Assumption)?.Rows.Where(row => row.Amount > 0) ?? [];

    /// <summary>The valuation date that is asked for.</summary>
    internal DateOnly? AsOf { get; init; }

    /// <summary>The one segment that is asked for, which is read even if it is a total.</summary>
    internal string? Segment { get; init; }

    internal bool HasGrain => Basis.Has(CommonAssumptions.Grain);

    internal Grain Grain => Basis.Get(CommonAssumptions.Grain);

    internal Grain? DevelopmentGrain => Basis.Get(CommonAssumptions.DevelopmentGrain);

    internal int YearEnd => Basis.Get(CommonAssumptions.YearEnd);
}

/// <summary>A file of triangles, wide or long.</summary>
/// <param name="Measure">What it holds. Null where its columns say so.</param>
public sealed record TriangleInput(InputFile File, Measure? Measure = null);
