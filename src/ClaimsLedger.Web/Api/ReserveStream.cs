using System.Buffers;
using System.IO.Pipelines;
using System.Text;
using System.Text.Json;
using ClaimsLedger.Claims;
using ClaimsLedger.Store;

namespace ClaimsLedger.Web;

/// <summary>
/// One view of the live reserve as server-sent events, until the client leaves, its key or token ends or the server stops.
/// ASP.NET Core's own result cannot send the comments that keep a proxy from closing a quiet stream.
/// </summary>
internal sealed class ReserveStream(LiveView view) : IResult
{
    public const string MediaType = "text/event-stream";

    private const int TicksPerComment = 15;

    private static readonly TimeSpan Tick = TimeSpan.FromSeconds(1);

    public async Task ExecuteAsync(HttpContext httpContext)
    {
        var services = httpContext.RequestServices;
        var (reserves, admission) = (services.GetRequiredService<LiveReserves>(), services.GetRequiredService<Admission>());
        reserves.Current?.Check(view);

        using var ended = CancellationTokenSource.CreateLinkedTokenSource(
            httpContext.RequestAborted, services.GetRequiredService<IHostApplicationLifetime>().ApplicationStopping);
        var response = httpContext.Response;
        (response.ContentType, response.Headers.CacheControl, response.Headers["X-Accel-Buffering"]) = (MediaType, "no-store", "no");
        try
        {
            await response.StartAsync(ended.Token);
            await response.BodyWriter.FlushAsync(ended.Token);
            LiveReserve? sent = null;
            for (var quietTicks = 1; ; quietTicks++)
            {
                var next = await reserves.FirstAsync(reserve => reserve != sent, Tick, ended.Token);
                if (!await admission.StillHoldsAsync(httpContext.User, ended.Token))
                    return;
                if (next is not null)
                    Write(response.BodyWriter, sent = next);
                else if (quietTicks % TicksPerComment == 0)
                    response.BodyWriter.Write(":\n\n"u8);
                await response.BodyWriter.FlushAsync(ended.Token);
            }
        }
        catch (Exception e) when (e is UnavailableException || (e is OperationCanceledException && ended.IsCancellationRequested))
        {
            // A stream just ends. The client connects again, and is then told why.
        }
    }

    private static void Write(PipeWriter body, string head, ReadOnlySpan<byte> json)
    {
        Encoding.UTF8.GetBytes($"{head}\ndata: ", body);
        body.Write(json);
        body.Write("\n\n"u8);
    }

    private void Write(PipeWriter body, LiveReserve reserve)
    {
        try
        {
            var figure = reserve.Of(view);
            Write(body, $"event: reserve\nid: {figure.Result.Position}", figure.Json.Span);
        }
        catch (RefusalException refusal)
        {
            var problem = new { code = refusal.Code, detail = refusal.Message, position = reserve.Position };
            Write(body, "event: problem", JsonSerializer.SerializeToUtf8Bytes(problem));
        }
    }
}
