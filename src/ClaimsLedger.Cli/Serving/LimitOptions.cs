using System.CommandLine;
using ClaimsLedger.Claims;
using ClaimsLedger.Web;
using static System.FormattableString;

namespace ClaimsLedger.Cli;

/// <summary>The flags for those of a server's limits that depend on where it runs.</summary>
internal sealed class LimitOptions
{
    private const int Day = 86_400;

    private static readonly ServerLimits Defaults = new();

    private readonly Option<int> rate = Flag("--rate-limit", "Requests a minute for each key", Defaults.RequestsPerMinute);
    private readonly Option<int> analyses =
        Flag("--analyses", "Analyses that run at once, and the threads they share", Defaults.AnalysesAtOnce);
    private readonly Option<int> time = Flag("--analysis-seconds", "When an analysis is stopped", (int)Defaults.AnalysisTime.TotalSeconds);
    private readonly Option<int> lag =
        Flag("--lag-seconds", "The projection lag past which it is not ready", (int)Defaults.ProjectionLag.TotalSeconds);

    private readonly Option<int> check =
        Flag("--check-seconds", "The time between checks of the live sums", (int)Defaults.SumsCheckPeriod.TotalSeconds);

    public LimitOptions(Command command)
    {
        foreach (var option in (Option[])[rate, analyses, time, lag, check])
            command.Options.Add(option);
    }

    public ServerLimits Read(ParseResult parsed)
    {
        return new ServerLimits
        {
            RequestsPerMinute = UpTo(int.MaxValue, rate),
            AnalysesAtOnce = UpTo(16, analyses),
            AnalysisTime = TimeSpan.FromSeconds(UpTo(Day, time)),
            ProjectionLag = TimeSpan.FromSeconds(UpTo(Day, lag)),
            SumsCheckPeriod = TimeSpan.FromSeconds(UpTo(Day, check)),
        };

        int UpTo(int most, Option<int> flag) => parsed.GetValue(flag) is >= 1 and var value && value <= most
            ? value
            : throw new RefusalException(RefusalCode.InvalidUsage, Invariant($"{flag.Name} must be from 1 to {most}."));
    }

    private static Option<int> Flag(string name, string description, int fallback) =>
        new(name) { Description = description, HelpName = "N", DefaultValueFactory = _ => fallback };
}
