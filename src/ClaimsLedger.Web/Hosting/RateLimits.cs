using System.Security.Claims;
using System.Threading.RateLimiting;
using Microsoft.AspNetCore.RateLimiting;

namespace ClaimsLedger.Web;

/// <summary>Bounds each key's requests, and how many posts and streams are open at once.</summary>
internal static class RateLimits
{
    public const string Posts = nameof(Posts);
    public const string Streams = nameof(Streams);

    private static readonly TimeSpan Window = TimeSpan.FromMinutes(1);

    public static void AddRateLimits(this IServiceCollection services, ServerLimits limits) => services.AddRateLimiter(limiter =>
    {
        Func<string, FixedWindowRateLimiterOptions> perKey = _ => new() { PermitLimit = limits.RequestsPerMinute, Window = Window };
        limiter.GlobalLimiter = PartitionedRateLimiter.Create<HttpContext, string>(
            context => RateLimitPartition.GetFixedWindowLimiter(context.User.FindFirstValue(ClaimTypes.NameIdentifier) ?? "", perKey));
        limiter.AddConcurrencyLimiter(Posts, posts =>
            (posts.PermitLimit, posts.QueueLimit) = (ServerLimits.PostsAtOnce, ServerLimits.PostsWaiting));
        limiter.AddConcurrencyLimiter(Streams, streams => streams.PermitLimit = ServerLimits.StreamsAtOnce);
        limiter.OnRejected = (refused, _) => new ValueTask(refused.Lease.TryGetMetadata(MetadataName.RetryAfter, out var wait)
            ? Refuse(refused.HttpContext, "rate-limited", $"A key may make {limits.RequestsPerMinute} requests a minute.", wait)
            : Refuse(refused.HttpContext, "too-many-at-once", "Too many requests of this kind are open at once.", TimeSpan.FromSeconds(1)));
    });

    private static Task Refuse(HttpContext context, string code, string detail, TimeSpan wait) =>
        Problems.WriteAsync(context, StatusCodes.Status429TooManyRequests, code, detail, wait);
}
