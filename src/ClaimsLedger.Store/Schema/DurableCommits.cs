using Npgsql;

namespace ClaimsLedger.Store;

/// <summary>Transactions whose commit is a promise: it is on disk, and on each synchronous standby.</summary>
internal static class DurableCommits
{
    /// <summary>Its commit waits for the disk whatever the server's setting.</summary>
    public static async Task<NpgsqlTransaction> BeginDurableAsync(this NpgsqlConnection connection, CancellationToken cancellation)
    {
        var transaction = await connection.BeginTransactionAsync(cancellation);
        await connection.Sql($"select {LocalSettings.CommitToDisk}").RunAsync(cancellation);
        return transaction;
    }

    /// <summary>
    /// It cannot be cancelled. PostgreSQL answers a cancelled wait for a standby with success, and only warns that the commit
    /// is local. An administrator can cancel the wait too, so the warning is listened for.
    /// </summary>
    /// <exception cref="UnconfirmedCommitException">The wait for a standby was cut short.</exception>
    public static async Task CommitDurablyAsync(this NpgsqlTransaction transaction)
    {
        var connection = transaction.Connection!;
        string? warning = null;
        connection.Notice += Hear;
        try
        {
            await transaction.CommitAsync(CancellationToken.None);
        }
        finally
        {
            connection.Notice -= Hear;
        }

        if (warning is not null)
            throw new UnconfirmedCommitException($"No standby has confirmed the commit: {warning}.");

        void Hear(object sender, NpgsqlNoticeEventArgs heard)
        {
            if (heard.Notice is { InvariantSeverity: "WARNING", Routine: "SyncRepWaitForLSN" })
                warning = heard.Notice.MessageText;
        }
    }
}

/// <summary>The commit may or may not last. It is an outage, so the same request is safe to make again.</summary>
internal sealed class UnconfirmedCommitException(string message) : NpgsqlException(message)
{
    public override bool IsTransient => true;
}
