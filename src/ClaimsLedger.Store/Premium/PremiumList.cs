using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;

namespace ClaimsLedger.Store;

/// <summary>A period's premium as it was imported.</summary>
/// <param name="Version">The number of its import.</param>
/// <param name="Superseded">Later imports have taken the place of all its months.</param>
public sealed record PremiumEntry(
    string Segment, string? Currency, string Period, YearMonth From, YearMonth To, decimal Amount,
    int Version, string ImportedBy, DateTimeOffset ImportedAt, bool Superseded = false)
{
    internal PeriodPremium ToPremium() => new(Segment, Currency, From, To, Amount);
}

/// <summary>The document that lists a ledger's premium.</summary>
/// <param name="Version">The number of the last import that it reflects, or 0.</param>
public sealed record PremiumList(int Version, IReadOnlyList<PremiumEntry> Premium)
{
    public Exhibit Table() => Exhibit.Of(
        "Premium", Premium,
        ("segment", CellKind.Text, entry => entry.Segment),
        ("currency", CellKind.Text, entry => entry.Currency),
        ("period", CellKind.Text, entry => entry.Period),
        ("amount", CellKind.Money, entry => entry.Amount),
        ("version", CellKind.Count, entry => entry.Version),
        ("importedBy", CellKind.Text, entry => entry.ImportedBy),
        ("superseded", CellKind.Text, entry => entry.Superseded ? true : null));
}

/// <summary>What an import of premium did, or in a dry run would do.</summary>
/// <param name="Added">Periods of which no month had premium.</param>
/// <param name="Restated">Periods that supersede earlier premium.</param>
/// <param name="Unchanged">Periods that stood at the same amount already, and are not stored again.</param>
/// <param name="Version">The ledger's premium version after it.</param>
public sealed record PremiumImport(
    int Added, int Restated, int Unchanged, decimal Total, int Version, bool DryRun, IReadOnlyList<Note> Notes)
{
    public Exhibit Table() => Exhibit.Of<PremiumImport>(
        DryRun ? "Periods of premium that would be stored" : "Periods of premium", [this],
        ("added", CellKind.Count, import => import.Added),
        ("restated", CellKind.Count, import => import.Restated),
        ("unchanged", CellKind.Count, import => import.Unchanged),
        ("totalOfTheFile", CellKind.Money, import => import.Total));
}

/// <summary>Premium to store, and on whose word.</summary>
/// <param name="Source">Where it is from, such as the name of a file.</param>
public sealed record PremiumRequest(IReadOnlyList<PeriodPremium> Periods, string Source, string ImportedBy)
{
    public string? Reason { get; init; }

    public bool DryRun { get; init; }

    /// <summary>What was assumed in reading it.</summary>
    public IReadOnlyList<Note> Notes { get; init; } = [];
}
