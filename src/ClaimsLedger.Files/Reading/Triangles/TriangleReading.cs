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

    /// <summary>Its grain and year end say what numbered periods and bare years stand for.</summary>
    public Basis Basis { get; init; } = Basis.Default;

    internal Grain Grain => Basis.Get(CommonAssumptions.Grain);

    internal Grain? DevelopmentGrain => Basis.Get(CommonAssumptions.DevelopmentGrain);

    internal int YearEnd => Basis.Get(CommonAssumptions.YearEnd);
}

/// <summary>A file of triangles, wide or long.</summary>
/// <param name="Measure">What it holds. Null where its columns say so.</param>
public sealed record TriangleInput(InputFile File, Measure? Measure = null);
