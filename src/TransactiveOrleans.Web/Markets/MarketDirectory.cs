using TransactiveOrleans.Contracts;
using TransactiveOrleans.Core.Markets;

namespace TransactiveOrleans.Web.Markets;

/// <summary>Where the console and the API find markets. It works alike in a silo and in a client.</summary>
internal sealed class MarketDirectory(IGrainFactory grains, GrainCalls calls)
{
    private IClusterGrain Cluster => grains.GetGrain<IClusterGrain>(0);

    /// <summary>Refuses a name that no market may have. The problem's field is "name".</summary>
    public static void CheckName(string name)
    {
        if (MarketName.Fault(name) is { } fault)
        {
            throw new InvalidInputException(new Problem("Market name", fault, "name"));
        }
    }

    /// <summary>A handle costs nothing to make, and says nothing of whether the market exists.</summary>
    public MarketHandle Open(string name) => new(name, grains, calls);

    /// <summary>Creates a paused market.</summary>
    /// <exception cref="MarketExistsException">The name is taken.</exception>
    public Task<MarketState> Create(string name, Scenario scenario)
    {
        CheckName(name);
        return calls.Change(() => grains.GetGrain<IMarketGrain>(name).Create(scenario));
    }

    public Task<MarketState[]> List() => calls.Read(() => Cluster.ListMarkets(), GrainCalls.Brief);

    public Task<ClusterView> GetCluster() => calls.Read(() => Cluster.GetCluster(), GrainCalls.Brief);

    /// <summary>Why markets can't be served just now, or null if they can.</summary>
    public async Task<string?> FindTrouble(TimeSpan deadline)
    {
        try
        {
            return await calls.Read(() => Cluster.CheckStorage(), deadline);
        }
        catch (MarketUnavailableException error)
        {
            return error.Message;
        }
    }
}
