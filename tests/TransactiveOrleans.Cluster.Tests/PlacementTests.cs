using System.Diagnostics;
using System.Net.Http.Json;
using System.Text.Json.Nodes;
using TransactiveOrleans.Cluster.Tests.Rig;
using TransactiveOrleans.Contracts;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Formats.Synthetic;
using TransactiveOrleans.Testing;

namespace TransactiveOrleans.Cluster.Tests;

[Long]
public sealed class PlacementTests(PostgresServer postgres, ITestOutputHelper output)
{
    private const int Agents = 10_000;

    [Fact]
    public async Task A_running_market_spreads_over_silos_that_join_and_is_handed_over_by_one_that_stops()
    {
        await using var cluster = await LocalCluster.Start(await postgres.NewDatabase(), silos: 1);
        var scenario = SyntheticMarket.Generate(Agents, seed: 4);
        var market = cluster.Market("large");
        await market.Create(scenario);
        await market.Start(TimeSpan.FromSeconds(1));
        await cluster.RoundsGoOn("large");

        await cluster.AddSilos(2);
        var clock = Stopwatch.StartNew();
        var view = await EvenlySpread(cluster);
        output.WriteLine(
            $"Spread {clock.Elapsed.TotalSeconds:F1} s after the join; {view.CrossingLinks} of {view.TreeLinks} links cross.");
        Assert.InRange(clock.Elapsed, TimeSpan.Zero, TimeSpan.FromSeconds(30));
        Assert.InRange(view.CrossingLinks, 2, Agents * 0.05);
        await cluster.RoundsGoOn("large");
        foreach (var node in cluster.Silos)
        {
            var silos = (await node.Http.GetFromJsonAsync<JsonObject>("/api/cluster"))!["silos"]!.AsArray();
            Assert.Equal(cluster.Silos.Select(LocalCluster.AddressOf).Order(), silos.Select(silo => (string)silo!["address"]!).Order());
            Assert.Equal(Agents, silos.Sum(silo => (int)silo!["agents"]!));
        }

        Assert.Equal(0, await (await cluster.HostOf("large")).Stop());
        Assert.Equal(2, (await cluster.Members()).Length);
        await EvenlySpread(cluster);
        await cluster.RoundsGoOn("large");

        await UnbrokenRun.AssertEquals(market, scenario);
    }

    [Fact]
    public async Task Three_silos_that_start_at_once_make_one_demo_and_give_the_answers_of_one_silo()
    {
        // No schema is made beforehand, so the silos race to make it.
        var connection = await postgres.NewDatabase();
        await using var cluster = new LocalCluster(connection);
        await Task.WhenAll(Enumerable.Range(0, 3).Select(_ => cluster.Add(new ServerOptions { Demo = true })));
        await cluster.Connect();
        var markets = cluster.Grains.GetGrain<IClusterGrain>(0);
        await Wait.Until(async () => await markets.ListMarkets() is [{ Running: true }], "the demo runs");
        await cluster.Market((await markets.ListMarkets())[0].Name).Delete();

        foreach (var method in new[] { Method.Exact, Method.Projected })
        {
            var village = Village.Create(seed: 1, rounds: 100);
            village = village with { Settings = village.Settings with { Method = method } };
            var market = cluster.Market($"{method}");
            await market.Create(village);
            await market.Step(60);

            await cluster.ViewWhen(view => view.Silos.Count(silo => silo.Agents > 0) == 3, "every silo has agents");
            await UnbrokenRun.AssertEquals(market, village);
        }
    }

    private static Task<ClusterView> EvenlySpread(LocalCluster cluster)
    {
        var share = Agents / cluster.Silos.Length;
        return cluster.ViewWhen(
            view =>
                view.Silos.Length == cluster.Silos.Length
                    && view.TreeLinks == Agents - 1
                    && view.Silos.All(silo => Math.Abs(silo.Agents - share) < share * 0.1),
            $"each silo has about {share} agents");
    }
}
