using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Routing;

namespace TransactiveOrleans.Web.Access;

/// <summary>
/// Takes the forms that sign in and out.
/// <see cref="SiteGuard"/> has checked where they come from, so they need no antiforgery token.
/// </summary>
internal static class SignIn
{
    public const string Path = "/sign-in";
    public const string SignOutPath = "/sign-out";
    public const string Cookie = "transactive-session";

    private const int FormBytes = 16 * 1024;

    public static void MapSignIn(this IEndpointRouteBuilder routes)
    {
        // Ahead of the page at the same path, which Blazor also maps for POST.
        routes.MapPost(Path, Enter).WithOrder(-1).WithMetadata(new RequestSizeLimitAttribute(FormBytes));
        routes.MapPost(SignOutPath, Leave);
    }

    public static string PageUrl(string returnUrl, string? error = null)
    {
        var query = error is null ? QueryString.Empty : QueryString.Create("error", error);
        return $"{Path}{(returnUrl == "/" ? query : query.Add("returnUrl", returnUrl))}";
    }

    /// <summary>The address if it is a path on this server, and otherwise the front page.</summary>
    /// <remarks>
    /// Browsers read a backslash as a slash and drop tabs and line breaks, so any of those could make "//other.site".
    /// </remarks>
    public static string Local(string? url) =>
        url is ['/', not '/', ..] && url.All(letter => letter is > ' ' and <= '~' and not '\\') ? url : "/";

    private static async Task Enter(HttpContext context, AccessToken token, TokenAttempts attempts)
    {
        var form = await ReadForm(context.Request);
        var returnUrl = Local(form["returnUrl"].FirstOrDefault() ?? context.Request.Query["returnUrl"].FirstOrDefault());
        if (!token.IsRequired)
        {
            SeeOther(context, returnUrl);
            return;
        }

        var check = attempts.Judge(context.Connection.RemoteIpAddress, form["token"].ToString().Trim());
        if (check == TokenCheck.Right)
        {
            context.Response.Cookies.Append(Cookie, token.NewSession(), CookieOptions(context.Request, AccessToken.SessionLife));
            SeeOther(context, returnUrl);
            return;
        }

        SeeOther(context, PageUrl(returnUrl, check == TokenCheck.Wrong ? "wrong" : "slow"));
    }

    private static async Task<IFormCollection> ReadForm(HttpRequest request)
    {
        try
        {
            return request.HasFormContentType ? await request.ReadFormAsync(request.HttpContext.RequestAborted) : FormCollection.Empty;
        }
        catch (Exception error)
            when (error is InvalidDataException or NotSupportedException or IOException and not BadHttpRequestException)
        {
            // Anyone can send this, so it must not count as a failure of the server and fill its log.
            throw new BadHttpRequestException("The body is not a form that can be read.", error);
        }
    }

    private static void Leave(HttpContext context, AccessToken token, OpenSessions sessions)
    {
        sessions.End(context.Request.Cookies[Cookie]);
        context.Response.Cookies.Delete(Cookie, CookieOptions(context.Request, life: null));
        SeeOther(context, token.IsRequired ? Path : "/");
    }

    private static CookieOptions CookieOptions(HttpRequest request, TimeSpan? life) => new()
    {
        HttpOnly = true,
        SameSite = SameSiteMode.Lax,
        MaxAge = life,

        // The origin tells how the browser reached a proxy that ends TLS.
        Secure = request.IsHttps || request.Headers.Origin.ToString().StartsWith("https:", StringComparison.Ordinal),
    };

    private static void SeeOther(HttpContext context, string url)
    {
        context.Response.StatusCode = StatusCodes.Status303SeeOther;
        context.Response.Headers.Location = url;
    }
}
