using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Diagnostics;
using Microsoft.AspNetCore.Http;

namespace TransactiveOrleans.Web.Api;

internal static class MissingPages
{
    /// <summary>Shows a person who asks for a page that is not there the console's own, where a program gets problem details.</summary>
    public static void UseMissingPages(this WebApplication app)
    {
        app.UseStatusCodePagesWithReExecute("/not-found", createScopeForStatusCodePages: true);
        app.Use(async (context, next) =>
        {
            var pages = context.Features.Get<IStatusCodePagesFeature>();
            await next(context);
            pages?.Enabled = context.Response.StatusCode == StatusCodes.Status404NotFound && context.Request.WantsPage();
        });
    }

    public static bool WantsPage(this HttpRequest request) =>
        HttpMethods.IsGet(request.Method)
        && !request.Path.StartsWithSegments("/api", StringComparison.OrdinalIgnoreCase)
        && request.Headers.Accept.ToString().Contains("text/html", StringComparison.OrdinalIgnoreCase);
}
