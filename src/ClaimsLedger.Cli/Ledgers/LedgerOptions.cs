using System.CommandLine;
using ClaimsLedger.Claims;
using ClaimsLedger.Store;

namespace ClaimsLedger.Cli;

/// <summary>The flag that says which ledger a command works on.</summary>
internal sealed class LedgerOptions
{
    public const string Flag = "--ledger";

    private const string Variable = "CLAIMSLEDGER_LEDGER";

    private readonly Option<string> address = new(Flag)
    {
        Description = $"The ledger: a folder, or a postgres:// URL [default: {Variable}, or a folder in the user's data folder]",
        HelpName = "DIR|URL",
    };

    /// <param name="recursive">The command's subcommands take the flag too.</param>
    public LedgerOptions(Command command, bool recursive = false)
    {
        address.Recursive = recursive;
        command.Options.Add(address);
    }

    /// <summary>The flag's own value, or null if it was not given.</summary>
    public string? Given(ParseResult parsed) => parsed.GetValue(address);

    public LedgerAddress Address(ParseResult parsed) =>
        Given(parsed) is { } given ? LedgerAddress.Parse(given)
        : Environment.GetEnvironmentVariable(Variable) is { Length: > 0 } inherited ? LedgerAddress.Parse(inherited)
        : LedgerAddress.Default;

    /// <exception cref="RefusalException">There is no ledger there.</exception>
    public Task<Ledger> OpenAsync(ParseResult parsed, CancellationToken cancellation) =>
        Ledger.OpenExistingAsync(Address(parsed), TimeProvider.System, cancellation);

    /// <summary>For a command that stores something in a new ledger.</summary>
    public Task<Ledger> OpenOrCreateAsync(ParseResult parsed, CancellationToken cancellation) =>
        Ledger.OpenAsync(Address(parsed), TimeProvider.System, cancellation);

    /// <summary>Null if there is no ledger there.</summary>
    public async Task<Ledger?> OpenIfPresentAsync(ParseResult parsed, CancellationToken cancellation)
    {
        try
        {
            return await OpenAsync(parsed, cancellation);
        }
        catch (RefusalException refusal) when (refusal.Kind == RefusalCode.NoLedger)
        {
            return null;
        }
    }
}
