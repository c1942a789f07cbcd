using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>
/// A selection has no model of its own. It borrows one method's errors and distribution, at the same coefficient of variation.
/// </summary>
internal static class SelectedError
{
    /// <returns>The result, and the method that its error is from, if it has one.</returns>
    /// <exception cref="RefusalException">The basis names a method that gives no error here.</exception>
    public static (ReserveResult Result, string? From) AddTo(ReserveResult selected, Basis basis, Indications indications)
    {
        if (SelectedMethod.HasNoError(basis))
            return (selected, null);

        var stated = basis.Get(SelectedMethod.ErrorFrom);
        var method = stated ?? Weightiest(selected, indications);
        var outcome = indications.Fit(method);
        if (outcome.Result is not ReserveResult { Total.StandardError: not null } source)
        {
            var cause = outcome.Error?.Wording ?? "It gives none.";
            return stated is null
                ? Without($"No method with a weight has one, nor has {method}. {cause}")
                : throw new RefusalException(RefusalCode.UnfittedMethod, $"[[errorFrom]] {method} has no standard error here. {cause}");
        }

        if (ScaleOf(selected.Total, source.Total) is not { } scale)
            return Without($"The reserve by {method} is nil or of the other sign, so its error cannot be scaled.");

        var sources = source.Origins.ToDictionary(origin => origin.OriginKey);
        var note = Note.Of(NoteCode.ScaledError, $"The standard error and the range are those of {method}, scaled by {scale:0.000}.");
        var result = selected with
        {
            Total = Scaled(selected.Total, source.Total),
            Origins = [.. selected.Origins.Select(own => sources.GetValueOrDefault(own.OriginKey) is { } from ? Scaled(own, from) : own)],
            Distribution = source.Distribution?.Scaled(scale),
            Notes = [.. selected.Notes, note],
        };
        return (result, method);

        (ReserveResult, string?) Without(string cause)
        {
            var why = new Note(NoteCode.NoStandardError, $"The selection has no standard error. {cause}");
            return (selected with { Notes = [.. selected.Notes, why] }, null);
        }
    }

    /// <summary>Of the methods with an error, the one that most of the reserve rests on. Else Mack, on the weightiest's triangle.</summary>
    private static string Weightiest(ReserveResult selected, Indications indications)
    {
        var parts = from origin in selected.Origins
                    from weight in origin.Selection!.Weights ?? new Dictionary<string, double>()
                    where weight.Value > 0
                    select (Method: weight.Key, Reserve: weight.Value * Math.Abs(origin.Reserve));
        var byWeight = parts
            .AggregateBy(part => part.Method, 0.0, (sum, part) => sum + part.Reserve)
            .OrderByDescending(method => method.Value)
            .Select(method => method.Key)
            .ToList();
        var measure = byWeight.Select(method => MethodVariant.Named(method).Measure).FirstOrDefault();
        return byWeight.Find(method => indications.Fitted[method].Total.StandardError is not null)
            ?? (MethodVariant.Named(SelectedMethod.ErrorOfLastResort) with { Measure = measure }).Name;
    }

    private static double? ScaleOf(ReserveFigures own, ReserveFigures source) =>
        Math.Abs(own.Reserve - source.Reserve) < 0.005 ? 1 : own.Reserve / source.Reserve is >= 0 and < 1e12 and var scale ? scale : null;

    private static ReserveFigures Scaled(ReserveFigures own, ReserveFigures source)
    {
        var scale = ScaleOf(own, source);
        return own with
        {
            StandardError = scale * source.StandardError,
            ProcessError = scale * source.ProcessError,
            ParameterError = scale * source.ParameterError,
        };
    }
}
