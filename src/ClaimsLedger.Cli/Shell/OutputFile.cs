using System.IO.Compression;
using ClaimsLedger.Claims;

namespace ClaimsLedger.Cli;

/// <summary>Writes to standard output, or to a file that appears only once it is whole. A name ending in .gz is gzipped.</summary>
internal static class OutputFile
{
    public static bool HasExtension(string? path, string extension) =>
        path is not null
        && (path.EndsWith($".{extension}", StringComparison.OrdinalIgnoreCase)
            || path.EndsWith($".{extension}.gz", StringComparison.OrdinalIgnoreCase));

    public static void Write(string? path, Action<Stream> write) => WriteAsync(path, stream =>
    {
        write(stream);
        return Task.CompletedTask;
    }).GetAwaiter().GetResult();

    public static async Task WriteAsync(string? path, Func<Stream, Task> write)
    {
        if (path is null or "-")
        {
            using var standardOutput = new BufferedStream(Console.OpenStandardOutput(), 1 << 16);
            await write(standardOutput);
            return;
        }

        // A device, a pipe or a link is written in place: renaming over it would destroy it.
        var target = new FileInfo(path);
        var inPlace = target.LinkTarget is not null || target is { Exists: true, Length: 0 };
        var draft = inPlace ? path : $"{path}.{Environment.ProcessId}.partial";
        var file = Create(draft, path);
        try
        {
            using (file)
            using (Stream stream = HasExtension(path, "gz") ? new GZipStream(file, CompressionLevel.Fastest) : file)
                await write(stream);
            if (!inPlace)
                File.Move(draft, path, overwrite: true);
        }
        catch when (!inPlace)
        {
            File.Delete(draft);
            throw;
        }
    }

    private static FileStream Create(string draft, string path)
    {
        try
        {
            return Directory.Exists(path)
                ? throw new RefusalException("invalid-usage", $"Cannot write {path}: it is a folder.")
                : new FileStream(draft, FileMode.Create, FileAccess.Write, FileShare.ReadWrite, 1 << 16);
        }
        catch (Exception e) when (e is DirectoryNotFoundException or UnauthorizedAccessException)
        {
            var cause = e is DirectoryNotFoundException ? "its folder does not exist" : "permission is denied";
            throw new RefusalException("invalid-usage", $"Cannot write {path}: {cause}.", e);
        }
    }
}
