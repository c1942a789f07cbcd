using ClaimsLedger.Reserving;

namespace ClaimsLedger.Web;

/// <summary>Where the reader is. Everything that a page shows follows from its URL, under the API's own names.</summary>
/// <param name="DefaultCurrency">Stands in where the ledger has several currencies and the URL names none.</param>
internal sealed record Place(string Path, Query Query, string? DefaultCurrency)
{
    private static readonly string[] ViewNames = [.. ViewAssumptions.All.Select(assumption => assumption.Name)];

    private static readonly string[] ScopeNames =
        [Parameter.Segment.Name, Parameter.Currency.Name, Parameter.AsOf.Name, Parameter.KnownAt.Name, .. ViewNames];

    public string? Segment => this[Parameter.Segment.Name];

    public string? Currency => this[Parameter.Currency.Name] ?? DefaultCurrency;

    public string? AsOf => this[Parameter.AsOf.Name];

    public string? KnownAt => this[Parameter.KnownAt.Name];

    /// <summary>Neither clock is stopped.</summary>
    public bool IsLive => AsOf is null && KnownAt is null;

    /// <summary>The live reserve is the very figure that is asked for: neither clock is stopped, and no other view is chosen.</summary>
    public bool ShowsLiveReserve => IsLive && !View.Names.Any();

    /// <summary>What the reader has chosen to differ from the basis's view.</summary>
    public Query View => Pick(ViewNames);

    /// <summary>The parameters that apply on every page.</summary>
    public Query Scope => Pick(ScopeNames).With(Parameter.Currency.Name, Currency);

    /// <summary>An empty parameter is an absent one, as a cleared field leaves it.</summary>
    public string? this[string name] => Query.All(name) is [.., [_, ..] value] ? value : null;

    public static Place Of(string url, string? defaultCurrency)
    {
        // A query refuses a NUL, and here there is no page yet to show the refusal on.
        var address = new Uri(url);
        return new(address.AbsolutePath, Query.Parse(address.Query.Replace("%00", "%EF%BF%BD", StringComparison.Ordinal)), defaultCurrency);
    }

    /// <summary>The scope, and those of the page's own parameters that are given.</summary>
    public Query ScopeWith(params string[] names) => names.Aggregate(Scope, (query, name) => query.With(name, this[name]));

    /// <summary>Only these parameters.</summary>
    public Query Pick(params string[] names) => names.Aggregate(Query.Empty, (query, name) => query.With(name, this[name]));

    /// <summary>The URL of this page with some parameters set, or with null taken out.</summary>
    public string With(params (string Name, string? Value)[] changes) => Path + Amend(Query, changes);

    /// <summary>The URL of another page, in the same scope.</summary>
    public string To(string path, params (string Name, string? Value)[] own) => path + Amend(Pick(ScopeNames), own);

    public string ToClaim(string claimId) => To("/claim", ("id", claimId));

    private static Query Amend(Query query, (string Name, string? Value)[] changes) =>
        changes.Aggregate(query, (amended, change) => amended.With(change.Name, change.Value is "" ? null : change.Value));
}
