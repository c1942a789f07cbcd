using System.Threading.Channels;
using Npgsql;

namespace ClaimsLedger.Store;

/// <summary>Hears of appends, closes and changes of basis, whichever node made them. Any number of them wake a waiter once.</summary>
internal sealed class LedgerSignals(NpgsqlDataSource database, CloseSignal closes) : IDisposable
{
    public const string BasisChannel = "claimsledger_basis";

    private const string Listen = $"listen {MartenSql.AppendChannel}; listen {BasisChannel}; listen {CloseSignal.Channel}";

    // A signal only hurries the next look at the ledger, so one that is lost costs this long and no more.
    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan QuietSpell = TimeSpan.FromSeconds(30);

    private readonly Channel<bool> signals = Channel.CreateBounded<bool>(
        new BoundedChannelOptions(1) { FullMode = BoundedChannelFullMode.DropWrite });

    private volatile CancellationTokenSource basis = new();

    /// <summary>Cancelled at the next change of basis, so that a calculation on the old one can stop.</summary>
    public CancellationToken BasisChanged => basis.Token;

    public void Dispose() => basis.Dispose();

    /// <summary>Returns at a signal, or after a second without one.</summary>
    public async Task WaitAsync(CancellationToken stopping)
    {
        using var timer = new Timer(_ => signals.Writer.TryWrite(true), null, LongestWait, Timeout.InfiniteTimeSpan);
        await signals.Reader.ReadAsync(stopping);
    }

    public async Task ListenAsync(CancellationToken stopping)
    {
        while (true)
        {
            try
            {
                await using var connection = await database.OpenConnectionAsync(stopping);
                connection.Notification += (_, notice) => Hear(notice.Channel);
                var mayHaveMissed = true;
                while (true)
                {
                    // Saying it again after a quiet spell finds a connection that has died without a word.
                    await connection.Sql(Listen).RunAsync(stopping);
                    if (mayHaveMissed)
                        Hear(CloseSignal.Channel);
                    mayHaveMissed = false;
                    while (await connection.WaitAsync(QuietSpell, stopping))
                        stopping.ThrowIfCancellationRequested();
                }
            }
            catch (Exception e) when (e is NpgsqlException || LedgerException.IsOutage(e))
            {
                await Task.Delay(LongestWait, stopping);
            }
        }
    }

    private void Hear(string channel)
    {
        if (channel == BasisChannel)
            Interlocked.Exchange(ref basis, new()).Cancel();
        if (channel == CloseSignal.Channel)
            closes.Raise();
        signals.Writer.TryWrite(true);
    }
}
