using System.Text.Json;
using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;
using ClaimsLedger.Store;

namespace ClaimsLedger.Web;

/// <summary>The work of a month end from a query's parameters, as the command line does it from its options.</summary>
internal sealed class Closings(Ledger ledger, LiveBooks books, Analyses analyses, CostlyWork work)
{
    /// <summary>These three only say what their kind of analysis takes.</summary>
    public static Analysis RunoffKind { get; } = new RunoffAnalysis(Selection.All);

    public static Analysis BacktestKind { get; } = new BacktestAnalysis(Selection.All, []);

    public static Analysis ReportKind { get; } = new ReportAnalysis(Selection.All);

    public static Parameter Until { get; } = new("until", "The last day whose payments count. By default the end of the data");

    public static Parameter Since { get; } = new("since", "The close to bridge from. By default the last one before the month");

    public static Parameter Reason { get; } = new("reason", "Why a month that is closed is being restated");

    public static Parameter RollFrom { get; } = new("rollFrom", "Start from this close's basis, with its judgements carried forward");

    public static Parameter DropLapsed { get; } =
        new("dropLapsed", "Leave out the judgements that cannot be carried to this month") { Kind = JsonValueKind.True };

    public static Parameter Commentary { get; } = new("commentary", "What the report is to say of the figures");

    /// <exception cref="RefusalException">A parameter is not valid, or the analysis cannot be done.</exception>
    public async Task<AnalysisResult> RunoffAsync(Query query, CancellationToken cancellation)
    {
        var (selection, basis) = await analyses.ReadAsync(query, RunoffKind.Assumptions, cancellation);
        var runoff = new RunoffAnalysis(selection);
        return await ReadAndRunAsync(runoff, runoff.Reads(basis), basis, query, cancellation);
    }

    /// <inheritdoc cref="RunoffAsync"/>
    public async Task<AnalysisResult> BacktestAsync(Query query, CancellationToken cancellation)
    {
        var (selection, basis) = await analyses.ReadAsync(query.With(Parameter.AsOf.Name, null), BacktestKind.Assumptions, cancellation);
        var backtest = BacktestAnalysis.Parse(selection, query.All(Parameter.AsOf.Name), query.Text(Until));
        return await ReadAndRunAsync(backtest, backtest.Reads, basis, query, cancellation);
    }

    /// <param name="to">A close's name, or <see cref="BridgeAnalysis.Now"/>.</param>
    /// <inheritdoc cref="RunoffAsync"/>
    public async Task<AnalysisResult> BridgeAsync(string from, string to, Query query, CancellationToken cancellation)
    {
        var (selection, basis) = (query.Selection, await analyses.BasisAsync(query, BridgeAnalysis.Choices, cancellation));
        return await work.RunAsync(
            async token =>
            {
                var (bridge, book, read) = await books.ReadBridgeAsync(from, to, selection, basis, query.By == Breakdown.CostType, token);
                return bridge.Run(book, read, query.By, token);
            },
            cancellation);
    }

    /// <param name="finish">Writes the report, which is costly too.</param>
    /// <inheritdoc cref="RunoffAsync"/>
    public async Task<T> ReportAsync<T>(Query query, Func<ReportResult, T> finish, CancellationToken cancellation)
    {
        var (selection, basis) = (query.Selection, await analyses.BasisAsync(query, ReportKind.Assumptions, cancellation));
        return await work.RunAsync(
            async token =>
            {
                var report = await ledger.ReadReportAsync(selection, basis, query.KnownAt, query.Text(Since), token);
                return finish((ReportResult)report.Run(bySegment: false, token));
            },
            cancellation);
    }

    /// <exception cref="RefusalException">The month cannot be closed, or is closed and no reason is given.</exception>
    public async Task<MonthClose> CloseAsync(string month, string closedBy, Query query, CancellationToken cancellation)
    {
        var fromLive = query.Text(Parameter.Basis) == "live";
        var request = new CloseRequest(CloseRequest.ParseMonth(month), closedBy)
        {
            Segment = query.Text(Parameter.Segment),
            Currency = query.Text(Parameter.Currency),
            Basis = await analyses.BasisAsync(fromLive ? query.With(Parameter.Basis.Name, null) : query, ReserveBasis.All, cancellation),
            FromLive = fromLive,
            RollFrom = query.Text(RollFrom),
            DropLapsed = query.Switch(DropLapsed) ?? false,
            Commentary = query.Text(Commentary),
            KnownAt = query.KnownAt,
            Reason = query.Text(Reason),
        };
        return (await work.RunAsync(token => ledger.Closes.CloseAsync(request, token), cancellation)).Close;
    }

    /// <inheritdoc cref="LedgerCloses.ApproveAsync"/>
    public Task<MonthClose> ApproveAsync(string name, string approvedBy, string? reason, CancellationToken cancellation) =>
        work.LookUpAsync(token => ledger.Closes.ApproveAsync(name, approvedBy, reason, token), cancellation);

    public Task<ChangeRecord> ChangesAsync(int limit, CancellationToken cancellation) =>
        work.LookUpAsync(token => ChangeRecord.ReadAsync(ledger, limit, token), cancellation);

    public async Task<CloseList> ListAsync(CancellationToken cancellation) =>
        new(await work.LookUpAsync(ledger.Closes.ListAsync, cancellation));

    /// <exception cref="RefusalException">No close has this name.</exception>
    public Task<MonthClose> GetAsync(string name, CancellationToken cancellation) =>
        work.LookUpAsync(token => ledger.Closes.GetAsync(name, token), cancellation);

    private Task<AnalysisResult> ReadAndRunAsync(
        Analysis analysis, Selection reads, Basis basis, Query query, CancellationToken cancellation)
    {
        var (needs, knownAt, by) = (analysis.Prepare(basis, query.By), query.KnownAt, query.By);
        return work.RunAsync(
            async token => analysis.Run(await books.ReadAsync(reads, needs, knownAt, token), basis, by, token),
            cancellation);
    }
}
