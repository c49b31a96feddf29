using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using TransactiveOrleans.Web.Api.Description;
using TransactiveOrleans.Web.Api.Routes;

namespace TransactiveOrleans.Web.Api;

internal static class HttpApi
{
    public static IReadOnlyList<ApiRoute> Routes { get; } =
        [.. MarketRoutes.All, .. UploadRoutes.All, .. ResultRoutes.All, .. AgentRoutes.All, .. ExportRoutes.All, .. ServerRoutes.All];

    public static void MapHttpApi(this IEndpointRouteBuilder endpoints)
    {
        foreach (var route in Routes)
        {
            endpoints.MapMethods(route.Path, [route.Method], context => Answer(context, route));
        }

        endpoints.MapGet("/openapi/v1.json", context => new JsonAnswer(json => OpenApiDocument.Describe(Routes).WriteTo(json)).ExecuteAsync(context));
    }

    private static async Task Answer(HttpContext context, ApiRoute route)
    {
        var answer = await route.Handle(new ApiCall(context, route));
        await answer.ExecuteAsync(context);
    }
}
