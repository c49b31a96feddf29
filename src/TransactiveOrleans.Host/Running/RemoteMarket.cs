namespace TransactiveOrleans.Host.Running;

/// <summary>A market on a server, reached over its HTTP API.</summary>
internal static class RemoteMarket
{
    public static IRunningMarket Open(Uri server, string? token) => throw new HttpRequestException("This build can't run a market on a server yet.");
}
