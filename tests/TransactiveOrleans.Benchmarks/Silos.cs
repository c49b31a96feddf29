using System.Net.Http.Json;
using System.Text.Json;
using TransactiveOrleans.Testing;

namespace TransactiveOrleans.Benchmarks;

/// <summary>Some silo processes on a new PostgreSQL database.</summary>
internal sealed class Silos : IAsyncDisposable
{
    private readonly List<ServerProcess> _servers = [];

    public ServerProcess First => _servers[0];

    public static async Task<Silos> Start(PostgresServer postgres, int count)
    {
        var (silos, database) = (new Silos(), await postgres.NewDatabase());
        try
        {
            while (silos._servers.Count < count)
            {
                string[] ports = ["--silo-port", $"{PostgresServer.FreePort()}", "--gateway-port", $"{PostgresServer.FreePort()}"];
                silos._servers.Add(await ServerProcess.Start(new ServerOptions { Arguments = ["--postgres", database, .. ports] }));
            }

            return silos;
        }
        catch
        {
            await silos.DisposeAsync();
            throw;
        }
    }

    /// <summary>The share of the links that cross between silos. It fails if a silo has no agents.</summary>
    public async Task<double> CrossingShare()
    {
        var cluster = await First.Http.GetFromJsonAsync<JsonElement>("/api/cluster");
        var atWork = cluster.GetProperty("silos").EnumerateArray().Count(silo => silo.GetProperty("agents").GetInt32() > 0);
        Timing.Require(atWork == _servers.Count, "A silo has no agents.");
        return cluster.GetProperty("crossingShare").GetDouble();
    }

    public async ValueTask DisposeAsync()
    {
        foreach (var server in _servers)
        {
            await server.DisposeAsync();
        }
    }
}
