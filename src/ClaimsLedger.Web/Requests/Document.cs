using System.Buffers.Text;
using System.Security.Cryptography;
using System.Text.Json;
using ClaimsLedger.Files;
using ClaimsLedger.Reserving;
using Microsoft.Net.Http.Headers;

namespace ClaimsLedger.Web;

/// <summary>A finished reply. Its ETag is a hash of its bytes, so every node gives the same one for the same figures.</summary>
internal sealed class Document(ReadOnlyMemory<byte> content, string mediaType) : IResult
{
    public const string Json = "application/json";
    public const string Csv = "text/csv; charset=utf-8";
    public const string Workbook = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet";

    public ReadOnlyMemory<byte> Content => content;

    public string MediaType => mediaType;

    public string ETag { get; } = $"\"{Base64Url.EncodeToString(SHA256.HashData(content.Span).AsSpan(0, 18))}\"";

    private string? NextPage { get; init; }

    public static Document Of(object value) =>
        new(JsonSerializer.SerializeToUtf8Bytes(value, ResultJson.Options), Json) { NextPage = (value as IPage)?.Next };

    /// <summary>A result in the query's <c>format</c>, as the command line writes it.</summary>
    public static Document Of(AnalysisResult result, Query query) => Of(result, result.Exhibits(), ResultRemarks.Of(result), query);

    /// <param name="value">What JSON gives.</param>
    /// <param name="exhibits">What the other formats give. CSV takes the first.</param>
    public static Document Of(object value, IEnumerable<Exhibit> exhibits, IEnumerable<string> remarks, Query query) =>
        query.Text(Parameter.Format) switch
        {
            "csv" => Written(Csv, stream => exhibits.Take(1).ToList().ForEach(main => ExhibitCsv.Write(main, stream))),
            "xlsx" => Written(Workbook, stream =>
                ExhibitWorkbook.Write([.. exhibits, Exhibit.Of("Notes", [.. remarks], ("note", CellKind.Text, line => line))], stream)),
            _ => Of(value),
        };

    public static Document Written(string mediaType, Action<Stream> write)
    {
        using var stream = new MemoryStream();
        write(stream);
        return new Document(stream.ToArray(), mediaType);
    }

    /// <summary>The same, as a page with a link to the next one, if there is one.</summary>
    public Document Before(string? next) => new(content, mediaType) { NextPage = next };

    /// <summary>The header, <c>If-Match</c> or <c>If-None-Match</c>, names this document.</summary>
    public bool IsNamedBy(IList<string>? header) =>
        header is { Count: > 0 } && EntityTagHeaderValue.TryParseList(header, out var tags)
            && tags.Any(tag => tag.Tag == ETag || tag.Tag == "*");

    public async Task ExecuteAsync(HttpContext httpContext)
    {
        var (request, response) = (httpContext.Request, httpContext.Response);
        response.Headers.ETag = ETag;
        response.Headers.CacheControl = "private, no-cache";
        if (NextPage is not null)
        {
            var next = Query.Parse(request.QueryString.Value).With(Paging.After.Name, NextPage);
            response.Headers.Link = $"<{request.Path.ToUriComponent()}{next}>; rel=\"next\"";
        }

        if (HttpMethods.IsGet(request.Method) && IsNamedBy(request.Headers.IfNoneMatch))
        {
            response.StatusCode = StatusCodes.Status304NotModified;
            return;
        }

        (response.ContentType, response.ContentLength) = (mediaType, content.Length);
        await response.BodyWriter.WriteAsync(content);
    }
}
