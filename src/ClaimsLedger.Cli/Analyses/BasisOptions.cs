using System.CommandLine;
using System.CommandLine.Completions;
using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;

namespace ClaimsLedger.Cli;

/// <summary>A flag for each assumption, and <c>--basis</c> for a file of them. A flag wins over the file.</summary>
internal sealed class BasisOptions
{
    private const int LargestFile = 16 << 20;
    private const string Live = "live";

    private readonly Option<string> file = new("--basis")
    {
        Description = "A JSON file of assumptions, named in camel case, or 'live' for the ledger's live basis",
        HelpName = "FILE",
    };

    private readonly Dictionary<Assumption, Option> flags = [];

    /// <summary>
    /// Add these last: an assumption whose flag the command already has, such as a file to read it from, gets no second one.
    /// </summary>
    public BasisOptions(Command command, IEnumerable<Assumption> assumptions)
    {
        command.Options.Add(file);
        var taken = command.Options.Select(option => option.Name).ToHashSet();
        foreach (var assumption in assumptions.Where(assumption => taken.Add(assumption.Flag)))
            command.Options.Add(flags[assumption] = FlagFor(assumption));
    }

    /// <summary>A file of that name comes first.</summary>
    public bool NamesLive(ParseResult parsed) => parsed.GetValue(file) == Live && !File.Exists(Live);

    public Basis Read(ParseResult parsed) =>
        parsed.GetValue(file) is { } path ? ReadFile(path).With(ReadFlags(parsed), flags.Keys) : ReadFlags(parsed);

    /// <summary>The same, for a command that has a ledger to take the live basis from.</summary>
    public async Task<Basis> ReadAsync(ParseResult parsed, LedgerOptions ledgers, CancellationToken cancellation)
    {
        if (!NamesLive(parsed))
            return Read(parsed);

        await using var ledger = await ledgers.OpenAsync(parsed, cancellation);
        var live = await new Store.BasisHistory(ledger).CurrentAsync(cancellation);
        return live.ToBasis().AsStored().With(ReadFlags(parsed), flags.Keys);
    }

    public Basis ReadFlags(ParseResult parsed)
    {
        var typed = Basis.Default;
        foreach (var (assumption, flag) in flags)
        {
            if (parsed.GetResult(flag) is not { Implicit: false } given)
                continue;
            string[] texts = given.Tokens.Count == 0 ? ["true"] : [.. given.Tokens.Select(token => token.Value)];
            typed = typed.With(assumption.Name, assumption.ValueOf(texts));
        }

        return typed;
    }

    private static Option FlagFor(Assumption assumption)
    {
        var choices = ReserveBasis.ChoicesOf(assumption);
        var description = assumption.Description + (choices.Count > 0 ? $": {string.Join(", ", choices)}" : "");
        if (assumption.Resolve(Basis.Default) is { } fallback && Assumption.TextOf(fallback) is not ("false" or "[]") and var text)
            description += $" [default: {text.Trim('[', ']')}]";
        Option flag = assumption.Form switch
        {
            AssumptionForm.Switch => new Option<bool>(assumption.Flag),
            AssumptionForm.List => new Option<string[]>(assumption.Flag) { HelpName = "LIST" },
            _ => new Option<string>(assumption.Flag) { HelpName = "VALUE" },
        };
        flag.Description = description;
        flag.CompletionSources.Add(_ => choices.Select(choice => new CompletionItem(choice)));
        return flag;
    }

    private static Basis ReadFile(string path)
    {
        try
        {
            return new FileInfo(path).Length <= LargestFile
                ? Basis.Parse(File.ReadAllText(path))
                : throw new RefusalException(RefusalCode.InvalidBasis, "It is too large to be a basis.");
        }
        catch (Exception e) when (e is RefusalException or IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new RefusalException(RefusalCode.InvalidBasis, $"{path}: {e.Message}", e);
        }
    }
}
