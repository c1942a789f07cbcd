using System.IO.Compression;
using ClaimsLedger.Claims;

namespace ClaimsLedger.Files;

/// <summary>
/// A file that can be read more than once, since a column's form is decided from all of it. A pipe or a gzipped file is
/// first copied to a temporary file, which goes when this is disposed.
/// </summary>
public sealed class InputFile : IDisposable
{
    private readonly string path;
    private readonly bool isCopy;

    private InputFile(string name, string path, bool isCopy) => (Name, this.path, this.isCopy) = (name, path, isCopy);

    /// <summary>What messages call the file.</summary>
    public string Name { get; }

    /// <summary>Opens a path, or standard input for <c>-</c>.</summary>
    /// <exception cref="RefusalException">It cannot be read, or is past a limit when unpacked.</exception>
    public static InputFile Open(string path)
    {
        if (path == "-")
            return From(Console.OpenStandardInput(), "standard input");
        using var stream = OpenPath(path);
        return stream.CanSeek ? new InputFile(path, path, isCopy: false).Unpacked() : From(stream, path);
    }

    /// <summary>Takes all that is left of a stream, such as an upload.</summary>
    public static InputFile From(Stream content, string name) => Copy(content, name, packedBytes: long.MaxValue).Unpacked();

    /// <summary>A refusal of the file as a whole.</summary>
    internal RefusalException Refuse(RefusalCode code, string cause, Exception? inner = null) => new(code, $"{Name}: {cause}", inner);

    public void Dispose()
    {
        if (isCopy)
            File.Delete(path);
    }

    internal FileStream OpenRead() => OpenPath(path);

    internal bool StartsWith(ReadOnlySpan<byte> mark)
    {
        using var stream = OpenRead();
        Span<byte> start = stackalloc byte[mark.Length];
        return start[..stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false)].SequenceEqual(mark);
    }

    private static FileStream OpenPath(string path)
    {
        try
        {
            return new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, 1 << 16, FileOptions.SequentialScan);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentException)
        {
            var cause = Directory.Exists(path) ? "it is a folder"
                : e is FileNotFoundException or DirectoryNotFoundException or ArgumentException ? "there is no such file"
                : e is UnauthorizedAccessException ? "permission is denied"
                : e.Message.TrimEnd('.');
            throw new RefusalException(RefusalCode.UnreadableFile, $"Cannot read {path}: {cause}.", e);
        }
    }

    private static InputFile Copy(Stream content, string name, long packedBytes)
    {
        var copy = new InputFile(name, Path.GetTempFileName(), isCopy: true);
        try
        {
            using var target = File.OpenWrite(copy.path);
            var buffer = new byte[1 << 16];
            while (content.Read(buffer) is > 0 and var count)
            {
                FileLimits.CheckUnpacked(name, packedBytes, target.Position + count, FileLimits.UnpackedBytes);
                target.Write(buffer, 0, count);
            }

            return copy;
        }
        catch
        {
            copy.Dispose();
            throw;
        }
    }

    private InputFile Unpacked()
    {
        if (!StartsWith([0x1F, 0x8B]))
            return this;
        try
        {
            using var packed = OpenRead();
            using var content = new GZipStream(packed, CompressionMode.Decompress);
            return Copy(content, Name, packed.Length);
        }
        catch (InvalidDataException e)
        {
            throw Refuse(RefusalCode.DamagedFile, "the gzip data is damaged or cut short.", e);
        }
        finally
        {
            Dispose();
        }
    }
}
