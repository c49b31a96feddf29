using TransactiveOrleans.Core.Markets;

namespace TransactiveOrleans.Grains.Silos;

/// <summary>What every agent of a market may know for the length of a session.</summary>
[GenerateSerializer, Immutable, Alias("transactive.terms")]
internal sealed record SessionSettings(
    [property: Id(0)] string Name,
    [property: Id(1)] long Session,
    [property: Id(2)] MarketSettings Settings,
    [property: Id(3)] Profiles Profiles);
