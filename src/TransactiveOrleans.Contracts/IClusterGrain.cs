namespace TransactiveOrleans.Contracts;

/// <summary>What spans markets. The key is 0.</summary>
[Alias("transactive.cluster")]
public interface IClusterGrain : IGrainWithIntegerKey
{
    /// <summary>Every market, by name.</summary>
    [Alias("markets")]
    Task<MarketState[]> ListMarkets();

    [Alias("cluster")]
    Task<ClusterView> GetCluster();

    /// <summary>Why storage can't be reached, or null if it can.</summary>
    [Alias("trouble")]
    Task<string?> CheckStorage();
}

/// <param name="Silos">Those that serve, and those that have left lately.</param>
/// <param name="TreeLinks">Links of the trees of all markets whose agents are awake.</param>
/// <param name="CrossingLinks">Those of them whose two agents are on different silos.</param>
[GenerateSerializer, Immutable, Alias("transactive.cluster-view")]
public sealed record ClusterView(
    [property: Id(0)] SiloView[] Silos, [property: Id(1)] long TreeLinks, [property: Id(2)] long CrossingLinks)
{
    public double CrossingShare => TreeLinks == 0 ? 0 : (double)CrossingLinks / TreeLinks;
}

[GenerateSerializer, Immutable, Alias("transactive.silo-view")]
public sealed record SiloView
{
    [Id(0)]
    public required string Address { get; init; }

    /// <summary>"active", "joining", "stopping", "dead", or "unreachable" for an active silo that does not answer.</summary>
    [Id(1)]
    public required string Status { get; init; }

    /// <summary>Agent grains active on it.</summary>
    [Id(2)]
    public int Agents { get; init; }

    /// <summary>The markets whose network grain it hosts.</summary>
    [Id(3)]
    public string[] Markets { get; init; } = [];

    /// <summary>Its process's working set.</summary>
    [Id(4)]
    public long MemoryBytes { get; init; }

    [Id(5)]
    public DateTimeOffset? Started { get; init; }
}
