using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>What is reported of a <see cref="AsIfValuation"/>, without its fit or its data.</summary>
internal sealed record ValuationSummary(string? Segment, DateOnly AsOf, bool HasClaims, double Reserve, Revaluing Revaluing, Note? Failure)
{
    /// <summary>What the reader should know of the way in which <paramref name="valuations"/> were made and carried forward.</summary>
    public static IEnumerable<Note> NotesOn(IReadOnlyList<ValuationSummary> valuations, Basis basis)
    {
        var method = ReserveBasis.MethodOf(basis).Name;
        var revaluing = RevaluingOf(valuations);
        if (revaluing == Revaluing.RolledForward)
        {
            yield return new(
                NoteCode.RolledForward,
                $"{method} cannot apply an earlier fit to later data, so the split is approximate: experience is only the payments "
                + "against those expected, and every change in the forecast of later payments counts as refitting.");
        }

        if (revaluing != Revaluing.Claims && TriangleShape.From(basis).DevelopmentGrain != Grain.Month)
        {
            yield return new(
                NoteCode.PartPeriod,
                "What was expected in part of a development period is the share of it that earlier origins saw by then. "
                + "With [[developmentGrain]] month, nothing is apportioned.");
        }

        foreach (var failed in valuations.Where(v => v.Failure is not null).GroupBy(v => v.Segment))
        {
            var dates = failed.Select(v => v.AsOf).Distinct().Order().ToList();
            yield return new(
                NoteCode.AtCaseEstimates,
                $"{failed.Key ?? "The portfolio"} could not be fitted at {Note.List(dates, date => date.ToIso())}, and stands at its case "
                + $"estimates there. {failed.First().Failure!.Wording}");
        }
    }

    /// <summary>The least exact way in which any fitted one is carried forward.</summary>
    public static Revaluing? RevaluingOf(IEnumerable<ValuationSummary> valuations) =>
        valuations.Where(valuation => valuation.Failure is null).Max(valuation => (Revaluing?)valuation.Revaluing);
}
