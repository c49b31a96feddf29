using System.Net;
using System.Text.RegularExpressions;
using TransactiveOrleans.Cluster.Tests.Rig;
using TransactiveOrleans.Contracts;
using TransactiveOrleans.Testing;

namespace TransactiveOrleans.Cluster.Tests;

[Long]
public sealed partial class DatabaseOutageTests(ITestOutputHelper output)
{
    /// <summary>Longer than it takes to evict a silo, and for its heartbeat to count as stale.</summary>
    private static readonly TimeSpan Outage = TimeSpan.FromSeconds(14);

    [Theory]
    [InlineData("crashes")]
    [InlineData("hangs")]
    public async Task The_market_waits_says_so_acknowledges_nothing_and_resumes_when_the_database(string fault)
    {
        await using var postgres = new PostgresServer();
        using var relay = new Relay(postgres.Port);
        var connection = await postgres.NewDatabase();
        await using var cluster = await LocalCluster.Start(fault == "hangs" ? $"{connection};Port={relay.Port}" : connection, silos: 2);
        var village = await RunningVillage.Start(cluster, seed: 7);
        var members = await cluster.Members();

        // A silo learns from the database that a market runs, within a second of its start.
        await EverySiloReports(cluster, stalled: "0");

        await (fault == "hangs" ? relay.StallAfter(0) : postgres.Crash());
        var outage = Task.Delay(Outage);
        await Wait.Until(
            async () => (await village.Market.GetState()).Trouble?.Contains("PostgreSQL") == true, "the market says why it waits");
        var waiting = await village.Market.GetState();
        await Task.WhenAll(cluster.Silos.Select(AssertAliveButNotReady));
        await Assert.ThrowsAsync<MarketUnavailableException>(() => village.Market.RemoveAgent("a0"));
        await outage;
        Assert.Equal(waiting.NextRound, (await village.Market.GetState()).NextRound);
        await EverySiloReports(cluster, stalled: "1");

        relay.Resume();
        await (fault == "hangs" ? Task.CompletedTask : postgres.Start());

        var beating = Wait.Until(async () => await cluster.LongestSilence() < TimeSpan.FromSeconds(2), "heartbeats are written again");
        output.WriteLine($"Rounds went on {(await village.GoesOn()).TotalSeconds:F1} s after the database came back.");
        Assert.InRange(await beating, TimeSpan.Zero, TimeSpan.FromSeconds(5));
        Assert.Null((await village.Market.GetState()).Trouble);
        foreach (var silo in cluster.Silos)
        {
            await Wait.Until(async () => (await silo.Http.GetAsync("/readyz")).IsSuccessStatusCode, "the silo is ready again");
            Assert.DoesNotContain(PostgresServer.Password, silo.Log);
        }

        Assert.Equal(members, (await cluster.Members()).AsEnumerable());
        await village.AssertUnbroken();
    }

    [GeneratedRegex("""^transactive_stalled{.*market="village".*} (\d)\b""", RegexOptions.Multiline)]
    private static partial Regex StalledGauge();

    private static async Task EverySiloReports(LocalCluster cluster, string stalled)
    {
        foreach (var silo in cluster.Silos)
        {
            await Wait.Until(
                async () => StalledGauge().Match(await silo.Http.GetStringAsync("/metrics")).Groups[1].Value == stalled,
                $"every silo reports transactive_stalled {stalled}");
        }
    }

    private static async Task AssertAliveButNotReady(ServerProcess silo)
    {
        await Wait.Until(
            async () =>
            {
                using var ready = await silo.Http.GetAsync("/readyz");
                Assert.Equal(HttpStatusCode.ServiceUnavailable, ready.StatusCode);
                return (await ready.Content.ReadAsStringAsync()).Contains("PostgreSQL");
            },
            "/readyz names the database");
        using var alive = await silo.Http.GetAsync("/healthz");
        Assert.Equal(HttpStatusCode.OK, alive.StatusCode);
    }
}
