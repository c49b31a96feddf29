using TransactiveOrleans.Cluster.Tests.Rig;
using TransactiveOrleans.Formats.Synthetic;
using TransactiveOrleans.Testing;

namespace TransactiveOrleans.Cluster.Tests;

public sealed class SiloLossTests(PostgresServer postgres, ITestOutputHelper output)
{
    private static readonly TimeSpan Promised = TimeSpan.FromSeconds(15);

    [Fact]
    public async Task Rounds_go_on_unchanged_after_a_kill_of_any_silo_down_to_the_last()
    {
        await using var cluster = await LocalCluster.Start(await postgres.NewDatabase(), silos: 3);
        var village = await RunningVillage.Start(cluster, seed: 2);

        var host = await cluster.HostOf(RunningVillage.Name);
        await KillAndGoOn(village, "a silo of agents", cluster.Silos.First(silo => silo != host));
        await KillAndGoOn(village, "the network grain's silo", await cluster.HostOf(RunningVillage.Name));
        await cluster.AddSilos(2);
        await village.SpreadsOverAllSilos();
        await KillAndGoOn(village, "two silos of three", cluster.Silos[..2]);

        Assert.Single(await cluster.Members());
        await village.AssertUnbroken();
    }

    [Long]
    [Theory]
    [InlineData(3, true)]
    [InlineData(2, false)]
    public async Task A_frozen_silo_is_evicted_and_on_waking_commits_nothing_and_says_why_it_exits(int silos, bool hostsNetworkGrain)
    {
        await using var cluster = await LocalCluster.Start(await postgres.NewDatabase(), silos);
        var village = await RunningVillage.Start(cluster, seed: 3);
        var host = await cluster.HostOf(RunningVillage.Name);
        var frozen = hostsNetworkGrain ? host : cluster.Silos.First(silo => silo != host);

        await frozen.Process.Signal("STOP");
        output.WriteLine($"Stall after freezing one silo of {silos}: {(await village.GoesOn()).TotalSeconds:F1} s");
        await frozen.Process.Signal("CONT");

        await frozen.Process.WaitForExitAsync().WaitAsync(TransactiveProgram.Patience);
        Assert.Equal(1, frozen.Process.ExitCode);
        Assert.Contains("This silo was evicted", frozen.Log);
        await village.GoesOn();
        Assert.Equal(silos - 1, (await cluster.Members()).Length);
        await village.AssertUnbroken();
    }

    [Long]
    [Fact]
    public async Task A_silo_that_is_flat_out_and_pauses_for_seconds_is_not_evicted()
    {
        await using var cluster = await LocalCluster.Start(await postgres.NewDatabase(), silos: 2);
        var members = await cluster.Members();
        await cluster.Market("heavy").Create(SyntheticMarket.Generate(40_000, seed: 5));
        await cluster.Market("heavy").Start(TimeSpan.Zero);

        foreach (var silo in cluster.Silos)
        {
            await cluster.RoundsGoOn("heavy");

            // As long as a very bad garbage collection, and long enough for its heartbeat to be overdue.
            await silo.Process.Signal("STOP");
            await Task.Delay(TimeSpan.FromSeconds(4));
            await silo.Process.Signal("CONT");
        }

        await cluster.RoundsGoOn("heavy");
        Assert.Equal(members, (await cluster.Members()).AsEnumerable());
    }

    [Long]
    [Fact]
    public async Task After_a_full_stop_of_any_kind_a_running_market_resumes_with_no_visitor()
    {
        await using var cluster = await LocalCluster.Start(await postgres.NewDatabase(), silos: 2);
        var village = await RunningVillage.Start(cluster, seed: 6);
        var samePorts = new ServerOptions
        {
            Arguments = ["--silo-port", $"{PostgresServer.FreePort()}", "--gateway-port", $"{PostgresServer.FreePort()}"],
        };

        Assert.All(await Task.WhenAll(cluster.Silos.Select(silo => silo.Stop())), exitCode => Assert.Equal(0, exitCode));
        Assert.Empty(await cluster.Members());
        await Resume("a polite stop", () => Task.WhenAll(cluster.Add(samePorts), cluster.Add()));

        await Task.WhenAll(cluster.Silos.Select(silo => silo.Kill()));
        await Resume("a kill, on the same ports and on others", () => Task.WhenAll(cluster.Add(samePorts), cluster.Add()));

        // Like machines that are gone: their addresses neither answer nor refuse.
        await Task.WhenAll(cluster.Silos.Select(silo => silo.Process.Signal("STOP")));
        await Resume("the loss of every machine", () => cluster.Add());

        await village.AssertUnbroken();

        async Task Resume(string after, Func<Task> start)
        {
            var resumed = village.GoesOn();
            await start();
            output.WriteLine($"Start and first rounds after {after}: {(await resumed).TotalSeconds:F1} s");
        }
    }

    private async Task KillAndGoOn(RunningVillage village, string what, params ServerProcess[] victims)
    {
        await Task.WhenAll(victims.Select(victim => victim.Kill()));
        var stall = await village.GoesOn();
        output.WriteLine($"Stall after killing {what}: {stall.TotalSeconds:F1} s");
        Assert.InRange(stall, TimeSpan.Zero, Promised);
    }
}
