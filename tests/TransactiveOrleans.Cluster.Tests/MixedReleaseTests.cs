using System.Net;
using System.Net.Sockets;
using TransactiveOrleans.Cluster.Tests.Releases;
using TransactiveOrleans.Storage.Postgres;
using TransactiveOrleans.Testing;

namespace TransactiveOrleans.Cluster.Tests;

/// <summary>The other release's silo is a row whose heartbeat stays fresh, on a port that the test holds.</summary>
[Long]
public sealed class MixedReleaseTests(PostgresServer postgres) : IDisposable
{
    private const string Fingerprint = """
        SELECT (SELECT version FROM transactive.schema_version) || ' ' || (SELECT version FROM transactive.membership)
            || ' ' || (SELECT count(*) FROM transactive.silos) || ' ' || (SELECT coalesce(sum(revision), 0) FROM transactive.markets)
        """;

    private readonly TcpListener _port = new(IPAddress.Loopback, 0);

    [Fact]
    public async Task The_upgrade_from_the_first_release_is_refused_while_its_silos_run_and_is_made_once_they_have_stopped()
    {
        var connection = await postgres.Restore(Release.File("0.1.0", "dump"));
        await AddRunningSilo(connection);

        await AssertRefused(connection, "is in use by a silo of an earlier release at 127.0.0.1:");

        await PostgresServer.Run(connection, "UPDATE transactive.silos SET status = 'Dead'");
        await using var server = await ServerProcess.Start(new ServerOptions { Arguments = ["--postgres", connection] });
        using var step = await server.Http.PostAsync("/api/markets/kept/step", null);
        Assert.Contains("\"round\":12", (await step.Content.ReadAsStringAsync()).Replace(" ", ""));

        // An old silo that was only frozen finds the procedure that it writes with gone.
        const string OldWrite = "SELECT count(*) FROM pg_proc WHERE proname = 'write_market' AND NOT 'follows' = ANY (proargnames)";
        Assert.Equal(0L, await PostgresServer.Run(connection, OldWrite));
    }

    [Fact]
    public async Task A_silo_does_not_join_those_of_another_release_with_the_same_schema()
    {
        var connection = await postgres.NewDatabase();
        await (await PostgresDatabase.Open(connection)).DisposeAsync();
        await AddRunningSilo(connection);
        await PostgresServer.Run(connection, "UPDATE transactive.silos SET release = '0.0.7'");

        await AssertRefused(connection, "is in use by a silo of release 0.0.7 at 127.0.0.1:");
    }

    [Fact]
    public void Kubernetes_stops_every_old_pod_before_it_starts_a_new_one()
    {
        var manifests = Directory.GetFiles(Path.Combine(TransactiveProgram.Repository, "infra", "kubernetes"));

        Assert.Matches(
            @"strategy:\s+type: Recreate",
            File.ReadAllText(manifests.Single(file => file.EndsWith("node.yaml", StringComparison.Ordinal))));
        Assert.All(manifests, file =>
            Assert.DoesNotContain("rollingUpdate", File.ReadAllText(file), StringComparison.OrdinalIgnoreCase));
    }

    public void Dispose() => _port.Dispose();

    private static async Task AssertRefused(string connection, string reason)
    {
        var before = await PostgresServer.Run(connection, Fingerprint);

        var result = await TransactiveProgram.Run("serve", "--urls", "http://127.0.0.1:0", "--postgres", connection);

        Assert.Equal(1, result.ExitCode);
        Assert.Contains(reason, Assert.Single(result.Error.Trim().Split('\n')));
        Assert.Equal(before, await PostgresServer.Run(connection, Fingerprint));
    }

    private async Task AddRunningSilo(string connection)
    {
        _port.Start();
        var address = SiloAddress.New((IPEndPoint)_port.LocalEndpoint, 1).ToParsableString();
        await PostgresServer.Run(connection, $$"""
            INSERT INTO transactive.silos
            VALUES ('{{address}}', 1, 'Active', 'other', 'host', 0, now(), now(), now() + interval '1 hour', '{}', '{}', 'transactive.silos'::regclass)
            """);
    }
}
