using System.Diagnostics;
using System.Globalization;
using System.Runtime.Versioning;
using ClaimsLedger.Claims;
using ClaimsLedger.Servers;
using ClaimsLedger.Testing;
using Microsoft.Extensions.Logging.Abstractions;
using Npgsql;

namespace ClaimsLedger.Store.Tests;

[UnsupportedOSPlatform("windows")]
public sealed class PrivateClusterTests : IDisposable
{
    private static readonly IReadOnlyList<ClaimEvent> Events = ClaimScript.Events("A", "2020-01-05 occurred", "2020-01-10 reported");

    private readonly ScratchFolder scratch = new();

    public PrivateClusterTests() => Assert.SkipUnless(PostgresServer.IsInstalled, "PostgreSQL's server programs are not installed.");

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData(null, "")]
    [InlineData("short-socket", "")]
    [InlineData("loopback", "127.0.0.1")]
    public async Task Those_who_come_together_share_one_server_in_an_awkward_folder_and_the_last_one_out_stops_it(
        string? form, string listensOn)
    {
        File.SetUnixFileMode(scratch.Root, PrivateFolder.OwnerOnly);
        var folder = scratch.PathOf($"-a b, 'c' \"$(d)\"; é/{new string('x', 150)}");
        Choose(folder, form);

        var ledgers = await Task.WhenAll(Enumerable.Range(0, 3).Select(_ => Task.Run(() => PostgresServer.OpenAsync(folder))));
        await Task.WhenAll(ledgers[0].DisposeAsync().AsTask(), ledgers[1].DisposeAsync().AsTask());

        await using (var last = ledgers[2])
        await using (var connection = await last.Database.OpenConnectionAsync(Cancellation))
        {
            const string Settings = "select concat_ws('|', current_setting('fsync'), current_setting('listen_addresses'))";
            Assert.Equal($"on|{listensOn}", await connection.Sql(Settings).ScalarAsync<string>(Cancellation));
            Assert.Equal(PrivateFolder.OwnerOnly, File.GetUnixFileMode(folder));
        }

        Assert.False(File.Exists(PidFile(folder)));
        Assert.False(Directory.Exists(Endpoint.RecordedIn(LedgerFolder.DataOf(folder))?.Host));
    }

    [Fact]
    public async Task On_loopback_only_the_owners_password_gets_in_and_a_copy_is_never_taken_for_the_original()
    {
        var (folder, copy) = (scratch.PathOf("ledger"), scratch.PathOf("copy"));
        Choose(folder, "loopback");
        await (await PostgresServer.OpenAsync(folder)).DisposeAsync();
        await CopyAsync(folder, copy);

        await using var ledger = await PostgresServer.OpenAsync(folder);
        await ledger.AppendAsync(Events, Cancellation);
        await CopyAsync(folder, scratch.PathOf("in-use"));

        var stranger = new NpgsqlConnectionStringBuilder(ledger.Cluster!.ConnectionString) { Password = "guess" };
        var refusal = await Assert.ThrowsAsync<PostgresException>(() => PostgresServer.ExecuteAsync(stranger.ConnectionString, "select 1"));
        Assert.Equal(PostgresErrorCodes.InvalidPassword, refusal.SqlState);
        Assert.Equal(PrivateFolder.OwnerOnly, File.GetUnixFileMode(Path.Combine(folder, "claimsledger")));
        await using (var restored = await PostgresServer.OpenAsync(copy))
            Assert.Equal(0, await restored.Events.HeadAsync(Cancellation));
        var doubt = await Assert.ThrowsAsync<LedgerException>(() => PostgresServer.OpenAsync(scratch.PathOf("in-use")));
        Assert.Contains("while the ledger was in use", doubt.Message, StringComparison.Ordinal);

        static async Task CopyAsync(string from, string to) =>
            (await Tool.RunAsync(new ProcessStartInfo("cp", ["-a", from, to]))).Succeeded();
    }

    [Theory]
    [InlineData(null)]
    [InlineData("short-socket")]
    [InlineData("loopback")]
    public async Task A_server_that_is_killed_comes_back_with_every_acknowledged_event(string? form)
    {
        Choose(scratch.Root, form);
        await using var ledger = await PostgresServer.OpenAsync(scratch.Root);
        await using var daemon = await ledger.StartProjectingAsync(NullLoggerFactory.Instance, Cancellation);
        await ledger.AppendAsync(Events, Cancellation);

        using (var server = Process.GetProcessById(int.Parse(File.ReadLines(PidFile(scratch.Root)).First(), CultureInfo.InvariantCulture)))
            server.Kill(entireProcessTree: true);

        await Eventually.TrueAsync(() => daemon.Fault is not null);
        await Eventually.TrueAsync(() => daemon.Fault is null);
        var verification = await ledger.Projection.VerifyAsync(progress: null, Cancellation);
        Assert.Equal((2, 0), (verification.Events, verification.DifferenceCount));
    }

    [Fact]
    public async Task A_first_use_that_was_killed_is_begun_again()
    {
        File.WriteAllText(
            Path.Combine(Directory.CreateDirectory(LedgerFolder.DataOf(scratch.Root) + ".new").FullName, "PG_VERSION"), "");

        await using var ledger = await PostgresServer.OpenAsync(scratch.Root);

        Assert.Equal(2, (await ledger.AppendAsync(Events, Cancellation)).Accepted);
    }

    [Theory]
    [InlineData("notes.txt", "")]
    [InlineData("claimsledger", "")]
    [InlineData("claimsledger/notes.txt", "")]
    [InlineData("notes.txt", "notes.txt")]
    public async Task What_is_not_a_ledger_is_refused_untouched(string file, string given)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(scratch.PathOf(file))!);
        scratch.Write(file, "mine");
        var before = Directory.GetFileSystemEntries(scratch.Root, "*", SearchOption.AllDirectories);

        var refusal = await Assert.ThrowsAsync<RefusalException>(() => PostgresServer.OpenAsync(scratch.PathOf(given)));

        Assert.Equal("invalid-ledger", refusal.Code);
        Assert.Equal(before, Directory.GetFileSystemEntries(scratch.Root, "*", SearchOption.AllDirectories));
    }

    // The variable that chooses it would hold for every test of this process.
    private static void Choose(string folder, string? form)
    {
        if (form is null)
            return;
        PrivateFolder.Create(folder);
        PrivateFolder.Create(Path.Combine(folder, "claimsledger"));
        File.WriteAllText(Path.Combine(folder, "claimsledger", "form"), form);
    }

    private static string PidFile(string folder) => Path.Combine(LedgerFolder.DataOf(folder), "postmaster.pid");
}
