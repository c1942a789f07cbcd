namespace ClaimsLedger.Reserving;

internal static class GlmNotes
{
    /// <summary>What a reader should know of a fit. Terms that no observation has are the caller's to explain.</summary>
    public static IEnumerable<Note> Notes(this GlmFit fit)
    {
        if (fit.Failure is not null)
            yield return new Note(NoteCode.NotConverged, fit.Failure);

        var lead = $"In the model of {fit.Model.Name}";
        foreach (var term in fit.Aliased.Where(term => term.CombinationOf.Count > 0))
            yield return new Note(NoteCode.AliasedTerm, $"{lead}, {term.InWords}, so it is left out.");
        foreach (var term in fit.Unbounded)
            yield return new Note(NoteCode.UnboundedTerm, $"{lead}, '{term}' has no finite estimate, and is at its limit.");
    }
}
