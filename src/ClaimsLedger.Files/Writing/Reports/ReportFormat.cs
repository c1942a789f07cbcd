using System.Text.Json;
using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;

namespace ClaimsLedger.Files;

/// <summary>A form in which a month-end report is written.</summary>
/// <param name="Name">Also the extension of its file.</param>
public sealed record ReportFormat(string Name, string MediaType, Action<ReportResult, Stream> Write)
{
    /// <summary>The first is the default.</summary>
    public static IReadOnlyList<ReportFormat> All { get; } =
    [
        new("html", "text/html; charset=utf-8", ReportPage.Write),
        new("xlsx", "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet", ReportWorkbook.Write),
        new("json", "application/json", (report, output) => JsonSerializer.Serialize(output, report, ResultJson.Options)),
    ];

    /// <exception cref="RefusalException">No format has this name.</exception>
    public static ReportFormat Named(string? name) => All.FirstOrDefault(format => format.Name == (name ?? format.Name))
        ?? throw new RefusalException(
            RefusalCode.InvalidFormat,
            $"A report cannot be {Rejection.Quote(name!)}. Choose from {string.Join(", ", All.Select(format => format.Name))}.");
}
