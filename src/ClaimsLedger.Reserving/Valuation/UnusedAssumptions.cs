using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>One basis serves every method and analysis, so each says which of its assumptions it did not use.</summary>
internal static class UnusedAssumptions
{
    /// <summary>
    /// On what the user has set. A stored basis was set for a reserve, and holds much that another analysis has no use for.
    /// </summary>
    public static IEnumerable<Note> Remarks(string subject, Basis basis, IEnumerable<Assumption> read) =>
        Remarks(subject, basis, [.. basis.Names.Where(name => !basis.IsStored(name))], read, showsNetBeside: false);

    public static IEnumerable<Note> Remarks(Basis basis, ReservingMethod method) =>
        Remarks(method.Name, basis, [.. basis.Names], ReserveBasis.UsedBy(basis), showsNetBeside: method is DynamicMethod)
            .Concat(basis.Get(SegmentBases.Assumption).SelectMany(own => OfSegment(basis, own.Key, own.Value)));

    private static IEnumerable<Note> OfSegment(Basis basis, string segment, Basis own)
    {
        var whole = SegmentBases.For(basis, segment);
        var remarks = Remarks(ReserveBasis.MethodOf(whole).Name, whole, [.. own.Names], ReserveBasis.UsedBy(whole), showsNetBeside: false);
        return remarks.Select(note => note.About(segment));
    }

    private static IEnumerable<Note> Remarks(string subject, Basis basis, string[] given, IEnumerable<Assumption> read, bool showsNetBeside)
    {
        var ofView = ViewAssumptions.All.Select(assumption => assumption.Name).ToList();
        var unused = given.Except(ofView).Except(read.Select(assumption => assumption.Name)).Select(OptionNames.Mark).ToList();
        if (unused.Count > 0)
            yield return new(NoteCode.UnusedAssumption, $"{subject} does not use {string.Join(", ", unused)}.");
        foreach (var note in given.Any(ofView.Contains) ? ViewNotes.OnBasis(basis, showsNetBeside) : [])
            yield return note;
    }
}
