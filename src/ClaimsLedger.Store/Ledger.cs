using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;
using Marten;
using Microsoft.Extensions.Logging;
using Npgsql;

namespace ClaimsLedger.Store;

/// <summary>An open ledger. Any number of threads may share one, and any number of processes may open the same.</summary>
public sealed partial class Ledger : IAsyncDisposable
{
    private readonly Lazy<DocumentStore> marten;
    private readonly EventIntake intake;

    private Ledger(LedgerAddress address, PrivateCluster? cluster, TimeProvider clock)
    {
        Address = address;
        Cluster = cluster;
        Time = clock;
        Database = LedgerDatabase.At(cluster?.ConnectionString ?? address.ConnectionString!, cluster);
        Settings = new LedgerSettings(Database);
        Events = new EventLog(Database);
        Projection = new LedgerProjection(Database);
        Closes = new LedgerCloses(this);
        Clock = new LedgerClock(this);

        // Marten takes half a second to start, which a command that only reads should not pay.
        marten = new(() => DocumentStore.For(options => MartenSetup.Configure(options, Database)));
        intake = new EventIntake(Database, marten);
    }

    public LedgerAddress Address { get; }

    public LedgerSettings Settings { get; }

    public EventLog Events { get; }

    public LedgerProjection Projection { get; }

    public LedgerClock Clock { get; }

    public RejectedMessages Rejected => new(this);

    public LedgerPremium Premium => new(this);

    /// <summary>Every migration that the ledger has had, in order.</summary>
    public IReadOnlyList<AppliedMigration> Migrations { get; private set; } = [];

    internal NpgsqlDataSource Database { get; }

    internal TimeProvider Time { get; }

    internal PrivateCluster? Cluster { get; }

    internal DocumentStore Marten => marten.Value;

    /// <summary>Opens a ledger, which is made on first use and brought up to this version's schema.</summary>
    /// <param name="clock">Says what day it is. Events are stamped by the database's clock, which all writers share.</param>
    /// <exception cref="RefusalException">The address holds something else, or a ledger of a newer version.</exception>
    /// <exception cref="LedgerException">The database cannot be started or reached.</exception>
    public static Task<Ledger> OpenAsync(LedgerAddress address, TimeProvider clock, CancellationToken cancellation) =>
        OpenAsync(address, clock, mayCreate: true, cancellation);

    /// <summary>Opens a ledger to read it. A mistyped address would otherwise give a new one, and a reserve of nothing.</summary>
    /// <inheritdoc cref="OpenAsync(LedgerAddress, TimeProvider, CancellationToken)"/>
    public static Task<Ledger> OpenExistingAsync(LedgerAddress address, TimeProvider clock, CancellationToken cancellation) =>
        OpenAsync(address, clock, mayCreate: false, cancellation);

    /// <summary>
    /// Stores the events that are new, in one transaction, and returns when that is on disk. A rejected event does not
    /// harm the others. After a failure, or a cancellation, it is safe to send the same events again.
    /// </summary>
    /// <exception cref="UnavailableException">The database's disk is full.</exception>
    public async Task<IntakeResult> AppendAsync(IReadOnlyList<ClaimEvent> events, CancellationToken cancellation)
    {
        try
        {
            return await intake.AppendAsync(events, cancellation);
        }
        catch (LedgerException e) when (IsDiskFull(e))
        {
            throw new UnavailableException("disk-full", "The database's disk is full. Once there is room, send the events again.", e);
        }
    }

    /// <summary>
    /// Stores any number of events, in bounded memory, and returns when they can be queried. Nothing is stored until
    /// all of <paramref name="rows"/> have been read, once, and checked against each other and the ledger.
    /// </summary>
    public Task<ImportResult> ImportAsync(IAsyncEnumerable<ImportRow> rows, ImportOptions options, CancellationToken cancellation) =>
        new Importer(this, options).RunAsync(rows, cancellation);

    /// <summary>An import in which each event's tag is its index.</summary>
    public Task<ImportResult> ImportAsync(IEnumerable<ClaimEvent> events, ImportOptions options, CancellationToken cancellation) =>
        ImportAsync(events.Select((e, index) => new ImportRow(e, index)).ToAsyncEnumerable(), options, cancellation);

    /// <inheritdoc cref="LedgerClock.ResolveAsync"/>
    public Task<LedgerMoment> ResolveAsync(KnownAt? knownAt, CancellationToken cancellation) => Clock.ResolveAsync(knownAt, cancellation);

    /// <summary>
    /// The data of an analysis. Without <paramref name="knownAt"/>, it holds every event that was stored before the call.
    /// </summary>
    /// <exception cref="RefusalException">
    /// The selection or <paramref name="knownAt"/> names something that the ledger does not have.
    /// </exception>
    public async Task<Book> ReadBookAsync(Selection selection, DataNeeds needs, KnownAt? knownAt, CancellationToken cancellation)
    {
        var moment = await ResolveAsync(knownAt, cancellation);
        await Projection.CatchUpAsync(moment.Position, cancellation);
        var premium = await Premium.AtAsync(moment.PremiumVersion, cancellation);
        var notes = knownAt is KnownAt.Position { PremiumVersion: null } ? await Premium.ImportedSinceAsync(moment, cancellation) : [];
        await using var snapshot = await Projection.SnapshotAsync(cancellation);
        var book = knownAt is null || moment.Position == snapshot.Position
            ? await new BookReader(snapshot, selection, needs, cancellation).ReadAsync(moment.Today)
            : await new EarlierBookReader(snapshot, moment, selection, needs, cancellation).ReadAsync();
        return book with { Premium = premium, PremiumVersion = moment.PremiumVersion, Notes = [.. book.Notes, .. notes] };
    }

    /// <summary>Every segment in every currency, at the default valuation date, with every event that was stored before the call.</summary>
    internal async Task<LiveBook> ReadLiveBookAsync(DataNeeds needs, CancellationToken cancellation)
    {
        var now = await ResolveAsync(knownAt: null, cancellation);
        await Projection.CatchUpAsync(now.Position, cancellation);
        await using var snapshot = await Projection.SnapshotAsync(cancellation);
        var builder = await new BookReader(snapshot, Selection.All, needs, cancellation).BuildAsync(now.Today);
        var mark = await EventLog.MarkAsync(snapshot.Connection, snapshot.Position, cancellation);
        return new LiveBook(builder, needs, mark, now.Today);
    }

    /// <summary>Has this process take its part in projecting, until the daemon is disposed.</summary>
    public Task<ProjectionDaemon> StartProjectingAsync(ILoggerFactory logging, CancellationToken cancellation) =>
        ProjectionDaemon.StartAsync(this, logging, cancellation);

    public async ValueTask DisposeAsync()
    {
        await intake.DisposeAsync();
        if (marten.IsValueCreated)
            await Marten.DisposeAsync();
        // With several hosts it is a view of their pools, and disposing of it closes none of their connections.
        Database.Clear();
        await Database.DisposeAsync();
        if (Cluster is not null)
            await Cluster.DisposeAsync();
    }

    private static async Task<Ledger> OpenAsync(LedgerAddress address, TimeProvider clock, bool mayCreate, CancellationToken cancellation)
    {
        if (!mayCreate && address.IsUnusedFolder)
            throw Missing(address);

        var cluster = address.Folder is { } folder ? await PrivateCluster.JoinAsync(folder, cancellation) : null;
        var ledger = new Ledger(address, cluster, clock);
        try
        {
            await using var connection = await LedgerDatabase.FirstConnectionAsync(ledger.Database, address, cancellation);
            if (!mayCreate && cluster is null && !await Migrator.HasJournalAsync(connection, cancellation))
                throw Missing(address);
            ledger.Migrations = await Migrator.MigrateAsync(connection, address, cancellation);
            return ledger;
        }
        catch
        {
            await ledger.DisposeAsync();
            throw;
        }
    }

    private static RefusalException Missing(LedgerAddress address) => new(
        RefusalCode.NoLedger,
        $"There is no ledger at {address}. Check [[ledger]], or make one with 'claimsledger import FILE' or 'claimsledger migrate'.");

    // A server whose write-ahead log cannot grow goes down without telling its clients why.
    private bool IsDiskFull(LedgerException failure) =>
        failure.GetBaseException() is PostgresException { SqlState: PostgresErrorCodes.DiskFull } || Cluster is { IsDiskFull: true };
}
