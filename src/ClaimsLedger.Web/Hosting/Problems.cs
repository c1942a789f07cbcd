using System.Globalization;
using ClaimsLedger.Claims;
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
        RefusalException refusal => (StatusOf(refusal.Kind), refusal.Code, refusal.Message),
        UnavailableException unavailable => (Status503ServiceUnavailable, unavailable.Code, unavailable.Message),
        BadHttpRequestException { StatusCode: Status413PayloadTooLarge } tooLarge =>
            (Status413PayloadTooLarge, "body-too-large", tooLarge.Message),
        BadHttpRequestException bad => (bad.StatusCode, "bad-request", bad.Message),
        _ when LedgerException.IsOutage(failure) =>
            (Status503ServiceUnavailable,
                "ledger-unavailable",
                "The ledger's database cannot be reached, or takes no writes. It is safe to send the request again."),
        LedgerException ledger => (Status503ServiceUnavailable, "ledger-failed", ledger.Message),
        _ => (Status500InternalServerError, "internal-error", "The server failed. Its log has the cause."),
    };

    private static int StatusOf(RefusalCode? code) => code switch
    {
        RefusalCode.UnknownClaim or RefusalCode.UnknownClose or RefusalCode.UnknownMessage => Status404NotFound,
        RefusalCode.AlreadyClosed or RefusalCode.AlreadyApproved => Status409Conflict,
        RefusalCode.OwnClose => Status403Forbidden,
        RefusalCode.InvalidApproval or RefusalCode.InvalidPremium or RefusalCode.InvalidWeights or RefusalCode.MissingReason
            or RefusalCode.UnknownOrigin => Status400BadRequest,
        RefusalCode.BasisChanged => Status412PreconditionFailed,
        RefusalCode.BodyTooLarge or RefusalCode.BatchTooLarge => Status413PayloadTooLarge,
        RefusalCode.UnsupportedEncoding => Status415UnsupportedMediaType,
        RefusalCode.InvalidAssumption or RefusalCode.InvalidAttribute or RefusalCode.InvalidBasis or RefusalCode.InvalidBody
            or RefusalCode.InvalidBridge or RefusalCode.InvalidClose or RefusalCode.InvalidCount or RefusalCode.InvalidFormat
            or RefusalCode.InvalidKey or RefusalCode.InvalidKnownAt or RefusalCode.InvalidParameter or RefusalCode.InvalidReason
            or RefusalCode.InvalidSelection or RefusalCode.InvalidStateAttribute or RefusalCode.InvalidTriangle
            or RefusalCode.MalformedJson or RefusalCode.SeveralCurrencies or RefusalCode.UnknownAssumption or RefusalCode.UnknownAttribute
            or RefusalCode.UnknownCurrency or RefusalCode.UnknownMethod or RefusalCode.UnknownParameter or RefusalCode.UnknownSegment
            => Status400BadRequest,
        _ => Status422UnprocessableEntity,
    };

    [LoggerMessage(LogLevel.Error, "{Route} failed")]
    private partial void LogFailure(string? route, Exception failure);
}
