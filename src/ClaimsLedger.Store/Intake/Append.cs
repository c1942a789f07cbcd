using System.Data;
using ClaimsLedger.Claims;
using JasperFx.Events;
using Marten;
using Marten.Services;
using Npgsql;

namespace ClaimsLedger.Store;

/// <summary>The one way into the ledger: a transaction that decides each offer's outcome and stores the new events.</summary>
/// <remarks>
/// Appends take turns, across all processes, under a lock that their own transaction holds. So no two race for an id or a
/// stream, positions have no gaps and become visible in order, and a stamp is never older than the one before it.
/// </remarks>
/// <param name="marten">Null to copy the events in however few they are, which spares a command Marten's start-up.</param>
internal sealed class Append(NpgsqlDataSource database, IReadOnlyList<Offer> offers, Lazy<DocumentStore>? marten)
{
    /// <summary>From this many events, one <c>COPY</c> takes the place of Marten's statement a stream.</summary>
    public const int BulkEvents = 32;

    private const int Attempts = 6;

    private const string Settings =
        $"select {LocalSettings.UseIndexes}, {LocalSettings.CommitToDisk}, {LocalSettings.UnlessFrozen}, {LocalSettings.NoTimeLimits}";

    // TCP goes on resending to a server that has vanished for a quarter of an hour, and all of intake would wait for it.
    private static readonly TimeSpan LongestAttempt = TimeSpan.FromMinutes(2);
    private static readonly TimeSpan FirstPause = TimeSpan.FromMilliseconds(50);

    // A commit whose answer was lost may have succeeded. Its stamp tells its events from duplicates.
    private readonly HashSet<DateTimeOffset> ownStamps = [];

    /// <summary>A position up to which the ledger is known to hold none of the offers' ids.</summary>
    public long CheckedUpTo { get; init; }

    /// <summary>Sets each offer's outcome, and returns the ledger's position. A short outage is waited out.</summary>
    /// <exception cref="LedgerException">The outage lasts.</exception>
    public async Task<long> CommitAsync(CancellationToken cancellation)
    {
        var sound = offers.Where(offer => !offer.IsMalformed).ToList();
        for (var attempt = 1; ; attempt++)
        {
            using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
            deadline.CancelAfter(LongestAttempt);
            try
            {
                var (connection, transaction, position) = await WriteAsync(sound, deadline.Token);
                await AwaitCommitAsync(CommitAndCloseAsync(connection, transaction), cancellation);
                return position;
            }
            catch (Exception e) when (e is TimeoutException || LedgerException.IsOutage(e) || HasTimedOut(deadline))
            {
                if (LedgerException.IsReadOnly(e))
                    database.ForgetReadOnlySessions();

                // The commit that was left waiting holds the lock, so another attempt would only wait behind it.
                if (attempt == Attempts || e is TimeoutException)
                    throw new LedgerException($"The database could not store the events: {e.GetBaseException().Message}", e);
                await Task.Delay(FirstPause * (1 << (attempt - 1)), cancellation);
            }
        }

        bool HasTimedOut(CancellationTokenSource deadline) => deadline.IsCancellationRequested && !cancellation.IsCancellationRequested;
    }

    /// <summary>Stops waiting in the end, but leaves the commit to go on.</summary>
    private static async Task AwaitCommitAsync(Task commit, CancellationToken cancellation)
    {
        await commit.WaitAsync(LongestAttempt, cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (!commit.IsCompleted)
        {
            cancellation.ThrowIfCancellationRequested();
            throw new TimeoutException("The commit has not been confirmed. A synchronous standby may be away.");
        }

        await commit;
    }

    // It commits even if all are duplicates. They may be from a commit that no standby has yet, and this one, which has
    // written the sequence, is confirmed only after all that went before it.
    private static async Task CommitAndCloseAsync(NpgsqlConnection connection, NpgsqlTransaction transaction)
    {
        await using (connection)
            await transaction.CommitDurablyAsync();
    }

    /// <summary>All but the commit.</summary>
    private async Task<(NpgsqlConnection, NpgsqlTransaction, long Position)> WriteAsync(List<Offer> sound, CancellationToken cancellation)
    {
        var connection = await database.OpenConnectionAsync(cancellation);
        try
        {
            var transaction = await connection.BeginTransactionAsync(IsolationLevel.ReadCommitted, cancellation);
            var (head, stamp, fresh) = await DecideInTurnAsync(connection, sound, cancellation);
            if (fresh.Count == 0)
                return (connection, transaction, head);

            if (marten is null || fresh.Count >= BulkEvents)
                await EventCopy.WriteAsync(connection, fresh, head, stamp, cancellation);
            else
                await AppendThroughMartenAsync(marten.Value, transaction, fresh, stamp, cancellation);
            ownStamps.Add(stamp);
            return (connection, transaction, head + fresh.Count);
        }
        catch
        {
            await connection.DisposeAsync();
            throw;
        }
    }

    private async Task<(long Head, DateTimeOffset Stamp, List<Offer> Fresh)> DecideInTurnAsync(
        NpgsqlConnection connection, List<Offer> sound, CancellationToken cancellation)
    {
        await using var questions = connection.Together(
            connection.Sql(Settings),
            connection.Sql($"select pg_advisory_xact_lock({Locks.Append})"),
            connection.Sql(MartenSql.BeginAppend),
            connection.Sql(MartenSql.EventsWithIds, sound.Column(offer => offer.Key), CheckedUpTo),
            connection.Sql(MartenSql.StreamVersions, sound.Select(offer => offer.ClaimId).Distinct().Column(id => id)));
        await using var answers = await questions.ExecuteReaderAsync(cancellation);
        await answers.NextResultAsync(cancellation);
        var (head, stamp) = (await answers.NextRowsAsync(row => (row.GetInt64(0), row.GetFieldValue<DateTimeOffset>(1)), cancellation))[0];
        var stored = await answers.NextRowsAsync(row => (row.GetGuid(4), StoredEvents.Read(row)), cancellation);
        var versions = await answers.NextRowsAsync(row => (row.GetString(0), row.GetInt64(1)), cancellation);
        return (head, stamp, Decide(sound, stored.ToDictionary(), versions.ToDictionary()));
    }

    private List<Offer> Decide(List<Offer> sound, Dictionary<Guid, RecordedEvent> stored, Dictionary<string, long> versions)
    {
        var taken = new Dictionary<Guid, Offer>(sound.Count);
        var fresh = new List<Offer>(sound.Count);
        foreach (var offer in sound)
        {
            var recorded = stored.GetValueOrDefault(offer.Key);
            var isFirstOffer = !taken.TryGetValue(offer.Key, out var firstOffer);
            var earlier = recorded?.Event ?? firstOffer?.Event;
            var version = versions.GetValueOrDefault(offer.ClaimId);
            (offer.IsDuplicate, offer.Rejection) = (false, null);

            if (earlier is null && version >= EventLimits.EventsOfOneClaim)
            {
                offer.Rejection = Offer.TooManyEvents(offer.ClaimId);
            }
            else if (earlier is null)
            {
                offer.Version = version + 1;
                versions[offer.ClaimId] = offer.Version;
                taken.Add(offer.Key, offer);
                fresh.Add(offer);
            }
            else if (!earlier.IsRepeatedBy(offer.Event))
            {
                offer.Rejection = Rejection.Conflict(earlier, offer.Event);
            }
            else if (isFirstOffer && ownStamps.Contains(recorded!.RecordedAt))
            {
                // An earlier attempt stored it, so it is accepted, and is not stored again.
                taken.Add(offer.Key, offer);
            }
            else
            {
                offer.IsDuplicate = true;
            }
        }

        return fresh;
    }

    private static async Task AppendThroughMartenAsync(
        DocumentStore store, NpgsqlTransaction transaction, List<Offer> fresh, DateTimeOffset stamp, CancellationToken cancellation)
    {
        await using var session = store.LightweightSession(SessionOptions.ForTransaction(transaction));
        foreach (var claim in fresh.GroupBy(offer => offer.ClaimId))
        {
            var appended = session.Events.Append(claim.Key, claim.Select(offer => offer.Event)).Events;
            foreach (var (envelope, offer) in appended.Zip<IEvent, Offer>(claim))
                (envelope.Id, envelope.Timestamp) = (offer.Key, stamp);
        }

        await session.SaveChangesAsync(cancellation);
    }
}
