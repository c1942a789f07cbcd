using Microsoft.AspNetCore.Antiforgery;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Mvc;

namespace ClaimsLedger.Web;

/// <summary>Signing in and out. They are plain forms, since only a response can set a cookie.</summary>
internal static class SignInRoutes
{
    public const string TokenParameter = "token";

    private const int FormBytes = 16 << 10;

    /// <param name="links">A key is also taken from the query.</param>
    public static void MapSignIn(this RouteGroupBuilder routes, bool links)
    {
        var forms = routes.MapGroup("").WithMetadata(new RequestSizeLimitAttribute(FormBytes));
        forms.MapGet(Sessions.SignInPath, (HttpContext context, string? token) => ShowAsync(context, token, links)).AllowAnonymous();
        forms.MapPost(Sessions.SignInPath, SignInAsync).AllowAnonymous();
        forms.MapGet(ProviderSignIn.Path, (Delegate)GoToProviderAsync).AllowAnonymous();
        forms.MapPost("/sign-out", SignOutAsync).RequireAuthorization(Sessions.Policy);
    }

    private static async Task<IResult> ShowAsync(HttpContext context, string? token, bool links) =>
        token is null ? Form(context, ProviderSignIn.RefusalIn(context.Request), StatusCodes.Status200OK)
        : !links ? Form(context, "Only the demo takes a key in a link. Paste yours here.", StatusCodes.Status401Unauthorized)
        : await BeginAsync(context, token);

    private static async Task<IResult> GoToProviderAsync(HttpContext context) =>
        ProviderSignIn.Of(context) is { } provider ? await provider.BeginAsync(context, Next(context)) : TypedResults.NotFound();

    private static async Task<IResult> SignInAsync(HttpContext context, IAntiforgery antiforgery) =>
        context.Request.HasFormContentType && await antiforgery.IsRequestValidAsync(context)
            ? await BeginAsync(context, context.Request.Form["key"].ToString())
            : Form(context, "The form had expired. Enter the key again.", StatusCodes.Status400BadRequest);

    private static async Task<IResult> SignOutAsync(HttpContext context, IAntiforgery antiforgery)
    {
        if (!await antiforgery.IsRequestValidAsync(context))
            throw new BadHttpRequestException("The form had expired. Reload the page, and sign out again.");
        await context.SignOutAsync(Sessions.Scheme);
        return TypedResults.LocalRedirect(Sessions.SignInPath);
    }

    private static async Task<IResult> BeginAsync(HttpContext context, string secret) => await Sessions.TryBeginAsync(context, secret)
        ? TypedResults.LocalRedirect(Next(context))
        : Form(context, "The key is not known, or has been revoked.", StatusCodes.Status401Unauthorized);

    private static string Next(HttpContext context) =>
        context.Request.Query[Sessions.ReturnParameter] is [{ } next] && RedirectHttpResult.IsLocalUrl(next) && next.All(IsInUrl)
            ? next
            : "/";

    private static bool IsInUrl(char c) => c is > ' ' and <= '~';

    private static RazorComponentResult<SignIn> Form(HttpContext context, string? refusal, int status) =>
        new(new { Refusal = refusal, Next = Next(context), HasProvider = ProviderSignIn.Of(context) is not null }) { StatusCode = status };
}
