using TransactiveOrleans.Cluster.Tests.Rig;
using TransactiveOrleans.Formats.Synthetic;
using TransactiveOrleans.Testing;

namespace TransactiveOrleans.Cluster.Tests;

/// <summary>Gives the figures in docs/operations.md. It runs only when asked for.</summary>
public sealed class StallMeasurement(PostgresServer postgres, ITestOutputHelper output)
{
    private const int Repeats = 3;

    [Theory(Explicit = true)]
    [InlineData(100, 1)]
    [InlineData(10_000, 1)]
    [InlineData(100, 24)]
    public async Task Time_from_a_signal_to_the_third_round_after_it(int agents, int horizon)
    {
        await using var cluster = await LocalCluster.Start(await postgres.NewDatabase(), silos: 3);
        var scenario = SyntheticMarket.Generate(agents, seed: 1);
        await cluster.Market("measured").Create(scenario with { Settings = scenario.Settings with { Horizon = horizon } });
        await cluster.Market("measured").Start(TimeSpan.FromMilliseconds(100));

        foreach (var signal in new[] { "KILL", "STOP", "TERM" })
        {
            var stalls = new List<string>();
            while (stalls.Count < Repeats)
            {
                await cluster.ViewWhen(view => view.Silos.Count(silo => silo.Agents > agents / 4) == 3, "the market is spread");
                await cluster.RoundsGoOn("measured");
                var victim = await cluster.HostOf("measured");
                await victim.Process.Signal(signal);

                // A silo that is asked to stop clears rounds until it has left.
                var leaving = signal == "TERM"
                    ? await Wait.Until(async () => (await cluster.Members()).Length == 2, "it has left")
                    : TimeSpan.Zero;
                stalls.Add($"{(leaving + await cluster.RoundsGoOn("measured")).TotalSeconds:F1}");
                await victim.Kill();
                await cluster.Add();
            }

            output.WriteLine($"STALL {agents} agents, horizon {horizon}, SIG{signal}: {string.Join(", ", stalls)} s");
        }

        Assert.Equal(3, (await cluster.Members()).Length);
    }
}
