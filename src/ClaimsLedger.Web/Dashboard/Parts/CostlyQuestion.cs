using ClaimsLedger.Reserving;

namespace ClaimsLedger.Web;

/// <summary>An analysis with its parameters fixed, so that it can be run on another thread while the page moves on.</summary>
public sealed class CostlyQuestion
{
    private readonly Query asked;
    private readonly Func<Query, CancellationToken, Task<AnalysisResult>> run;

    /// <param name="name">With <paramref name="asked"/>, all that the result depends on.</param>
    internal CostlyQuestion(string name, Query asked, Func<Query, CancellationToken, Task<AnalysisResult>> run) =>
        (Key, this.asked, this.run) = ($"{name}{asked}", asked, run);

    internal string Key { get; }

    /// <summary>The same question of the <see cref="QuickMethods"/> alone, if it has methods to choose from.</summary>
    internal Query? Quickly { get; init; }

    internal Task<AnalysisResult> AnswerAsync(CancellationToken cancellation) => run(asked, cancellation);

    internal async Task<AnalysisResult?> AnswerQuicklyAsync(CancellationToken cancellation) =>
        Quickly is null ? null : await run(Quickly, cancellation);
}
