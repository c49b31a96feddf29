using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Markets;

namespace TransactiveOrleans.Grains.Silos;

/// <summary>What every agent of a market may know for the length of a session.</summary>
[GenerateSerializer, Immutable, Alias("transactive.terms")]
internal sealed record SessionSettings(
    [property: Id(0)] string Name,
    [property: Id(1)] long Session,
    [property: Id(2)] MarketSettings Settings,
    [property: Id(3)] Profiles Profiles)
{
    /// <summary>Each bus's place in the grid. Null in a market without lines, where an island plans as one bus.</summary>
    [Id(4)]
    public Dictionary<string, int>? BusNumbers { get; init; }

    public int BusOf(Agent agent) => BusNumbers?[agent.Bus!] ?? 0;
}
