using ClaimsLedger.Claims;
using ClaimsLedger.Testing;

namespace ClaimsLedger.Reserving.Tests;

/// <summary>Month-end analyses of a list of events, each read as the command line reads a file.</summary>
internal static class MonthEnd
{
    public static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    /// <summary>Two segments and five years of losses, with all their run-off. Each claim can also be read as an annuity.</summary>
    public static IReadOnlyList<ClaimEvent> Simulated { get; } =
    [
        .. new PortfolioSimulator
        {
            From = new(2018, 1, 1),
            To = new(2022, 12, 31),
            Segments = [.. SegmentProfile.Standard.Skip(1).Take(2)],
        }.Claims(900).Select(e => e is Reported report ? report with { Attributes = Annuity } : e),
    ];

    /// <summary>Every method that forecasts money, with what it needs on <see cref="Simulated"/>, and few simulations.</summary>
    public static TheoryData<string> EveryMethod =>
    [
        .. ReservingMethods.All.Where(method => method is not CompareMethod).Select(method => method.Name + method.Name switch
        {
            "bornhuetter-ferguson" or "benktander" or "expected-loss" => $" pooled=true lossRatio=0.7 {Exposure}",
            "cape-cod" => $" pooled=true {Exposure}",
            "selected" => """ selections=[{"weights":{"chain-ladder:incurred":0.5,"multi-state":0.5}}]""",
            "bootstrap" or "ppci" or "ppcf" => " simulations=10",
            "dynamic" => " simulations=4 bootstrapClaims=false",
            _ => "",
        }),
        "chain-ladder measure=incurred grain=quarter tail=1.02",
        "multi-state pooled=true durationBands=6",
    ];

    private static ClaimAttributes Annuity =>
        ClaimAttributes.Of(new Dictionary<string, string> { ["degree"] = "100", ["birthDate"] = "1970-01-01", ["benefit"] = "12000" });

    private static string Exposure => """exposure={"2018":4e6,"2019":4e6,"2020":4e6,"2021":4e6,"2022":4e6}""";

    public static Selection At(string date) => new() { AsOf = ClaimScript.Day(date) };

    public static Book Book(IEnumerable<ClaimEvent> events, Selection selection) =>
        Reserving.Book.Of(ClaimFold.FoldAll(events), selection, today: new(2100, 1, 1));

    public static RunoffResult Runoff(IEnumerable<ClaimEvent> events, string settings, Selection? selection = null)
    {
        var (basis, analysis) = (Ladder.Basis(settings), new RunoffAnalysis(selection ?? Selection.All));
        return (RunoffResult)analysis.Run(Book(events, analysis.Reads(basis)), basis, Cancellation);
    }

    /// <summary>A claim that is reported on the day of its loss, and then pays these amounts on the 20th of each month.</summary>
    public static IReadOnlyList<ClaimEvent> Paying(string claimId, string month, params int[] payments)
    {
        var first = YearMonth.Of(ClaimScript.Day($"{month}-01"));
        return ClaimScript.Events(
            claimId,
            [
                $"{month}-05 occurred", $"{month}-05 reported",
                .. payments.Select((amount, i) => FormattableString.Invariant($"{first + i}-20 paid amount={amount}")),
            ]);
    }

    public static string[] Codes(this AnalysisResult result) => [.. result.Notes.Select(note => note.Code)];
}
