using System.CommandLine;
using ClaimsLedger.Files;
using ClaimsLedger.Reserving;
using ClaimsLedger.Store;

namespace ClaimsLedger.Cli;

/// <summary>The commands that freeze a month, list what is frozen, and explain the change since.</summary>
internal static class CloseCommands
{
    public static Command Close()
    {
        var month = new Argument<string>("MONTH") { Description = "The month to close, such as 2024-12" };
        var reason = new Option<string>("--reason") { Description = "Why a month that is closed is being restated", HelpName = "TEXT" };
        var closedBy = new Option<string>("--closed-by") { Description = "Who closes it [default: your user name]", HelpName = "NAME" };
        var segment = new Option<string>("--segment") { Description = "Close this segment by itself", HelpName = "NAME" };
        var currency =
            new Option<string>("--currency") { Description = "The currency to close, in a ledger with several", HelpName = "CODE" };
        var rollFrom =
            new Option<string>("--roll-from") { Description = "Start from this close's basis, carried forward", HelpName = "CLOSE" };
        var dropLapsed =
            new Option<bool>("--drop-lapsed") { Description = "Leave out the judgements that cannot be carried to this month" };
        var commentary = new Option<string>("--commentary") { Description = "What the report is to say of the figures", HelpName = "TEXT" };
        var command = new Command("close", "Freeze a month's figures")
        {
            month, reason, closedBy, segment, currency, rollFrom, dropLapsed, commentary,
        };
        var (ledgers, knownAt, output) = (new LedgerOptions(command), new KnownAtOption(command), new OutputOptions(command));
        var exposure = new ExposureOption(command);
        var assumptions = new BasisOptions(command, ReserveBasis.All);
        command.SetAction(async (parsed, cancellation) =>
        {
            var who = parsed.GetValue(closedBy) ?? Environment.UserName;
            var request = new CloseRequest(CloseRequest.ParseMonth(parsed.GetValue(month)), who)
            {
                Segment = parsed.GetValue(segment),
                Currency = parsed.GetValue(currency),
                Basis =
                    exposure.AmendAlone(parsed, assumptions.NamesLive(parsed) ? assumptions.ReadFlags(parsed) : assumptions.Read(parsed)),
                FromLive = assumptions.NamesLive(parsed),
                RollFrom = parsed.GetValue(rollFrom),
                DropLapsed = parsed.GetValue(dropLapsed),
                Commentary = parsed.GetValue(commentary),
                KnownAt = knownAt.Read(parsed),
                Reason = parsed.GetValue(reason),
            };
            await using var ledger = await ledgers.OpenAsync(parsed, cancellation);
            var (close, reserve) = await Terminal.WithProgressAsync("Closing", _ => ledger.Closes.CloseAsync(request, cancellation));

            // Said first, since the close stands even if its figures cannot be written out.
            Terminal.Say(close.Restates is null ? $"Closed {close.Name}." : $"Restated {close.Restates} as {close.Name}.");
            foreach (var warning in close.Warnings ?? [])
            {
                Terminal.Say(
                    $"Warning: {warning.Message}" + (warning.Is(NoteCode.DiffersFromLive) ? " '--basis live' closes on that." : ""));
            }

            output.Write(parsed, close, [MonthClose.Table([close]), reserve.ByOrigin], ResultRemarks.Of(reserve));
        });
        return command;
    }

    public static Command Closes()
    {
        var name = new Argument<string?>("NAME")
        {
            Description = "Only this close; in JSON, with all its figures",
            Arity = ArgumentArity.ZeroOrOne,
        };
        return LedgerCommands.Of(
            new Command("closes", "List the closed months and their restatements") { name },
            async (ledger, parsed, write, cancellation) =>
            {
                if (parsed.GetValue(name) is { } one)
                {
                    var close = await ledger.Closes.GetAsync(one, cancellation);
                    write(close, MonthClose.Table([close]), []);
                    return;
                }

                var closes = await ledger.Closes.ListAsync(cancellation);
                write(new CloseList(closes), MonthClose.Table(closes), closes.Count == 0 ? ["No month has been closed yet."] : []);
            });
    }

    public static Command Bridge()
    {
        var from = new Argument<string>("FROM") { Description = "The name of the opening close" };
        var to = new Argument<string>("TO")
        {
            Description = "The name of the closing one, or now",
            DefaultValueFactory = _ => BridgeAnalysis.Now,
        };
        var command = new Command("bridge", BridgeAnalysis.Purpose) { from, to };
        var (ledgers, selecting) = (new LedgerOptions(command), new SelectionOptions(command));
        var (by, output) = (new BySegmentOption(command), new OutputOptions(command));
        var exposure = new ExposureOption(command);
        var assumptions = new BasisOptions(command, BridgeAnalysis.Choices);
        command.SetAction(async (parsed, cancellation) =>
        {
            var selection = selecting.Read(parsed);
            var basis = exposure.AmendAlone(parsed, await assumptions.ReadAsync(parsed, ledgers, cancellation));
            await using var ledger = await ledgers.OpenAsync(parsed, cancellation);
            var byCostType = by.Read(parsed) == Breakdown.CostType;
            var bridge = await Terminal.WithProgressAsync(
                "Reading the ledger",
                _ => ledger.ReadBridgeAsync(
                    parsed.GetValue(from)!, parsed.GetValue(to)!, selection, basis, byCostType, ledger.ReadBookAsync, cancellation));
            output.Write(parsed, await by.RunAsync(parsed, bridge, cancellation));
        });
        return command;
    }
}
