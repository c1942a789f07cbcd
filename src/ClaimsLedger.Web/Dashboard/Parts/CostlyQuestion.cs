using ClaimsLedger.Reserving;

namespace ClaimsLedger.Web;

/// <summary>An analysis with its parameters fixed, so that it can be run on another thread while the page moves on.</summary>
public sealed class CostlyQuestion
{
    private readonly string name;
    private readonly Query asked;
    private readonly Func<Query, CancellationToken, Task<AnalysisResult>> run;

    /// <param name="name">With <paramref name="asked"/>, all that the result depends on.</param>
    internal CostlyQuestion(string name, Query asked, Func<Query, CancellationToken, Task<AnalysisResult>> run) =>
        (this.name, this.asked, this.run) = (name, asked, run);

    internal string Key => $"{name}{asked}";

    /// <summary>The part of it that reads every claim, if there is one, as the subject of a sentence.</summary>
    internal string? SlowPart { get; init; }

    /// <summary>Its parameters for the <see cref="QuickMethods"/> alone, if it has methods to choose from.</summary>
    internal Query? Quickly { get; init; }

    internal CostlyQuestion? QuickPart => Quickly is null ? null : new(name, Quickly, run);

    internal Task<AnalysisResult> AnswerAsync(CancellationToken cancellation) => run(asked, cancellation);
}
