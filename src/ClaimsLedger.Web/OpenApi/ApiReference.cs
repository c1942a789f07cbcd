using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;

namespace ClaimsLedger.Web;

/// <summary>Swagger UI over the OpenAPI document, for whoever may see the dashboard. Its files are embedded in the program.</summary>
internal static class ApiReference
{
    public const string Path = "/reference";

    private const string DocumentFile = "openapi.json";

    // Swagger UI styles its elements inline, and has its icons in its style sheet.
    private const string ContentPolicy =
        "default-src 'none'; script-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; connect-src 'self'; "
        + "base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

    public static void UseApiReference(this WebApplication app) =>
        app.MapWhen(context => context.Request.Path.StartsWithSegments(Path), reference =>
        {
            reference.Use(GuardAsync);
            reference.UseSwaggerUI(ui =>
            {
                ui.RoutePrefix = Path[1..];
                ui.DocumentTitle = "API reference · ClaimsLedger";
                ui.SwaggerEndpoint(DocumentFile, "ClaimsLedger");
                ui.EnableDeepLinking();
                ui.EnableFilter();

                // Its badge would send the document's address to swagger.io.
                ui.ConfigObject.ValidatorUrl = null;
            });
            reference.MapWhen(context => context.Request.Path == $"{Path}/{DocumentFile}", document => document.Run(WriteDocumentAsync));
        });

    private static async Task GuardAsync(HttpContext context, RequestDelegate next)
    {
        if (!(await context.AuthenticateAsync(Sessions.Scheme)).Succeeded)
        {
            await context.ChallengeAsync(Sessions.Scheme);
            return;
        }

        context.Response.Headers.ContentSecurityPolicy = ContentPolicy;
        await next(context);
    }

    // A session opens no route of the API, and so not the document's own.
    private static async Task WriteDocumentAsync(HttpContext context)
    {
        var source = context.RequestServices.GetRequiredKeyedService<IOpenApiDocumentProvider>("v1");
        var document = await source.GetOpenApiDocumentAsync(context.RequestAborted);
        context.Response.ContentType = Document.Json;
        await context.Response.WriteAsync(await document.SerializeAsJsonAsync(OpenApiSpecVersion.OpenApi3_1, context.RequestAborted));
    }
}
