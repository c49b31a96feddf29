using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using TransactiveOrleans.Web.Api.Description;
using TransactiveOrleans.Web.Api.Routes;

namespace TransactiveOrleans.Web.Api;

internal static class HttpApi
{
    public static IReadOnlyList<ApiRoute> Routes { get; } =
    [
        .. MarketRoutes.All,
        .. UploadRoutes.All,
        .. WhatIfRoutes.All,
        .. ResultRoutes.All,
        .. SavingsRoutes.All,
        .. AgentRoutes.All,
        .. GridRoutes.All,
        .. ExportRoutes.All,
        .. ServerRoutes.All,
    ];

    public static void MapHttpApi(this IEndpointRouteBuilder endpoints)
    {
        // Every method and every path under /api is taken here, or a page of the console could answer a mistaken call.
        foreach (var path in Routes.GroupBy(route => route.Path))
        {
            var byMethod = path.ToDictionary(route => route.Method);
            endpoints.Map(path.Key, context => Answer(context, byMethod));
        }

        endpoints.Map("/api/{**rest}", context => Results.NotFound().ExecuteAsync(context));
        endpoints.MapGet("/openapi/v1.json", context =>
            new JsonAnswer(json => OpenApiDocument.Describe(Routes).WriteTo(json)).ExecuteAsync(context));
    }

    private static async Task Answer(HttpContext context, Dictionary<string, ApiRoute> byMethod)
    {
        if (!byMethod.TryGetValue(context.Request.Method, out var route))
        {
            context.Response.StatusCode = StatusCodes.Status405MethodNotAllowed;
            context.Response.Headers.Allow = string.Join(", ", byMethod.Keys);
            return;
        }

        var answer = await route.Handle(new ApiCall(context, route));
        await answer.ExecuteAsync(context);
    }
}
