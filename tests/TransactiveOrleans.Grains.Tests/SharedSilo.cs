using TransactiveOrleans.Contracts;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Core.Results;
using TransactiveOrleans.Grains.Tests;
using TransactiveOrleans.Storage;

[assembly: AssemblyFixture(typeof(SharedSilo))]

namespace TransactiveOrleans.Grains.Tests;

/// <summary>One silo for all the tests that need nothing special of it.</summary>
public sealed class SharedSilo : IAsyncLifetime
{
    private PrivateSilo _silo;
    private int _markets;

    public IGrainFactory Grains => _silo.Grains;

    public async ValueTask InitializeAsync() => _silo = await PrivateSilo.Start(new MemoryMarketStore());

    public ValueTask DisposeAsync() => _silo.DisposeAsync();

    public Task<IMarketGrain> Create(Scenario scenario) => Grains.Create(scenario, $"market-{Interlocked.Increment(ref _markets)}");

    /// <summary>Clears all of a scenario's rounds.</summary>
    public async Task<RoundResult[]> Run(Scenario scenario)
    {
        var market = await Create(scenario);
        var rounds = await market.Clear(scenario.Settings.Rounds);
        await market.Delete();
        return rounds;
    }
}
