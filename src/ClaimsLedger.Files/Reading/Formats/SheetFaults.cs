using System.Globalization;
using System.IO.Compression;
using System.Xml;
using System.Xml.Linq;

namespace ClaimsLedger.Files;

/// <summary>
/// Finds a sheet's errors, such as #REF!, and its formulas that were saved without a value. The workbook library gives both
/// as blank, which would pass for no amount.
/// </summary>
internal static class SheetFaults
{
    private const int Most = 1_000_000;

    /// <returns>The text to stand in each such cell, by its row from 1 and its column from 0.</returns>
    public static Dictionary<(long Row, int Column), string> Find(InputFile file, string sheetName)
    {
        var faults = new Dictionary<(long, int), string>();
        using var package = new ZipArchive(file.OpenRead());
        if (PartOf(package, sheetName) is not { } part)
            return faults;

        using var xml = XmlReader.Create(part.Open(), new XmlReaderSettings { CloseInput = true, IgnoreWhitespace = true });
        var (row, column, type) = (0L, -1, (string?)null);
        while (xml.Read())
        {
            if (xml.NodeType != XmlNodeType.Element)
                continue;
            switch (xml.LocalName)
            {
                case "row":
                    (row, column) = (xml.GetAttribute("r") is { } number ? long.Parse(number, CultureInfo.InvariantCulture) : row + 1, -1);
                    break;
                case "c":
                    column = xml.GetAttribute("r") is { } name
                        ? name.TakeWhile(char.IsAsciiLetterUpper).Aggregate(0, (n, c) => 26 * n + c - '@') - 1
                        : column + 1;
                    type = xml.GetAttribute("t");
                    break;
                case "f" when xml.Depth == 4:
                    faults[(row, column)] = "#formula with no saved value";
                    break;
                case "v" when xml.Depth == 4:
                    var value = !xml.IsEmptyElement && xml.Read() ? xml.Value : "";
                    if (type == "e")
                        faults[(row, column)] = value;
                    else if (value.Length > 0 || type == "str")
                        faults.Remove((row, column));
                    break;
            }

            if (faults.Count > Most)
                throw FileLimits.Past(file.Name, $"over {Most:N0} cells hold errors, or formulas with no saved value");
        }

        return faults;
    }

    private static ZipArchiveEntry? PartOf(ZipArchive package, string sheetName)
    {
        var sheet = Elements(package, "xl/workbook.xml", "sheet").FirstOrDefault(sheet => sheet.Attribute("name")?.Value == sheetName);
        var id = sheet?.Attributes().FirstOrDefault(attribute => attribute.Name.LocalName == "id")?.Value;
        var target = Elements(package, "xl/_rels/workbook.xml.rels", "Relationship")
            .FirstOrDefault(relationship => relationship.Attribute("Id")?.Value == id)?.Attribute("Target")?.Value;
        return target is null ? null : Entry(package, target.StartsWith('/') ? target[1..] : $"xl/{target}");
    }

    public static List<XElement> Elements(ZipArchive package, string path, string name)
    {
        if (Entry(package, path) is not { } entry)
            return [];
        using var xml = XmlReader.Create(entry.Open(), new XmlReaderSettings { CloseInput = true });
        return [.. XDocument.Load(xml).Descendants().Where(element => element.Name.LocalName == name)];
    }

    private static ZipArchiveEntry? Entry(ZipArchive package, string path) =>
        package.Entries.FirstOrDefault(entry => entry.FullName.Replace('\\', '/').Equals(path, StringComparison.OrdinalIgnoreCase));
}
