using System.Net;
using System.Net.NetworkInformation;
using TransactiveOrleans.Cluster.Tests.Rig;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Host.Clustering;
using TransactiveOrleans.Storage.Postgres;
using TransactiveOrleans.Testing;

namespace TransactiveOrleans.Cluster.Tests;

public sealed class SiloTrafficTests(PostgresServer postgres)
{
    [Fact]
    public async Task With_no_address_given_both_ports_listen_on_loopback_alone()
    {
        await using var cluster = await LocalCluster.Start(await postgres.NewDatabase(), silos: 1);

        foreach (var printed in new[] { LocalCluster.AddressOf(cluster.Silos[0]), LocalCluster.GatewayOf(cluster.Silos[0]) })
        {
            var listeners = IPGlobalProperties.GetIPGlobalProperties()
                .GetActiveTcpListeners()
                .Where(listener => listener.Port == IPEndPoint.Parse(printed).Port);
            Assert.Equal(IPAddress.Loopback, Assert.Single(listeners).Address);
        }
    }

    [Long]
    [Fact]
    public async Task A_silo_that_is_alive_but_refuses_connections_is_reported_and_not_declared_dead()
    {
        // So it looks when two machines share a database and neither was given its address.
        var connection = await postgres.NewDatabase();
        await using var database = await PostgresDatabase.Open(connection);
        var table = new PostgresMembership(database);
        var elsewhere = new MembershipEntry
        {
            SiloAddress = SiloAddress.New(IPAddress.Loopback, PostgresServer.FreePort(), 1),
            Status = SiloStatus.Active,
        };
        await table.InsertRow(elsewhere, (await table.ReadAll()).Version.Next());
        await PostgresServer.Run(connection, "UPDATE transactive.silos SET heard_at = now() + interval '1 hour'");

        var refusal = await Assert.ThrowsAsync<InvalidInputException>(() =>
            ClusterNode.Open(new ClusterSettings { Postgres = connection }));

        Assert.Contains("each need --advertise", refusal.Message);
        Assert.Single(await table.Silences());
    }

    [Long]
    [Fact]
    public async Task With_mutual_TLS_a_market_spans_addresses_and_only_the_clusters_own_certificates_get_in()
    {
        using var authority = new Authority();
        using var otherAuthority = new Authority();
        using var one = new Authority(authority);
        using var two = new Authority(authority);
        await using var cluster = new LocalCluster(await postgres.NewDatabase());

        // Only Linux answers on all of 127.0.0.0/8 unasked.
        string[] addresses = OperatingSystem.IsLinux() ? ["127.0.0.2", "127.0.0.3"] : ["127.0.0.1", "127.0.0.1"];

        // Neither silo has the other's intermediate authority, so each must send its own.
        var silos = await Task.WhenAll(addresses.Zip([one, two], (address, issuer) =>
            cluster.Add(new ServerOptions { Arguments = ["--advertise", address, "--silo-tls", issuer.Issue()] })));
        await cluster.Connect(Authority.Load(authority.Issue()));
        var village = await RunningVillage.Start(cluster, seed: 9);
        var gateway = LocalCluster.GatewayOf(silos[0]);
        Assert.StartsWith(addresses[0], gateway);

        // Each of these clients accepts the silo, so that any refusal is the silo's.
        await (await Connect(authority.Issue())).DisposeAsync();
        await Assert.ThrowsAnyAsync<OrleansException>(() => Connect(otherAuthority.Issue()));
        await Assert.ThrowsAnyAsync<OrleansException>(() => Connect(folder: null));
        await Assert.ThrowsAnyAsync<OrleansException>(() => FrontEndClient.Start(gateway));

        await village.AssertUnbroken();

        Task<FrontEndClient> Connect(string? folder) => FrontEndClient.Start(gateway, client => client.UseTls(options =>
        {
            options.OnAuthenticateAsClient = (_, handshake) => handshake.TargetHost = "silo";
            if (folder is not null)
            {
                Authority.Load(folder).Configure(options);
            }

            options.AllowAnyRemoteCertificate();
        }));
    }
}
