using System.Globalization;

namespace ClaimsLedger.Reserving;

/// <summary>The factor from the last age to ultimate of one triangle, in place of the basis's <c>tail</c>.</summary>
internal sealed record ChosenTail(double Factor) : Judgement
{
    public static Assumption<IReadOnlyList<ChosenTail>> Assumption { get; } = ListOf(
        "tails", "Choose the tail factor of one segment's or measure's triangle, with a reason",
        """a factor above 0 and up to 100, such as {"segment": "motor", "measure": "paid", "factor": 1.05}""", '.',
        text => double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var factor) ? new ChosenTail(factor) : null,
        tail => tail.Factor is > 0 and <= 100).OmittedIf(tails => tails.Count == 0);

    public static ChosenTail? Of(Basis basis, string? segment, Measure measure) =>
        basis.Get(Assumption).LastOrDefault(tail => tail.BearsOn(segment, measure));
}
