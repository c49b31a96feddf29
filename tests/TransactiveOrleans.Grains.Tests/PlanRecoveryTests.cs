using Microsoft.Extensions.DependencyInjection;
using Orleans.TestingHost;
using TransactiveOrleans.Contracts;
using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Core.Plans;
using TransactiveOrleans.Grains.Agents;
using TransactiveOrleans.Storage;

namespace TransactiveOrleans.Grains.Tests;

/// <summary>Whatever happens to silos and writes, a market with plans and lines has the bits of an unbroken run on one silo.</summary>
public sealed class PlanRecoveryTests(SharedSilo shared)
{
    private const int Rounds = 12;

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Whichever_writes_fail_before_or_after_they_are_stored(bool withLines)
    {
        var store = new FaultyStore();
        await using var silo = await PrivateSilo.Start(store);
        var market = await silo.Grains.Create(Scenario(withLines));
        var (random, failures) = (new Random(5), 0);
        store.BeforeWrite = store.AfterWrite = _ =>
            random.Next(8) == 0 && ++failures > 0 ? throw new IOException("Cut off.") : Task.CompletedTask;
        await market.Step(Rounds);

        Assert.True(failures > 2);
        await AssertUnbroken(market, withLines);
    }

    [Fact]
    public async Task The_plan_in_force_is_followed_on_after_a_restart()
    {
        var store = new MemoryMarketStore();
        await using (var first = await PrivateSilo.Start(store))
        {
            await (await first.Grains.Create(Scenario(withLines: true))).Step(2);
        }

        await using var second = await PrivateSilo.Start(store);
        var market = second.Grains.GetGrain<IMarketGrain>("market");
        var next = await market.Step(1);
        await market.Step(Rounds - 3);

        Assert.Equal((0, 0), (next.PlannedIn, next.Iterations));
        await AssertUnbroken(market, withLines: true);
    }

    [Fact]
    public async Task On_three_silos_and_through_the_death_of_one_in_the_middle_of_a_plan()
    {
        var store = new MemoryMarketStore();
        var (inTheMiddle, killed) = (new TaskCompletionSource(), new TaskCompletionSource());
        var builder = new InProcessTestClusterBuilder(3);
        builder.Options.ConfigureFileLogging = false;
        builder.ConfigureSilo((_, silo) => silo.AddMarkets(store).AddIncomingGrainCallFilter(async call =>
        {
            if (call.Request.GetArgumentCount() > 0 && call.Request.GetArgument(0) is PlanSweep { Stamp.Round: 4, Query: PredictQuery })
            {
                inTheMiddle.TrySetResult();
                await killed.Task;
            }

            await call.Invoke();
        }));
        await using var cluster = builder.Build();
        await cluster.DeployAsync();
        await cluster.WaitForLivenessToStabilizeAsync();

        var grains = cluster.Silos[0].ServiceProvider.GetRequiredService<IGrainFactory>();
        var market = await grains.Create(Scenario(withLines: true));
        var stepping = market.Step(Rounds);
        await inTheMiddle.Task.WaitAsync(TimeSpan.FromMinutes(1));
        Assert.Equal([10, 10, 10], (await grains.GetGrain<IClusterGrain>(0).GetCluster()).Silos.Select(silo => silo.Agents));
        await cluster.KillSiloAsync(cluster.Silos[2]);
        killed.SetResult();
        await stepping;

        await AssertUnbroken(market, withLines: true);
    }

    /// <summary>With no forecasts, so that each plan is followed for four rounds.</summary>
    private static Scenario Scenario(bool withLines)
    {
        var scenario = new AwkwardMarket(seed: 3, Rounds).Scenario(withLines, agents: 30).Ahead(6, replanEvery: 4);
        return scenario with
        {
            Agents = [.. scenario.Agents.Select(agent => agent.Kind.Fields.Aggregate(agent, Foreseen))],
            Lines = scenario.Lines?.Select(line => line with { Limit = line.Limit is null ? null : 9 }).ToArray(),
            Events = [Given.Set(9, "town", "baseLoad", 7)],
        };

        static Agent Foreseen(Agent agent, Field field) =>
            field.Get(agent).Number is { Forecast: not null } quantity
                ? field.Set(agent, new FieldValue(quantity with { Forecast = null }))
                : agent;
    }

    private async Task AssertUnbroken(IMarketGrain market, bool withLines)
    {
        var unbroken = await shared.Create(Scenario(withLines));
        foreach (var expected in await unbroken.Clear(Rounds))
        {
            var round = await market.GetRound(expected.Summary.Round);
            Assert.Equal(expected.Agents, round.Agents);
            Assert.Equal(expected.Grid?.Buses, round.Grid?.Buses);
            Assert.Equal(expected.Grid?.Lines, round.Grid?.Lines);
            Assert.Equal(
                (expected.Summary.PlannedIn, expected.Summary.Iterations), (round.Summary.PlannedIn, round.Summary.Iterations));
        }

        var (accounts, others) = (await unbroken.GetSettlement(null, null), await market.GetSettlement(null, null));
        Assert.Equal(accounts.Accounts, others.Accounts);
        Assert.Equal(accounts.Congestion, others.Congestion);
        await unbroken.Delete();
    }
}
