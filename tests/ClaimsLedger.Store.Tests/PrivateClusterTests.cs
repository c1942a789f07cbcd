using System.Diagnostics;
using System.Globalization;
using System.Runtime.Versioning;
using ClaimsLedger.Claims;
using ClaimsLedger.Servers;
using ClaimsLedger.Testing;
using Microsoft.Extensions.Logging.Abstractions;

namespace ClaimsLedger.Store.Tests;

[UnsupportedOSPlatform("windows")]
public sealed class PrivateClusterTests : IDisposable
{
    private static readonly IReadOnlyList<ClaimEvent> Events = ClaimScript.Events("A", "2020-01-05 occurred", "2020-01-10 reported");

    private readonly ScratchFolder scratch = new();

    public PrivateClusterTests() => Assert.SkipUnless(PostgresServer.IsInstalled, "PostgreSQL's server programs are not installed.");

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task Those_who_come_together_share_one_server_in_an_awkward_folder_and_the_last_one_out_stops_it()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Only on Linux may the folder's path be longer than a socket's.");
        File.SetUnixFileMode(scratch.Root, PrivateCluster.OwnerOnly);
        var folder = scratch.PathOf($"-a b, 'c' \"$(d)\"; é/{new string('x', 150)}");

        var ledgers = await Task.WhenAll(Enumerable.Range(0, 3).Select(_ => Task.Run(() => PostgresServer.OpenAsync(folder))));
        await Task.WhenAll(ledgers[0].DisposeAsync().AsTask(), ledgers[1].DisposeAsync().AsTask());

        await using (var last = ledgers[2])
        await using (var connection = await last.Database.OpenConnectionAsync(Cancellation))
        {
            const string Settings = "select concat_ws('|', current_setting('fsync'), current_setting('listen_addresses'))";
            Assert.Equal("on|", await connection.Sql(Settings).ScalarAsync<string>(Cancellation));
            Assert.Equal(PrivateCluster.OwnerOnly, File.GetUnixFileMode(folder));
        }

        Assert.False(File.Exists(PidFile(folder)));
    }

    [Fact]
    public async Task A_server_that_is_killed_comes_back_with_every_acknowledged_event()
    {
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
            Path.Combine(Directory.CreateDirectory(PrivateCluster.DataPath(scratch.Root) + ".new").FullName, "PG_VERSION"), "");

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

    private static string PidFile(string folder) => Path.Combine(PrivateCluster.DataPath(folder), "postmaster.pid");
}
