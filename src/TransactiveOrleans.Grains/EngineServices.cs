using TransactiveOrleans.Grains.Records;
using TransactiveOrleans.Grains.Recovery;
using TransactiveOrleans.Grains.Silos;

namespace TransactiveOrleans.Grains;

/// <summary>What a silo offers the network grains on it.</summary>
internal sealed record EngineServices(
    Archive Archive,
    SiloMarkets Markets,
    SiloServices Silos,
    SiloWatch Watch,
    SeenMarkets Seen,
    Stalls Stalls,
    EngineOptions Options,
    RoundMetrics Metrics,
    TimeProvider Time);
