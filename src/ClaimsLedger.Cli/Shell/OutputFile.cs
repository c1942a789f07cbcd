using System.CommandLine;
using System.IO.Compression;

namespace ClaimsLedger.Cli;

/// <summary>Writes to standard output, or to a file that appears only once it is whole. A name ending in .gz is gzipped.</summary>
internal static class OutputFile
{
    /// <summary>A flag that names a file to write. One that cannot be written is refused before the command stores anything.</summary>
    public static Option<string> Flag(string description, string name = "--output")
    {
        var flag = new Option<string>(name) { Description = description, HelpName = "FILE" };
        flag.Validators.Add(result =>
        {
            if (result.Tokens is [{ Value: not "-" and var path }] && WhyNotWritable(path) is { } cause)
                result.AddError($"Cannot write {path}: {cause}.");
        });
        return flag;
    }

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

        var inPlace = IsWrittenInPlace(path);
        var draft = inPlace ? path : DraftOf(path);
        var file = new FileStream(draft, FileMode.Create, FileAccess.Write, FileShare.ReadWrite, 1 << 16);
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

    // A device, a pipe or a link is written in place: renaming over it would destroy it.
    private static bool IsWrittenInPlace(string path) => new FileInfo(path) is { LinkTarget: not null } or { Exists: true, Length: 0 };

    private static string DraftOf(string path) => $"{path}.{Environment.ProcessId}.partial";

    private static string? WhyNotWritable(string path)
    {
        if (path.Length == 0 || Directory.Exists(path))
            return path.Length == 0 ? "the name is empty" : "it is a folder";

        try
        {
            if (!IsWrittenInPlace(path))
                File.Create(DraftOf(path), bufferSize: 1, FileOptions.DeleteOnClose).Dispose();
            return null;
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            return e is DirectoryNotFoundException ? "its folder does not exist"
                : e is UnauthorizedAccessException ? "permission is denied"
                : e.Message.TrimEnd('.');
        }
    }
}
