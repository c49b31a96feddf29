using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace TransactiveOrleans.Web.Api;

internal static class LongRequests
{
    /// <summary>
    /// Cancelled when the caller leaves or this node begins to stop, while there is still time to end the answer properly.
    /// </summary>
    public static CancellationTokenSource UntilAbortedOrStopping(this HttpContext http) => CancellationTokenSource.CreateLinkedTokenSource(
        http.RequestAborted, http.RequestServices.GetRequiredService<IHostApplicationLifetime>().ApplicationStopping);
}
