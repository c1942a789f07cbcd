namespace ClaimsLedger.Reserving;

/// <summary>What a reader should know of a view, beyond the result's statement of it.</summary>
internal static class ViewNotes
{
    /// <summary>Names what is set for a view and has no effect on this one.</summary>
    /// <param name="showsNetBeside">The analysis gives net figures beside its gross ones.</param>
    public static IEnumerable<Note> OnBasis(Basis basis, bool showsNetBeside)
    {
        var view = ClaimView.From(basis);
        var cover = ViewAssumptions.Cover.Where(basis.Has).Select(assumption => assumption.Mark).ToList();
        if (view.Side == ReinsuranceBasis.Gross && cover.Count > 0 && !showsNetBeside)
        {
            yield return new(
                NoteCode.UnusedAssumption, $"The figures are gross. Give [[net]] or [[ceded]] to apply {string.Join(", ", cover)}.");
        }

        var namesInception = basis.Get(ViewAssumptions.InceptionAttribute) != ViewAssumptions.InceptionAttribute.Default;
        if (namesInception && view.InceptionAttribute is null)
            yield return new(NoteCode.UnusedAssumption, "[[inceptionAttribute]] is read only with [[originBasis]] underwriting.");

        if (view.Origins != OriginBasis.Accident && view.Treaties.Any(treaty => treaty is { Origins: not null, OriginBasis: null }))
        {
            yield return new(
                NoteCode.TreatyOrigins,
                $"The treaties' origins are taken as {view.Origins.Name()} periods. Give a treaty its own originBasis if they are not.");
        }
    }

    public static IEnumerable<Note> OnReserve(Portfolio portfolio, SegmentMethod method, Basis basis)
    {
        var view = portfolio.View;
        if (Uncovered(portfolio, basis) is [_, ..] origins)
        {
            yield return new(
                NoteCode.NoTreaty, $"No treaty covers origin {Note.List(origins, label => label)}, so nothing of it is ceded.");
        }

        var hasLayer = view.Treaties.Any(treaty => treaty.Retention is not null);
        if (view.Side == ReinsuranceBasis.Ceded && hasLayer && method is not DynamicMethod)
        {
            yield return new(
                NoteCode.CededAlone,
                "The method is fitted on the ceded amounts alone. They are few, so this reserve is rough, and need not be the gross "
                + "reserve less the net one.");
        }

        if (!view.Equals(ClaimView.AsBooked) && method.Reads(ExposureTable.Assumption))
        {
            yield return new(
                NoteCode.ExposureAsGiven, "The exposure and the loss ratio are taken as given, so they must be those of this view.");
        }
    }

    /// <summary>
    /// The origins that a treaty's list leaves out, perhaps by a slip. It is told only where the lists are of these origins.
    /// </summary>
    private static List<string> Uncovered(Portfolio portfolio, Basis basis)
    {
        var view = portfolio.View;
        var cover = view.Side == ReinsuranceBasis.Gross ? null : Reinsurance.From(basis);
        if (cover is null || portfolio.Segment is null || cover.AttachesBy.Any(origins => origins != view.Origins))
            return [];

        var months = portfolio.Movements.Cells.Keys.Select(key => key.Origin).Distinct().Order();
        var uncovered = months.Where(month => cover.Covering(portfolio.Segment, month, (origin, _) => origin) is null);
        return [.. uncovered.Select(TriangleShape.From(basis).OriginCalendar.Label).Distinct()];
    }
}
