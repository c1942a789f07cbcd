using System.IO.Compression;
using ClaimsLedger.Claims;

namespace ClaimsLedger.Files;

/// <summary>The files of data in a zip archive. Nothing is ever written under a member's own name.</summary>
internal static class ZipMembers
{
    private const int Most = 1_000;

    private static readonly string[] NotData = [".md", ".pdf", ".doc", ".docx", ".html", ".png", ".jpg", ".xml", ".r", ".py"];

    /// <summary>Null if the file is no archive, or is a workbook. The caller disposes of the members.</summary>
    /// <exception cref="RefusalException">The archive is damaged or empty, or is past a limit.</exception>
    public static List<InputFile>? Of(InputFile file)
    {
        if (!file.StartsWith("PK\u0003\u0004"u8))
            return null;

        List<InputFile> members = [];
        try
        {
            using var packed = file.OpenRead();
            using var archive = new ZipArchive(packed);
            if (archive.Entries.Any(entry => entry.FullName is "[Content_Types].xml" or "mimetype" or "xl/workbook.xml"))
                return null;

            var entries = archive.Entries.Where(HoldsData).OrderBy(entry => entry.FullName, StringComparer.Ordinal).ToList();
            if (entries.Count is 0 or > Most)
                throw file.Refuse(RefusalCode.UnknownFormat, $"it is a zip archive with no file of data, or with over {Most}.");
            FileLimits.CheckUnpacked(file.Name, packed.Length, entries.Sum(entry => entry.Length), FileLimits.UnpackedBytes);
            foreach (var entry in entries)
                members.Add(Unpack(file, entry));
            return members;
        }
        catch (Exception e)
        {
            members.ForEach(member => member.Dispose());
            if (e is InvalidDataException or NotSupportedException or OverflowException)
                throw file.Refuse(RefusalCode.DamagedFile, "the zip archive or workbook is damaged or cut short, or has a password.", e);
            throw;
        }
    }

    private static InputFile Unpack(InputFile archive, ZipArchiveEntry entry)
    {
        if (entry.IsEncrypted)
            throw new NotSupportedException();
        using var content = entry.Open();
        return InputFile.From(content, $"{archive.Name}/{entry.FullName}");
    }

    private static bool HoldsData(ZipArchiveEntry entry) =>
        entry is { Length: > 0, Name: [not '.', ..] }
        && !entry.FullName.StartsWith("__MACOSX", StringComparison.Ordinal)
        && !NotData.Contains(Path.GetExtension(entry.Name).ToLowerInvariant())
        && Header.Key(Path.GetFileNameWithoutExtension(entry.Name)) is not ("readme" or "license" or "licence");
}
