using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Grains;
using TransactiveOrleans.Storage;
using TransactiveOrleans.Web.Comparisons;
using TransactiveOrleans.Web.Markets;

namespace TransactiveOrleans.Host.Running;

/// <summary>Runs scenarios on a silo of this process's own, each as far as the shortest goes, and compares them.</summary>
internal static class LocalComparison
{
    public static async Task<Comparison> Run((string Name, Scenario Scenario)[] inputs, CancellationToken cancellation)
    {
        Comparison.CheckUnits([.. inputs.Select(input => (input.Name, input.Scenario.Settings))]);
        var rounds = inputs.Min(input => input.Scenario.Settings.Rounds);

        // The silo holds nothing outside the process, which ends with the command.
        var silo = await PrivateSilo.Start(new MemoryMarketStore(), new EngineOptions { KeepRounds = rounds, KeepAgents = 1 });
        using var calls = new GrainCalls(TimeProvider.System);
        var markets = new MarketDirectory(silo.Grains, calls);
        string[] names = [.. inputs.Select((_, place) => $"market-{place + 1}")];
        foreach (var (name, input) in names.Zip(inputs))
        {
            await markets.Create(name, input.Scenario);
            await Clear(markets.Open(name), rounds, cancellation);
        }

        var read = await ComparedMarket.ReadWithSavings(markets, names, cancellation);
        return Comparison.Of([.. read.Zip(inputs, (market, input) => market with { Name = input.Name })]);
    }

    /// <summary>The saving follows round by round, because the silo keeps few set points.</summary>
    private static async Task Clear(MarketHandle market, int rounds, CancellationToken cancellation)
    {
        for (var cleared = 1; cleared <= rounds; cleared++)
        {
            cancellation.ThrowIfCancellationRequested();
            await market.Step(1, cancellation);
            await market.GetTotalSaving(cleared);
        }
    }
}
