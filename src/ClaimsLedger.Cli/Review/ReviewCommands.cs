using System.CommandLine;
using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;
using ClaimsLedger.Store;

namespace ClaimsLedger.Cli;

/// <summary>The commands of a reserve review that change or list what people have decided.</summary>
internal static class ReviewCommands
{
    public static IEnumerable<Command> All() =>
    [
        PremiumCommands.Create().WithExamples("premium", "premium --segment motor --known-at 2024-12", "premium import premium.csv"),
        LiveBasis().WithExamples("basis", "basis set --basis selections.json --reason \"Fourth quarter's review\""),
        Approve().WithExamples("approve 2024-12", "approve 2024-12 --approved-by chief-actuary"),
        Changes().WithExamples("changes", "changes --limit 1000 --output changes.xlsx"),
    ];

    private static Command Approve()
    {
        var name = new Argument<string>("CLOSE") { Description = "The name of the close" };
        var approvedBy =
            new Option<string>("--approved-by") { Description = "Who approves it [default: your user name]", HelpName = "NAME" };
        var reason = new Option<string>("--reason") { Description = "A remark, for the record of changes", HelpName = "TEXT" };
        return LedgerCommands.Of(
            new Command("approve", "Approve a close that someone else made, for good") { name, approvedBy, reason },
            async (ledger, parsed, write, cancellation) =>
            {
                var who = parsed.GetValue(approvedBy) ?? Environment.UserName;
                var close = await ledger.Closes.ApproveAsync(parsed.GetRequiredValue(name), who, parsed.GetValue(reason), cancellation);
                write(close, MonthClose.Table([close]), []);
            });
    }

    private static Command Changes()
    {
        var limit = new Option<int>("--limit") { Description = "How many to list", DefaultValueFactory = _ => ChangeRecord.DefaultLength };
        return LedgerCommands.Of(
            new Command("changes", "Who changed the basis, its draft, the premium or a close, when and why") { limit },
            async (ledger, parsed, write, cancellation) =>
            {
                var record = parsed.GetValue(limit) is > 0 and var most
                    ? await ChangeRecord.ReadAsync(ledger, most, cancellation)
                    : throw new RefusalException(RefusalCode.InvalidUsage, "--limit must be 1 or more.");
                write(record, record.Table(), []);
            });
    }

    private static Command LiveBasis()
    {
        var reason = new Option<string>("--reason") { Description = "Why it is changed", HelpName = "TEXT" };
        var changedBy = new Option<string>("--changed-by") { Description = "Who changes it [default: your user name]", HelpName = "NAME" };
        var set = new Command("set", "Replace the live basis with these assumptions") { reason, changedBy };
        var (ledgers, output, exposure) = (new LedgerOptions(set), new OutputOptions(set), new ExposureOption(set));
        var assumptions = new BasisOptions(set, ReserveBasis.All);
        set.SetAction(async (parsed, cancellation) =>
        {
            await using var ledger = await ledgers.OpenAsync(parsed, cancellation);
            var history = new BasisHistory(ledger);
            var current = await history.CurrentAsync(cancellation);
            var given = assumptions.NamesLive(parsed)
                ? current.ToBasis().With(assumptions.ReadFlags(parsed), ReserveBasis.All)
                : assumptions.Read(parsed);
            if (assumptions.NamesLive(parsed))
                OverrideChecks.RequireSameView(current.ToBasis(), assumptions.ReadFlags(parsed));

            var who = parsed.GetValue(changedBy) ?? Environment.UserName;
            var changed =
                await history.ChangeAsync(exposure.AmendAlone(parsed, given), current.Version, who, parsed.GetValue(reason), cancellation);
            output.Write(parsed, changed, [TableOf(changed)], []);
        });

        return LedgerCommands.Of(
            new Command(
                "basis", "Show the basis of the live reserve, or set it") { set.WithExamples("basis set --basis live --interest 0.03") },
            async (ledger, _, write, cancellation) =>
            {
                var live = await new BasisHistory(ledger).CurrentAsync(cancellation);
                write(live, TableOf(live), live.Basis.Count == 0 ? ["Every assumption has its default."] : []);
            });
    }

    private static Exhibit TableOf(BasisVersion live) => Exhibit.Of(
        FormattableString.Invariant($"Live basis, version {live.Version}"), [.. live.Basis],
        ("assumption", CellKind.Text, pair => pair.Key), ("value", CellKind.Text, pair => BasisChange.Cell(pair.Value)));
}
