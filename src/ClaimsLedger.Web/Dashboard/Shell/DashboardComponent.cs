using Microsoft.AspNetCore.Components;

namespace ClaimsLedger.Web;

/// <summary>A component that is drawn again whenever the URL changes.</summary>
public abstract class DashboardComponent : ComponentBase
{
    [CascadingParameter]
    private protected Place Here { get; set; } = null!;

    [Inject]
    private protected Figures Figures { get; set; } = null!;

    [Inject]
    private protected NavigationManager Navigation { get; set; } = null!;

    private protected void Go(params (string Name, string? Value)[] changes) => Navigation.NavigateTo(Here.With(changes));
}
