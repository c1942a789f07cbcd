using ClaimsLedger.Claims;
using ClaimsLedger.Files;
using ClaimsLedger.Store;

namespace ClaimsLedger.Web;

/// <summary>What an import did or would do.</summary>
/// <param name="MapUsed">How the file was read, as a map that reads it the same way again.</param>
/// <param name="BadRows">The rows that were left out, with their reasons, as CSV. Null if there are none.</param>
internal sealed record UploadOutcome(ImportReport Report, string MapUsed, byte[]? BadRows);

/// <summary>How far an upload has got. The work sets it from any thread, and the page looks at it now and then.</summary>
internal sealed class UploadProgress : IProgress<double>
{
    public string Step { get; private set; } = "Waiting";

    public double Share { get; private set; }

    public UploadProgress Begin(string step)
    {
        (Step, Share) = (step, 0);
        return this;
    }

    public void Report(double value) => Share = value;
}

/// <summary>
/// Imports uploaded files as <c>import</c> does, one at a time, since each may take all the memory that an import is allowed.
/// </summary>
internal sealed class Uploads(Ledger ledger) : IDisposable
{
    public const long MostBytes = 1L << 30;

    private readonly SemaphoreSlim turn = new(1);

    /// <summary>Keeps a browser's file on disk until the result is disposed.</summary>
    public static async Task<InputFile> ReceiveAsync(
        Stream content, string name, long size, UploadProgress progress, CancellationToken cancellation)
    {
        progress.Begin("Uploading");
        await using var copy = new FileStream(
            Path.GetTempFileName(), FileMode.Open, FileAccess.ReadWrite, FileShare.None, 0, FileOptions.DeleteOnClose);
        var buffer = new byte[1 << 16];
        while (await content.ReadAsync(buffer, cancellation) is > 0 and var count)
        {
            await copy.WriteAsync(buffer.AsMemory(0, count), cancellation);
            progress.Report((double)copy.Position / size);
        }

        copy.Position = 0;
        return await Task.Run(() => InputFile.From(copy, name), cancellation);
    }

    /// <exception cref="RefusalException">
    /// The file cannot be read, or has bad rows that are not to be skipped. Nothing was stored.
    /// </exception>
    public async Task<UploadOutcome> ImportAsync(
        InputFile file,
        FileMap map,
        bool dryRun,
        bool skipBadRows,
        Overlap overlap,
        UploadProgress progress,
        CancellationToken cancellation)
    {
        progress.Begin("Waiting for another import");
        await turn.WaitAsync(cancellation);
        try
        {
            return await Task.Run(RunAsync, cancellation);
        }
        finally
        {
            turn.Release();
        }

        async Task<UploadOutcome> RunAsync()
        {
            // A dry run reads past bad rows, so that it can show the rest.
            using var files = ClaimFiles.Read([file], map, skipBadRows || dryRun, progress.Begin("Reading"), cancellation);
            var import = FileImport.Check(files, progress.Begin("Checking"), cancellation);
            var report = await import.StoreAsync(
                new LedgerImportTarget(ledger), dryRun, overlap, progress.Begin(dryRun ? "Comparing" : "Storing"), cancellation);
            var badRows = report.Rejected == 0 ? null : Document.Written(
                Document.Csv, stream => files.WriteBadRows(files.Inputs.First(input => input.Name == report.Rejections[0].File), stream));
            return new UploadOutcome(
                report, report.Files.Count == 0 ? "" : FileMapJson.ToJson(files.SuggestMap()), badRows?.Content.ToArray());
        }
    }

    public void Dispose() => turn.Dispose();
}
