using TransactiveOrleans.Contracts;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Core.Results;
using TransactiveOrleans.Grains;
using TransactiveOrleans.Grains.Agents;
using TransactiveOrleans.Storage;
using TransactiveOrleans.Storage.Sqlite;

namespace TransactiveOrleans.Benchmarks;

/// <summary>One market on a silo of its own, in memory or on SQLite.</summary>
internal sealed class Bench(PrivateSilo silo, SqliteMarketStore? database) : IAsyncDisposable
{
    private IAgentGrain? _root;

    public IGrainFactory Grains => silo.Grains;

    public IMarketGrain Market { get; } = silo.Grains.GetGrain<IMarketGrain>("bench");

    public RoundSummary Last { get; private set; } = new();

    /// <summary>Keeps the last sixteen rounds of any market, so that every timed round also lets go of an old one.</summary>
    private static EngineOptions Retention => new() { KeepRounds = 16, KeepAgents = Limits.Agents };

    public static async Task<Bench> InMemory() => new(await PrivateSilo.Start(new MemoryMarketStore(), Retention), null);

    public static async Task<Bench> OnSqlite()
    {
        // Beside the build and not in the temporary folder, which may be in memory.
        var database = SqliteMarketStore.Open(Path.Combine(AppContext.BaseDirectory, $"data-{Guid.NewGuid():N}"));
        return new Bench(await PrivateSilo.Start(database, Retention), database);
    }

    /// <summary>Creates the market and clears its first round.</summary>
    public Task<double> SetUp(Scenario scenario) => Timing.Milliseconds(async () =>
    {
        await Market.Create(scenario);
        Last = await Market.Step(1);
    });

    public Task<double> Round() => Timing.Milliseconds(async () => Last = await Market.Step(1));

    public async Task<double> EmptySweep(Scenario scenario)
    {
        if (_root is null)
        {
            var slot = Array.FindIndex(scenario.Agents, agent => agent.Id == Last.LargestIslands[0].Centre);
            _root = Grains.GetGrain<IAgentGrain>(new AgentKey((await Market.GetState()).Instance, slot).ToString());
        }

        return await Timing.Milliseconds(async () =>
            Timing.Require(await _root.Count() == Last.AgentCount, "The empty sweep missed some agents."));
    }

    public async ValueTask DisposeAsync()
    {
        await Market.Delete();
        await silo.DisposeAsync();
        if (database is not null)
        {
            await database.DisposeAsync();
            Directory.Delete(Path.GetDirectoryName(database.Path)!, recursive: true);
        }
    }
}
