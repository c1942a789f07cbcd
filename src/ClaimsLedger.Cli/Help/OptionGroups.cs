using System.CommandLine;
using ClaimsLedger.Reserving;

namespace ClaimsLedger.Cli;

/// <summary>Sorts the options that commands share into groups. One that is in none is its command's own, and always shown.</summary>
internal static class OptionGroups
{
    private const string OwnTitle = "Options";

    private static readonly Group[] Shared =
    [
        new("Where the claims are", ["--ledger", "--known-at", "--events", "--triangle", "--paid", "--incurred", "--exposure"], []),
        new("Which claims", ["--as-of", "--segment", "--currency", "--where"], []),
        new(
            "How they are valued",
            ["--method", "--basis", "--by", "--pooled", "--grain", "--year-end", "--interest"],
            [.. ReserveBasis.OfEveryMethod.Select(FlagOf), FlagOf(SegmentBases.Assumption), FlagOf(CarriedBasis.JudgedAt)]),
        new(
            "Which money, on which origin",
            ["--cost-type", "--origin-basis", "--net", "--retention", "--earned"],
            [.. ViewAssumptions.All.Select(FlagOf)]),
        new("The result", ["--format", "--output", "--detail"], []),
        new("Reading any file", [], ["--column", "--sheet", "--encoding", "--delimiter", "--header-row", "--date-order", "--decimal"]),
        new(
            "Reading claim files",
            [],
            [
                "--map", "--source", "--claim-prefix", "--extract-date", "--shape", "--amounts", "--erodes", "--ignore", "--code",
                "--earliest-loss", "--time-zone", "--skip-bad-rows",
            ]),
        new("Reading triangle files", [], ["--reported", "--finalised", "--incremental", "--blank-is-zero", "--range", "--last-diagonal"]),
    ];

    /// <summary>Those that most runs need.</summary>
    public static IEnumerable<(string Title, Option[] Options)> Common(Command command) =>
        [(OwnTitle, OwnOf(command)), .. Shared.Select(group => (group.Title, Named(command, group.Common)))];

    /// <summary>Each option once. That of several methods stands under the first.</summary>
    public static IEnumerable<(string Title, Option[] Options)> All(Command command)
    {
        var own = OwnOf(command);
        yield return (OwnTitle, own);

        var shown = own.ToHashSet();
        foreach (var group in Shared.Concat(ReservingMethods.All.Select(GroupOf)))
        {
            Option[] fresh = [.. Named(command, group.Flags).Except(shown)];
            shown.UnionWith(fresh);
            yield return (group.Title, fresh);
        }
    }

    public static Option[] OfMethod(Command command, ReservingMethod method) => Named(command, GroupOf(method).Flags);

    private static Group GroupOf(ReservingMethod method) =>
        new($"Assumptions of {method.Name}", [], [.. ReserveBasis.OwnOf(method).Select(FlagOf)]);

    private static Option[] OwnOf(Command command)
    {
        // For a triangle, the measure is the question, and not an assumption of some method.
        string[] alsoOwn = command.Name == TriangleAnalysis.Instance.Name ? [FlagOf(TriangleAnalysis.Measure)] : [];
        var grouped = Shared.SelectMany(group => group.Flags).Concat(ReserveBasis.All.Select(FlagOf)).Except(alsoOwn).ToHashSet();
        return [.. command.Options.Where(option => !grouped.Contains(option.Name))];
    }

    private static Option[] Named(Command command, IEnumerable<string> flags) =>
        [.. flags.SelectMany(flag => command.Options.Where(option => option.Name == flag))];

    private static string FlagOf(Assumption assumption) => assumption.Flag;

    private sealed record Group(string Title, string[] Common, string[] Others)
    {
        public IEnumerable<string> Flags => Common.Union(Others);
    }
}
