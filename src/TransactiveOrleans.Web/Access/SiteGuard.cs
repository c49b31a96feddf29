using System.Net;
using Microsoft.AspNetCore.Http;
using TransactiveOrleans.Web.Api;

namespace TransactiveOrleans.Web.Access;

/// <summary>Keeps other sites from reading or driving the server through the operator's browser.</summary>
internal sealed class SiteGuard(RequestDelegate next, AccessToken token)
{
    // The components and plots style themselves inline. Scripts come only from this server's files.
    private const string ContentPolicy =
        "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data: blob:; " +
        "font-src 'self' data:; object-src 'none'; base-uri 'self'; form-action 'self'; frame-ancestors 'none'";

    public Task InvokeAsync(HttpContext context)
    {
        // Set as the answer starts, since an error clears the headers.
        context.Response.OnStarting(AddHeaders, context.Response.Headers);

        // A site can point its own name at 127.0.0.1, and its pages then count as ours. With a token that gains it nothing.
        if (!token.IsRequired && !IsLoopback(context.Request.Host))
        {
            return Problems.Write(context, StatusCodes.Status400BadRequest,
                "With no token this server answers only to localhost and loopback addresses. Start it with --token to reach it by another name.");
        }

        return IsFromAnotherSite(context.Request)
            ? Problems.Write(context, StatusCodes.Status403Forbidden,
                "Pages of other sites may not call this server. If you are behind a proxy, have it pass the Host header on unchanged.")
            : next(context);
    }

    private static Task AddHeaders(object state)
    {
        var headers = (IHeaderDictionary)state;
        headers.ContentSecurityPolicy = ContentPolicy;
        headers.XFrameOptions = "DENY";
        headers.XContentTypeOptions = "nosniff";
        headers["Cross-Origin-Resource-Policy"] = "same-origin";

        // With "no-referrer" browsers would send our own forms with the origin "null".
        headers["Referrer-Policy"] = "same-origin";
        headers.TryAdd("Cache-Control", "no-store");
        return Task.CompletedTask;
    }

    private static bool IsLoopback(HostString host) =>
        host.Host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
            || (IPAddress.TryParse(host.Host, out var address) && IPAddress.IsLoopback(address));

    private static bool IsFromAnotherSite(HttpRequest request)
    {
        if (request.Headers.Origin.Count > 0)
        {
            // The origin's own scheme is taken, because a proxy may have ended TLS.
            return !(Uri.TryCreate(request.Headers.Origin, UriKind.Absolute, out var origin)
                && origin.Scheme is "http" or "https"
                && Uri.TryCreate($"{origin.Scheme}://{request.Host}", UriKind.Absolute, out var own)
                && origin.Authority == own.Authority);
        }

        // Images, scripts and frames are fetched with no Origin. Following a link here is fine.
        var followsLink = HttpMethods.IsGet(request.Method) && request.Headers["Sec-Fetch-Dest"] == "document";
        return request.Headers["Sec-Fetch-Site"].ToString() is "cross-site" or "same-site" && !followsLink;
    }
}
