using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using TransactiveOrleans.Web.Live;

namespace TransactiveOrleans.Web.Layout;

/// <summary>Wires the console into a web application.</summary>
internal static class OperatorConsole
{
    // A larger message ends the circuit, and the longest curve may be pasted into a form at once.
    private const int MessageBytes = 256 * 1024;

    public static IServiceCollection AddOperatorConsole(this IServiceCollection services)
    {
        services.AddSingleton<Audience>();
        services.AddSingleton<SharedReads>();
        services.AddRazorComponents()
            .AddInteractiveServerComponents()
            .AddHubOptions(hub => hub.MaximumReceiveMessageSize = MessageBytes);
        return services;
    }

    /// <summary>Maps the pages, their circuit and their assets. The assets and the sign-in page allow anonymous visitors.</summary>
    /// <remarks>The pipeline must hold <c>UseAntiforgery</c>.</remarks>
    public static IEndpointRouteBuilder MapOperatorConsole(this IEndpointRouteBuilder endpoints)
    {
        endpoints.MapStaticAssets().AllowAnonymous();
        endpoints.MapRazorComponents<App>().AddInteractiveServerRenderMode();
        return endpoints;
    }
}
