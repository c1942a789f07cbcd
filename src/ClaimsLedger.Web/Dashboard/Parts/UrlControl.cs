using Microsoft.AspNetCore.Components;

namespace ClaimsLedger.Web;

/// <summary>A control whose value is a parameter of the URL.</summary>
public abstract class UrlControl : DashboardComponent
{
    [Parameter, EditorRequired]
    public string Label { get; set; } = "";

    [Parameter, EditorRequired]
    public string Name { get; set; } = "";

    /// <summary>What stands where the URL has no value.</summary>
    [Parameter]
    public string? Default { get; set; }

    /// <summary>Parameters that a new value makes meaningless.</summary>
    [Parameter]
    public IReadOnlyList<string> Clears { get; set; } = [];

    private protected string? Value => Here[Name] ?? Default;

    private protected string UrlWith(string? value) => Here.With([.. Clears.Select(name => (name, (string?)null)), (Name, value)]);

    private protected void Set(string? value) => Navigation.NavigateTo(UrlWith(value));
}
