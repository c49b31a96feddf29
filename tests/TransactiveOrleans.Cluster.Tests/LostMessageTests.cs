using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using TransactiveOrleans.Cluster.Tests.Rig;
using TransactiveOrleans.Contracts;
using TransactiveOrleans.Grains;
using TransactiveOrleans.Host.Clustering;
using TransactiveOrleans.Testing;

namespace TransactiveOrleans.Cluster.Tests;

/// <summary>Two silos in this process, since a message can't be lost on cue from outside.</summary>
[Long]
public sealed class LostMessageTests(PostgresServer postgres)
{
    [Fact]
    public async Task A_round_whose_message_is_lost_between_live_silos_is_run_again()
    {
        var settings = new ClusterSettings { Postgres = await postgres.NewDatabase() };
        var loss = new LoseOneReply();
        await using var firstNode = await ClusterNode.Open(settings);
        using var first = await Start(firstNode, loss);
        await using var secondNode = await ClusterNode.Open(settings);
        using var second = await Start(secondNode, loss);
        var scenario = Village.Create(seed: 14, homes: 4, rounds: 100);
        var market = second.Services.GetRequiredService<IGrainFactory>().GetGrain<IMarketGrain>("village");
        await market.Create(scenario);
        await market.Step(3);

        loss.Arm();
        await market.Step(3).WaitAsync(TransactiveProgram.Patience);

        Assert.False(loss.IsArmed);
        Assert.Equal(6, (await market.GetState()).NextRound);
        await UnbrokenRun.AssertEquals(market, scenario);
        await Task.WhenAll(first.StopAsync(), second.StopAsync());
    }

    private static async Task<IHost> Start(ClusterNode node, IOutgoingGrainCallFilter filter)
    {
        var builder = Microsoft.Extensions.Hosting.Host.CreateEmptyApplicationBuilder(null);
        node.Configure(builder, new EngineOptions());
        builder.Services.AddSingleton(filter);
        var host = builder.Build();
        await host.StartAsync();
        return host;
    }

    private sealed class LoseOneReply : IOutgoingGrainCallFilter
    {
        private bool _armed;

        public bool IsArmed => _armed;

        public void Arm() => _armed = true;

        public async Task Invoke(IOutgoingGrainCallContext context)
        {
            await context.Invoke();
            if (context.MethodName == "Dispatch" && Interlocked.Exchange(ref _armed, false))
            {
                await Task.Delay(Timeout.Infinite);
            }
        }
    }
}
