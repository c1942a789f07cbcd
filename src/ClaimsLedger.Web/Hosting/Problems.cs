using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;
using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;
using ClaimsLedger.Store;
using static Microsoft.AspNetCore.Http.StatusCodes;

namespace ClaimsLedger.Web;

/// <summary>Turns whatever goes wrong into an RFC 9457 problem document, with a stable <c>code</c> and the cause in words.</summary>
internal sealed partial class Problems(RequestDelegate next, ILogger<Problems> log)
{
    private static readonly TimeSpan Soon = TimeSpan.FromSeconds(1);

    public static Task WriteAsync(HttpContext context, int status, string code, string detail, TimeSpan? retryAfter = null)
    {
        if (retryAfter is { } wait)
            context.Response.Headers.RetryAfter = Math.Ceiling(wait.TotalSeconds).ToString(CultureInfo.InvariantCulture);
        return TypedResults.Problem(detail, statusCode: status, extensions: [new("code", code)]).ExecuteAsync(context);
    }

    /// <summary>A message for the command line, with each flag named as the query parameter that it is here.</summary>
    public static string InHttpTerms(string message) => QuotedTextOrFlag().Replace(
        message,
        match => match.Groups["flag"] is { Success: true, Value: var flag }
            ? $"'{JsonNamingPolicy.CamelCase.ConvertName(CultureInfo.InvariantCulture.TextInfo.ToTitleCase(flag).Replace("-", ""))}'"
            : match.Value);

    public async Task InvokeAsync(HttpContext context)
    {
        context.Response.Headers.XContentTypeOptions = "nosniff";
        try
        {
            await next(context);
            if (context.Response is { HasStarted: false, StatusCode: Status404NotFound or Status405MethodNotAllowed })
                await WriteNoRouteAsync(context);
        }
        catch (Exception) when (context.RequestAborted.IsCancellationRequested)
        {
            // Nobody is left to tell.
        }
        catch (Exception e) when (!context.Response.HasStarted)
        {
            var (status, code, detail) = Describe(e);
            if (status == Status500InternalServerError)
                LogFailure(context.GetEndpoint()?.DisplayName, e);
            context.Response.Clear();
            await WriteAsync(context, status, code, detail, status == Status503ServiceUnavailable ? Soon : null);
        }
    }

    private static Task WriteNoRouteAsync(HttpContext context) => context.Response.StatusCode == Status404NotFound
        ? WriteAsync(context, Status404NotFound, "unknown-route", "There is no such route. /openapi/v1.json lists them.")
        : WriteAsync(context, Status405MethodNotAllowed, "wrong-method", $"This route takes {context.Response.Headers.Allow}.");

    private static (int Status, string Code, string Detail) Describe(Exception failure) => failure switch
    {
        RefusalException refusal => (StatusOf(refusal.Code), refusal.Code, InHttpTerms(refusal.Message)),
        UnavailableException unavailable => (Status503ServiceUnavailable, unavailable.Code, unavailable.Message),
        BadHttpRequestException { StatusCode: Status413PayloadTooLarge } tooLarge =>
            (Status413PayloadTooLarge, "body-too-large", tooLarge.Message),
        BadHttpRequestException bad => (bad.StatusCode, "bad-request", bad.Message),
        _ when LedgerException.IsOutage(failure) =>
            (Status503ServiceUnavailable,
                "ledger-unavailable",
                "The ledger's database cannot be reached. It is safe to send the request again."),
        LedgerException ledger => (Status503ServiceUnavailable, "ledger-failed", ledger.Message),
        _ => (Status500InternalServerError, "internal-error", "The server failed. Its log has the cause."),
    };

    private static int StatusOf(string code) => code switch
    {
        ClaimEnquiry.UnknownClaim or "unknown-close" or "unknown-message" => Status404NotFound,
        "already-closed" => Status409Conflict,
        "basis-changed" => Status412PreconditionFailed,
        "body-too-large" or "batch-too-large" => Status413PayloadTooLarge,
        "unsupported-encoding" => Status415UnsupportedMediaType,
        RejectionCodes.MalformedJson or "several-currencies" => Status400BadRequest,
        _ when code.StartsWith("invalid-", StringComparison.Ordinal)
            || code.StartsWith("unknown-", StringComparison.Ordinal) => Status400BadRequest,
        _ => Status422UnprocessableEntity,
    };

    [GeneratedRegex(@"(?<!\w)'[^']*'|(?<![\w-])--(?<flag>[a-z]+(-[a-z]+)*)")]
    private static partial Regex QuotedTextOrFlag();

    [LoggerMessage(LogLevel.Error, "{Route} failed")]
    private partial void LogFailure(string? route, Exception failure);
}
