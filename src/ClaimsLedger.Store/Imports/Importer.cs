using static System.FormattableString;

namespace ClaimsLedger.Store;

/// <summary>
/// One import: stage, sift, then append batch by batch, so that live traffic gets its turns, with the projection following.
/// </summary>
internal sealed class Importer(Ledger ledger, ImportOptions options)
{
    private const int BatchEvents = 5_000;

    // A private cluster seldom runs long enough for autovacuum to gather statistics.
    private const string Analyze =
        $"{MartenSql.Analyze}, {HistoryRows.Table} (claim_id, position, report_date, last_event_date, hold)";

    private long accepted;
    private long duplicates;
    private long rejected;
    private long position;
    private bool interleaved;

    public async Task<ImportResult> RunAsync(IAsyncEnumerable<ImportRow> rows, CancellationToken cancellation)
    {
        await using (var stage = await ImportStage.OpenAsync(ledger.Database, cancellation))
        {
            await stage.FillAsync(rows, Reject, cancellation);
            position = await ledger.Events.HeadAsync(cancellation);
            await stage.SiftAsync(Reject, cancellation);
            duplicates = stage.Duplicates;
            if (options.DryRun || (rejected > 0 && !options.SkipRejected))
                return new ImportResult(stage.Count, duplicates, rejected, position, Stored: false);

            try
            {
                await StoreAsync(stage, cancellation);
            }
            catch (Exception e) when (e is LedgerException or Npgsql.NpgsqlException)
            {
                throw new LedgerException(
                    Invariant($"The import stopped after {accepted} of {stage.Count} new events. {e.Message}\n")
                    + "What is stored is sound. Run the same import again to add the rest.",
                    e);
            }
        }

        position = Math.Max(position, await ledger.Events.HeadAsync(cancellation));
        await ledger.Projection.CatchUpAsync(position, cancellation);
        if (accepted >= BatchEvents && accepted >= position / 10)
        {
            await using var connection = await ledger.Database.OpenForLongWorkAsync(cancellation);
            await connection.Sql(Analyze).RunAsync(cancellation);
        }

        return new ImportResult(accepted, duplicates, rejected, position, Stored: true);
    }

    private async Task StoreAsync(ImportStage stage, CancellationToken cancellation)
    {
        var (appending, projecting, projected) = (Task.CompletedTask, Task.CompletedTask, position);
        try
        {
            // The next batch is read while the last is written.
            await foreach (var batch in stage.BatchesAsync(BatchEvents, cancellation))
            {
                await appending;
                options.Progress?.Report((double)accepted / stage.Count);
                if (projecting.IsCompleted && position - projected >= ProjectionPage.Events)
                {
                    await projecting;
                    var target = projected = position;
                    projecting = Task.Run(() => ledger.Projection.CatchUpAsync(target, cancellation), cancellation);
                }

                appending = Task.Run(() => AppendAsync(batch, cancellation), cancellation);
            }
        }
        finally
        {
            await Task.WhenAll(appending, projecting);
        }
    }

    // Only a live writer that uses one of the ids after the sifting can still make a duplicate or a conflict here.
    private async Task AppendAsync(Offer[] batch, CancellationToken cancellation)
    {
        var append = new Append(ledger.Database, batch, marten: null) { CheckedUpTo = interleaved ? 0 : position };
        var result = Offer.ResultOf(batch, await append.CommitAsync(cancellation));
        interleaved |= result.Position != position + result.Accepted;
        (accepted, duplicates, position) = (accepted + result.Accepted, duplicates + result.Duplicates, result.Position);
        foreach (var rejection in result.Rejections)
            Reject(rejection);
    }

    private void Reject(RejectedEvent rejection)
    {
        rejected++;
        options.OnRejected?.Invoke(rejection);
    }
}
