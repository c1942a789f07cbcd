using System.Net;
using System.Security.Cryptography;
using System.Text;
using ClaimsLedger.Claims;
using ClaimsLedger.Servers;
using ClaimsLedger.Store;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Routing;
using Microsoft.AspNetCore.Routing.Patterns;
using Microsoft.Extensions.DependencyInjection;

namespace ClaimsLedger.Web.Tests;

/// <summary>The routes come from the server's own list, so one that is added later is tested too.</summary>
public class AccessTests(PostgresServer postgres, LoadedNode shared) : LoadedNodeTest(postgres, shared)
{
    private static readonly string[] DataPaths = ["/api/", "/openapi/", "/metrics"];

    // It is posted only because it takes a file, and stores nothing.
    private const string ValuesAFile = "/api/v1/triangle-files/reserve";

    // Every other route that changes anything needs an admin.
    private static readonly string[] ForWriters = ["/api/v1/events", "/api/v1/rejected/1/resubmit"];

    private IEnumerable<(HttpMethod Method, string Path, bool IsOpen)> Routes =>
        from endpoint in Node.Server.Services.GetRequiredService<EndpointDataSource>().Endpoints.OfType<RouteEndpoint>()
        from method in endpoint.Metadata.GetMetadata<IHttpMethodMetadata>()?.HttpMethods ?? ["GET"]
        let segments = endpoint.RoutePattern.PathSegments.Select(segment => string.Concat(segment.Parts.Select(Fill)))
        select (HttpMethod.Parse(method), "/" + string.Join('/', segments), endpoint.Metadata.GetMetadata<IAllowAnonymous>() is not null);

    private List<(HttpMethod Method, string Path, bool IsOpen)> DataRoutes =>
        [.. Routes.Where(route => DataPaths.Any(path => route.Path.StartsWith(path, StringComparison.Ordinal)))];

    [Fact]
    public async Task Every_route_refuses_a_missing_key_and_a_wrong_one()
    {
        var right = Admin.DefaultRequestHeaders.Authorization!.Parameter!;
        using HttpClient none = Node.Client(null),
            garbled = Node.Client("secret"),
            near = Node.Client(right[..^2] + (right[^2] == 'A' ? "BA" : "AA"));

        Assert.Superset(
            new HashSet<string>
            {
                "/api/v1/events",
                "/api/v1/reserves",
                "/api/v1/reserves/stream",
                "/api/v1/claims/1",
                "/openapi/1.json",
                "/metrics",
            },
            DataRoutes.Select(route => route.Path).ToHashSet());
        foreach (var (method, path, _) in DataRoutes.Append((HttpMethod.Get, "/api/v1/no-such-route", false)))
        {
            await none.SendAsync(method, path).RefusedAsync(401, "missing-key");
            await none.SendAsync(method, $"{path}?access_token={right}").RefusedAsync(401, "missing-key");
            await garbled.SendAsync(method, path).RefusedAsync(401, "invalid-key");
            await near.SendAsync(method, path).RefusedAsync(401, "invalid-key");
        }
    }

    [Fact]
    public async Task Every_route_refuses_too_low_a_role_and_admits_the_rest()
    {
        foreach (var role in Enum.GetValues<Role>())
        {
            using var client = await Node.ClientAsync(role);
            foreach (var (method, path, _) in DataRoutes)
            {
                // The parameter is unknown, so a request that is admitted is then refused, and changes nothing.
                var needed = method == HttpMethod.Get || path == ValuesAFile ? Role.Read
                    : ForWriters.Contains(path) ? Role.Write
                    : method == HttpMethod.Delete ? Role.Admin
                    : Role.Actuary;
                var reply = client.SendAsync(method, path + "?nonsense=1");
                if (needed != Role.Read && role != needed && role != Role.Admin)
                    await reply.RefusedAsync(403, "role-too-low", needed.ToString().ToLowerInvariant());
                else if (path.StartsWith("/api/", StringComparison.Ordinal))
                    await reply.RefusedAsync(400, "unknown-parameter", "nonsense");
                else
                    Assert.Contains(await reply.StatusAsync(), new[] { HttpStatusCode.OK, HttpStatusCode.NotFound });
            }
        }
    }

    [Fact]
    public async Task The_probes_need_no_key()
    {
        using var none = Node.Client(null);

        Assert.Equal(HttpStatusCode.OK, await none.AskAsync("/health/live").StatusAsync());
        Assert.Equal("healthy", (string?)(await none.JsonAsync("/health/ready"))["checks"]!["projection"]);
        Assert.DoesNotContain(DataRoutes, route => route.IsOpen);
    }

    [Fact]
    public async Task A_revoked_key_is_refused_at_once_on_every_node_and_its_stream_ends()
    {
        await using var other = await Node.StartAsync(Node.Database);
        var keys = new ApiKeys(Node.Ledger);
        var secret = await keys.AddAsync("leaver", Role.Read, Cancellation);
        using HttpClient here = Node.Client(secret), there = other.Client(secret);
        await using var stream = await there.StreamAsync();
        await stream.NextAsync(_ => true);
        await Task.WhenAll(here.JsonAsync("/api/v1/basis"), there.JsonAsync("/api/v1/basis"));

        await keys.RevokeAsync("leaver", Cancellation);

        await here.AskAsync("/api/v1/basis").RefusedAsync(401, "invalid-key");
        await there.AskAsync("/api/v1/basis").RefusedAsync(401, "invalid-key");
        Assert.False(await stream.MoveAsync());
    }

    [Fact]
    public async Task Only_a_hash_is_stored_and_a_name_is_free_again_once_revoked()
    {
        var keys = new ApiKeys(Node.Ledger);
        var secret = await keys.AddAsync("o'brien; --", Role.Write, Cancellation);

        var rows = (string)(await PostgresServer.ExecuteAsync(Node.Database, "select json_agg(k)::text from claimsledger.api_keys k"))!;
        Assert.DoesNotContain(secret[4..], rows, StringComparison.Ordinal);
        Assert.Contains(Convert.ToHexStringLower(SHA256.HashData(Encoding.ASCII.GetBytes(secret))), rows, StringComparison.Ordinal);

        Assert.Equal(
            "key-exists", (await Assert.ThrowsAsync<RefusalException>(() => keys.AddAsync("o'brien; --", Role.Read, Cancellation))).Code);
        await keys.RevokeAsync("o'brien; --", Cancellation);
        Assert.NotEqual(secret, await keys.AddAsync("o'brien; --", Role.Read, Cancellation));
        Assert.Equal("unknown-key", (await Assert.ThrowsAsync<RefusalException>(() => keys.RevokeAsync("nobody", Cancellation))).Code);
    }

    private static string Fill(RoutePatternPart part) => part switch
    {
        RoutePatternLiteralPart literal => literal.Content,
        RoutePatternSeparatorPart separator => separator.Content,
        _ => "1",
    };
}
