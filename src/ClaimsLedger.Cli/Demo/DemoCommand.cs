using System.CommandLine;
using ClaimsLedger.Files;
using ClaimsLedger.Reserving;
using ClaimsLedger.Store;

namespace ClaimsLedger.Cli;

internal static class DemoCommand
{
    public static Command Create()
    {
        var command = new Command(
            "demo", "Load a simulated portfolio into a ledger of its own, print its reserves, and serve the dashboard");
        var address = new Option<string>(LedgerOptions.Flag)
        {
            Description = "An empty ledger, or an earlier demo's [default: a folder for the demo in the user's data folder]",
            HelpName = "DIR|URL",
        };
        var noServe = new Option<bool>("--no-serve") { Description = "Stop after printing the reserves" };
        command.Options.Add(address);
        command.Options.Add(noServe);
        var listen = new ListenOptions(command);
        var output = new OutputOptions(command);

        command.SetAction(async (parsed, cancellation) =>
        {
            var where = parsed.GetValue(address) is { } given ? LedgerAddress.Parse(given) : DemoPortfolio.DefaultAddress;
            var listening = listen.Read(parsed);
            Terminal.Say($"Loading ten years of simulated claims into {where}");
            await using var ledger = await Ledger.OpenAsync(where, TimeProvider.System, cancellation);
            var (reserve, comparison) = await Terminal.WithProgressAsync("Loading", async progress =>
            {
                await DemoPortfolio.LoadAsync(ledger, progress, cancellation);
                return await ValueAsync(ledger, cancellation);
            });
            output.Write(parsed, reserve, [.. reserve.Exhibits().Take(2), comparison], ResultRemarks.Of(reserve));
            Terminal.Say($"Next: claimsledger triangle --measure incurred --ledger \"{where}\"");
            if (!parsed.GetValue(noServe))
                await DemoServer.RunAsync(ledger, listening, cancellation);
        });
        return command.WithExamples("demo", "demo --urls http://127.0.0.1:8080", "demo --no-serve");
    }

    private static async Task<(ReserveResult Reserve, Exhibit Comparison)> ValueAsync(Ledger ledger, CancellationToken cancellation)
    {
        var selection = new Selection { AsOf = DemoPortfolio.LoadedTo, Currency = DemoPortfolio.Simulator.Currency };
        var book = await ledger.ReadBookAsync(selection, ReserveAnalysis.Instance.Prepare(Basis.Default), knownAt: null, cancellation);
        var reserve = ReserveAnalysis.Reserve(book, Basis.Default, cancellation);
        await DemoReview.PrepareAsync(ledger, book, cancellation);
        var outcome = (double)DemoPortfolio.PaidLater();
        var withPremium =
            await ledger.ReadBookAsync(selection, ReserveAnalysis.Instance.Prepare(DemoReview.Selected), knownAt: null, cancellation);
        return (reserve, Exhibit.Of<(string Name, double Amount)>(
            "Against what the simulation goes on to pay",
            [
                ("multi-state", reserve.Total.Reserve),
                ("selected, on the dashboard", ReserveAnalysis.Reserve(withPremium, DemoReview.Selected, cancellation).Total.Reserve),
                ("chain ladder, paid", ChainLadder(Measure.Paid)),
                ("chain ladder, incurred", ChainLadder(Measure.Incurred)),
                ("case estimates", (double)(reserve.Total.CaseOutstanding ?? 0)),
                ("paid in the end", outcome),
            ],
            ("method", CellKind.Text, row => row.Name),
            ("reserve", CellKind.Money, row => row.Amount),
            ("error", CellKind.Percent, row => row.Amount / outcome - 1)) with
        { EndsInTotal = true });

        double ChainLadder(Measure measure) => ReserveAnalysis.Reserve(
            book,
            Basis.Default.With(ReserveBasis.Method, "chain-ladder").With(TriangleAnalysis.Measure, measure),
            cancellation).Total.Reserve;
    }
}
