using ClaimsLedger.Testing;

namespace ClaimsLedger.Cli.Tests;

/// <summary>A refusal and the ways to follow its advice, from <c>tests/cases/advice.txt</c>, which explains its lines.</summary>
/// <param name="Refused">Null for a case that is not run here, whose lines say why.</param>
internal sealed record AdviceCase(string Says, string? Refused, List<string> First, List<string> Followed, Dictionary<string, string> Files)
{
    public static IReadOnlyList<AdviceCase> All { get; } = Read();

    private static List<AdviceCase> Read()
    {
        var blocks = File.ReadAllText(Path.Combine(Checkout.Root, "tests", "cases", "advice.txt")).Split("\n\n")
            .Select(block => block.Split('\n').Where(line => line is [not '#', ..]).Select(line => line.Split(": ", 2)).ToList())
            .Where(lines => lines.Count > 0)
            .ToList();
        return [.. blocks.Skip(1).Select(lines => Of([.. blocks[0], .. lines]))];
    }

    private static AdviceCase Of(List<string[]> lines)
    {
        List<string> Marked(string mark) => [.. lines.Where(line => line[0] == mark).Select(line => line[1])];

        var files = lines.Where(line => line[0].StartsWith("file ", StringComparison.Ordinal))
            .ToDictionary(line => line[0]["file ".Length..], line => line[1].Replace('|', '\n') + "\n");
        var refused = Marked("not run") is [] ? Marked("refused").Single() : null;
        List<string> followed = [.. Marked("add").Select(more => $"{refused} {more}"), .. Marked("then")];
        return new(Marked("says").Single(), refused, Marked("first"), followed, files);
    }
}
