using System.Threading.Channels;
using ClaimsLedger.Claims;
using Marten;
using Npgsql;

namespace ClaimsLedger.Store;

/// <summary>Takes the batches of all of a process's callers. Those that arrive during one commit share the next.</summary>
internal sealed class EventIntake : IAsyncDisposable
{
    private const int GroupEvents = 5_000;
    private const int WaitingBatches = 1_000;

    private readonly Channel<Batch> waiting = Channel.CreateBounded<Batch>(
        new BoundedChannelOptions(WaitingBatches) { SingleReader = true });
    private readonly CancellationTokenSource closing = new();
    private readonly NpgsqlDataSource database;
    private readonly Lazy<DocumentStore> marten;
    private readonly Lazy<Task> committing;

    public EventIntake(NpgsqlDataSource database, Lazy<DocumentStore> marten)
    {
        (this.database, this.marten) = (database, marten);
        committing = new(() => Task.Run(CommitGroupsAsync));
    }

    public async Task<IntakeResult> AppendAsync(IReadOnlyList<ClaimEvent> events, CancellationToken cancellation)
    {
        var batch = new Batch([.. events.Select((e, index) => Offer.Of(e, index))], cancellation);
        _ = committing.Value;
        await waiting.Writer.WriteAsync(batch, cancellation);
        var result = Offer.ResultOf(batch.Offers, await batch.Committed.Task.WaitAsync(cancellation));
        IntakeMetrics.Count(result);
        return result;
    }

    public async ValueTask DisposeAsync()
    {
        if (!waiting.Writer.TryComplete())
            return;
        await closing.CancelAsync();
        if (committing.IsValueCreated)
            await committing.Value;
        closing.Dispose();
    }

    private async Task CommitGroupsAsync()
    {
        while (await waiting.Reader.WaitToReadAsync())
        {
            List<Batch> group = [];
            List<Offer> offers = [];
            while (offers.Count < GroupEvents && waiting.Reader.TryRead(out var batch))
            {
                if (batch.Cancellation.IsCancellationRequested)
                    continue;
                group.Add(batch);
                offers.AddRange(batch.Offers);
            }

            if (group.Count == 0)
                continue;
            try
            {
                var position = await new Append(database, offers, marten).CommitAsync(closing.Token);
                group.ForEach(batch => batch.Committed.SetResult(position));
            }
            catch (Exception e)
            {
                group.ForEach(batch => batch.Committed.SetException(e));
            }
        }
    }

    private sealed record Batch(Offer[] Offers, CancellationToken Cancellation)
    {
        public TaskCompletionSource<long> Committed { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
    }
}
