using System.Globalization;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.StaticAssets;
using TransactiveOrleans.Web.Api;

namespace TransactiveOrleans.Web.Access;

/// <summary>Where a token is set, lets a request through only with it or with a session. What is open is listed here alone.</summary>
internal sealed class TokenGuard(RequestDelegate next, AccessToken token, TokenAttempts attempts, OpenSessions sessions)
{
    private const string Scheme = "Bearer";

    private static readonly PathString[] OpenPaths = ["/healthz", "/readyz", SignIn.Path, SignIn.SignOutPath];

    public Task InvokeAsync(HttpContext context)
    {
        if (!token.IsRequired || IsOpen(context))
        {
            return next(context);
        }

        var authorization = context.Request.Headers.Authorization.ToString();
        if (authorization.StartsWith($"{Scheme} ", StringComparison.OrdinalIgnoreCase))
        {
            return attempts.Judge(context.Connection.RemoteIpAddress, authorization[Scheme.Length..].Trim()) switch
            {
                TokenCheck.Right => next(context),
                TokenCheck.Wrong => Challenge(context, "That is not this server's token."),
                _ => SlowDown(context),
            };
        }

        var session = context.Request.Cookies[SignIn.Cookie];
        if (token.IsSession(session))
        {
            return sessions.Serve(session!, context, next);
        }

        if (context.Request.WantsPage())
        {
            context.Response.Redirect(SignIn.PageUrl(returnUrl: $"{context.Request.Path}{context.Request.QueryString}"));
            return Task.CompletedTask;
        }

        return Challenge(context, "This server needs its token. Send the header 'Authorization: Bearer TOKEN'.");
    }

    // The sign-in page needs its styles and scripts, which are the same in every copy of the program.
    private static bool IsOpen(HttpContext context) =>
        OpenPaths.Contains(context.Request.Path) || context.GetEndpoint()?.Metadata.GetMetadata<StaticAssetDescriptor>() is not null;

    private static Task Challenge(HttpContext context, string detail)
    {
        context.Response.Headers.WWWAuthenticate = Scheme;
        return Problems.Write(context, StatusCodes.Status401Unauthorized, detail);
    }

    private static Task SlowDown(HttpContext context)
    {
        var seconds = TokenAttempts.FailureWeight.TotalSeconds.ToString(CultureInfo.InvariantCulture);
        context.Response.Headers.RetryAfter = seconds;
        return Problems.Write(
            context,
            StatusCodes.Status429TooManyRequests,
            $"Too many wrong tokens have come from your address. Wait {seconds} seconds.");
    }
}
