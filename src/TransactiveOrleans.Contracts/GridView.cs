using TransactiveOrleans.Core.Grids;

namespace TransactiveOrleans.Contracts;

/// <summary>A market's buses and lines as they stand before the next round.</summary>
/// <param name="AgentCounts">How many agents are at each of <paramref name="Buses"/>.</param>
[GenerateSerializer, Immutable, Alias("transactive.grid-view")]
public sealed record GridView([property: Id(0)] Bus[] Buses, [property: Id(1)] Line[] Lines, [property: Id(2)] int[] AgentCounts);
