using Microsoft.AspNetCore.Components.Server;

namespace ClaimsLedger.Web;

/// <summary>Puts the dashboard into a <see cref="Server"/>: Razor components that run on the server, beside the API's services.</summary>
internal static class DashboardSetup
{
    // The hash is that of an empty style element, which plotly.js adds and then fills through the object model.
    private const string ContentPolicy =
        "default-src 'none'; script-src 'self'; style-src 'self' 'sha256-47DEQpj8HBSa+/TImW+5JCeuQeRkm5NMpJWZG3hSuFU='; "
        + "img-src 'self'; connect-src 'self'; base-uri 'self'; form-action 'self'; frame-ancestors 'none'";

    public static void AddDashboard(this IServiceCollection services)
    {
        services.AddSessions();
        services.AddRazorComponents().AddInteractiveServerComponents(KeepBriefly)
            .AddHubOptions(hub => hub.KeepAliveInterval = TimeSpan.FromSeconds(5));
        services.AddSingleton<Figures>().AddSingleton<KeptResults>().AddSingleton<Uploads>().AddScoped<Visitor>().AddScoped<Downloads>();
    }

    /// <summary>It goes after authorisation, since an antiforgery token names its user.</summary>
    public static void UseDashboard(this WebApplication app, ServerOptions options)
    {
        app.Use(Guard);
        app.UseAntiforgery();

        var mark = new DashboardEndpoint();
        var routes = app.MapGroup("").WithMetadata(mark).ExcludeFromDescription();
        routes.MapAssets();
        routes.MapSignIn(options.SignInLinks);
        app.MapRazorComponents<App>()
            .AddInteractiveServerRenderMode(socket =>
                (socket.DisableWebSocketCompression, socket.ContentSecurityFrameAncestorsPolicy) = (true, null))
            .RequireAuthorization(Sessions.Policy)
            .WithMetadata(mark);
    }

    // All that a page shows is in its URL, so a reload loses nothing, and a tab that has gone need not be followed for long.
    private static void KeepBriefly(CircuitOptions circuits) => circuits.DisconnectedCircuitRetentionPeriod = TimeSpan.FromSeconds(30);

    private static Task Guard(HttpContext context, RequestDelegate next)
    {
        if (context.GetEndpoint()?.Metadata.GetMetadata<DashboardEndpoint>() is null)
            return next(context);

        // SameSite takes another port of this host for the same site, and browsers leave a socket's origin to the server.
        if (context.Request.Path.StartsWithSegments("/_blazor") && !Proxies.IsFromOwnPage(context.Request))
        {
            return Problems.WriteAsync(
                context,
                StatusCodes.Status403Forbidden,
                "other-origin",
                "Only the dashboard's own pages may connect. A proxy must pass on the browser's Host, with its port.");
        }

        context.Response.Headers.ContentSecurityPolicy = ContentPolicy;
        context.Response.Headers["Referrer-Policy"] = "same-origin";
        return next(context);
    }

    private sealed class DashboardEndpoint;
}
