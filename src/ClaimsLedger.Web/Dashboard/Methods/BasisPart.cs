using ClaimsLedger.Reserving;
using Microsoft.AspNetCore.Components;

namespace ClaimsLedger.Web;

/// <summary>A part of the page of methods, on the basis that the page shows.</summary>
public abstract class BasisPart : DashboardComponent
{
    [Parameter, EditorRequired]
    public Basis Basis { get; set; } = Basis.Default;

    private protected ScopedBasis Scoped => new(Basis, Here.Segment);

    private protected string Method => ReserveBasis.MethodOf(Scoped.Shown).Name;

    /// <summary>The parameters of a reserve by this method, on the rest of the basis.</summary>
    private protected Query AskedOf(string method) =>
        Here.Scope.With(Web.Parameter.Basis.Name, Scoped.Shown.With(ReserveBasis.Method, method).ToString());
}
