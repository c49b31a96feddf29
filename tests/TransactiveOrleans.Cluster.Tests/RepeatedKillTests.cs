using System.Globalization;
using TransactiveOrleans.Cluster.Tests.Rig;
using TransactiveOrleans.Contracts;
using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Testing;

namespace TransactiveOrleans.Cluster.Tests;

[Long]
public sealed class RepeatedKillTests(PostgresServer postgres, ITestOutputHelper output)
{
    private const int Seed = 11;
    private const int Blows = 8;

    [Fact]
    public async Task Every_round_equals_the_unbroken_runs_while_silos_are_killed_and_agents_and_silos_join_and_leave()
    {
        await using var cluster = await LocalCluster.Start(await postgres.NewDatabase(), silos: 3);
        var village = await RunningVillage.Start(cluster, Seed);
        using var done = new CancellationTokenSource();
        var operating = Operate(village.Market, done.Token);
        var random = new Random(Seed);

        for (var blow = 0; blow < Blows && !operating.IsCompleted; blow++)
        {
            var victim = blow % 2 == 0 ? await cluster.HostOf(RunningVillage.Name) : cluster.Silos[random.Next(cluster.Silos.Length)];

            // The replacement is somewhere in the course of joining when the blow falls.
            var joining = cluster.Add();
            await Task.Delay(random.Next(3_000));
            await (blow % 4 == 3 ? victim.Stop() : victim.Kill());
            output.WriteLine($"Stall after blow {blow}: {(await village.GoesOn()).TotalSeconds:F1} s");
            await joining;
        }

        await done.CancelAsync();
        var guests = await operating;
        var present = await Persistence.Retry(() => village.Market.FindAgents(new AgentQuery { Search = "guest" }));
        Assert.Equal(guests.Order(), present.Rows.Select(row => row.Id).Order());
        await UnbrokenRun.AssertEquals(
            village.Market,
            village.Scenario,
            (market, change) =>
                change.Action == LogAction.Removed
                    ? market.RemoveAgent(change.Agent!)
                    : market.PutAgent(Guest(change.Agent!), null));
    }

    private static Agent Guest(string id)
    {
        var number = int.Parse(id["guest".Length..], CultureInfo.InvariantCulture);

        // No deferrable load, which is rightly refused if it comes too late in its window.
        return Village.Agent(id, number % 4, new Random(number));
    }

    private static async Task<bool> Remove(IMarketGrain market, string id)
    {
        try
        {
            await market.RemoveAgent(id);
            return true;
        }
        catch (NotFoundException)
        {
            return false;
        }
    }

    /// <summary>Adds and removes agents as an operator would. Returns those that were added and not removed.</summary>
    private static async Task<Queue<string>> Operate(IMarketGrain market, CancellationToken done)
    {
        var guests = new Queue<string>();
        for (var number = 0; !done.IsCancellationRequested; number++)
        {
            var id = $"guest{number}";
            await Persistence.Retry(() => market.PutAgent(Guest(id), null));
            guests.Enqueue(id);
            if (guests.Count > 10)
            {
                // Only a try whose answer was lost can have removed it already; otherwise an acknowledged agent has gone missing.
                var leaving = guests.Dequeue();
                var tries = 0;
                var removed = await Persistence.Retry(() =>
                {
                    tries++;
                    return Remove(market, leaving);
                });
                Assert.True(removed || tries > 1, $"{leaving} was lost.");
            }

            await Task.Delay(300, CancellationToken.None);
        }

        return guests;
    }
}
