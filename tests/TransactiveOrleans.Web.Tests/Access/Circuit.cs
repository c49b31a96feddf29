using System.Net.WebSockets;
using TransactiveOrleans.Testing;

namespace TransactiveOrleans.Web.Tests.Access;

internal static class Circuit
{
    /// <summary>Asks for the console's WebSocket. One that was refused comes back closed, with the status.</summary>
    public static async Task<ClientWebSocket> Open(ServerProcess server, params (string Name, string Value)[] headers)
    {
        var socket = new ClientWebSocket { Options = { CollectHttpResponseDetails = true, Proxy = null } };
        foreach (var (name, value) in headers)
        {
            socket.Options.SetRequestHeader(name, value);
        }

        await socket.ConnectAsync(new Uri($"ws://{server.Address.Authority}/_blazor"), CancellationToken.None)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
        return socket;
    }
}
