namespace ClaimsLedger.Reserving;

/// <summary>Which money a result measures, and on which origin.</summary>
public sealed record ResultView
{
    public OriginBasis OriginBasis { get; init; }

    /// <summary>Where the view reads each claim's inception.</summary>
    public string? InceptionAttribute { get; init; }

    /// <summary>Absent where all the money is measured.</summary>
    public IReadOnlyList<string>? CostTypes { get; init; }

    public ReinsuranceBasis Reinsurance { get; init; }

    /// <summary>Absent from a gross view.</summary>
    public IReadOnlyList<Treaty>? Treaties { get; init; }

    /// <summary>Triangle methods were held to the losses that have occurred. The other methods always are.</summary>
    public bool Earned { get; init; }

    /// <summary>What sets it apart from gross amounts by accident period, or null if nothing does.</summary>
    internal string? InWords
    {
        get
        {
            var cover = Treaties is [{ Segment: null, Origins: null } only] ? $"reinsurance of {only.Terms}" : "the treaties";
            string?[] parts =
            [
                CostTypes is null ? null : $"for {string.Join(", ", CostTypes)} costs",
                Reinsurance switch { ReinsuranceBasis.Net => $"net of {cover}", ReinsuranceBasis.Ceded => $"ceded to {cover}", _ => null },
                OriginBasis == OriginBasis.Accident ? null : $"by {OriginBasis.Name()} period",
                Earned ? "earned" : null,
            ];
            return string.Join(", ", parts.OfType<string>()) is [_, ..] words ? words : null;
        }
    }

    internal static ResultView Of(Basis basis)
    {
        var view = ClaimView.From(basis);
        return new()
        {
            OriginBasis = view.Origins,
            InceptionAttribute = view.InceptionAttribute,
            CostTypes = view.Costs?.Names,
            Reinsurance = view.Side,
            Treaties = view.Treaties is [_, ..] treaties ? treaties : null,
            Earned = basis.Get(ViewAssumptions.Earned),
        };
    }
}
