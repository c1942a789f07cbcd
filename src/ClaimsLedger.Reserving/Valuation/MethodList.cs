namespace ClaimsLedger.Reserving;

/// <summary>A method, as the list of methods has it.</summary>
/// <param name="Assumptions">The names of those that are its own.</param>
internal sealed record ListedMethod(string Name, string Description, string Needs, string WhenToUse, IReadOnlyList<string> Assumptions);

/// <summary>The document of the command <c>methods</c>, and of its route.</summary>
internal sealed record MethodList(IReadOnlyList<ListedMethod> Methods)
{
    public static MethodList All { get; } = new([.. ReservingMethods.All.Select(Listed)]);

    public Exhibit ToExhibit() => Exhibit.Of(
        "Methods",
        Methods,
        ("method", CellKind.Text, method => method.Name),
        ("needs", CellKind.Text, method => method.Needs),
        ("whenToUse", CellKind.Text, method => method.WhenToUse));

    private static ListedMethod Listed(ReservingMethod method) => new(
        method.Name,
        method.Description,
        method.Guide.Needs,
        method.Guide.WhenToUse,
        [.. ReserveBasis.OwnOf(method).Select(assumption => assumption.Name)]);
}
