using System.Diagnostics;
using Microsoft.Extensions.Logging;
using Orleans.Runtime.Services;
using Orleans.Services;
using TransactiveOrleans.Contracts;
using TransactiveOrleans.Grains.Agents;
using TransactiveOrleans.Grains.Records;
using TransactiveOrleans.Grains.Recovery;
using TransactiveOrleans.Grains.Traces;

namespace TransactiveOrleans.Grains.Silos;

/// <summary>A network grain's way to one silo's <see cref="SiloMarket"/>.</summary>
[Alias("transactive.silo-service")]
internal interface ISiloService : IGrainService
{
    [Alias("open")]
    Task Open(long instance, long session, SessionSettings? settings, Homes homes);

    [Alias("collect")]
    Task<Collected> Collect(long instance, Stamp stamp);

    /// <summary>Whether any of the market's agents here has taken a message or left since this was last asked.</summary>
    [Alias("stirred")]
    Task<bool> HasMadeProgress(long instance);

    [Alias("seen")]
    Task<SeenMarket?> Seen(long instance);

    /// <summary>Lets go of a market that has been deleted.</summary>
    [Alias("close")]
    Task Close(MarketRecord last);

    /// <summary>The cluster as far as this silo alone makes it up.</summary>
    [Alias("report")]
    Task<ClusterView> Report();
}

/// <summary>What a silo hands in at the end of a round.</summary>
/// <param name="HasStrays">Whether agents are there whose home is elsewhere.</param>
/// <param name="Plan">The readings of each round of a new plan, if its agents have posted one.</param>
[GenerateSerializer, Immutable, Alias("transactive.collected")]
internal sealed record Collected([property: Id(0)] byte[] Readings, [property: Id(1)] bool HasStrays, [property: Id(2)] byte[][] Plan)
{
    /// <summary>Null unless the round is traced.</summary>
    [Id(3)]
    public TracedCall[]? Calls { get; init; }
}

internal sealed class SiloService(
    GrainId id, Silo silo, ILoggerFactory loggers, ILocalSiloDetails details, SiloMarkets markets, SeenMarkets seen, AddressBook addresses)
    : GrainService(id, silo, loggers), ISiloService
{
    public Task Open(long instance, long session, SessionSettings? settings, Homes homes) =>
        Task.Run(() => markets.Of(instance).Open(session, settings, homes, details.SiloAddress));

    public Task<Collected> Collect(long instance, Stamp stamp) =>
        Task.FromResult(markets.Of(instance).Collect(stamp, details.SiloAddress));

    public Task<bool> HasMadeProgress(long instance) => Task.FromResult(markets.Find(instance)?.HasMadeProgress() == true);

    public Task<SeenMarket?> Seen(long instance) => Task.FromResult(seen.Find(instance));

    public Task Close(MarketRecord last) => Task.Run(async () =>
    {
        var instance = last.State.Instance;
        seen.NoteDeletion(last);
        await (markets.Remove(instance)?.Close() ?? Task.CompletedTask);
        addresses.Forget(instance);
    });

    public Task<ClusterView> Report() => Task.Run(() =>
    {
        var counts = markets.All.Select(market => market.Census()).ToList();
        using var process = Process.GetCurrentProcess();
        var view = new SiloView
        {
            Address = details.SiloAddress.Endpoint.ToString(),
            Status = "active",
            Agents = counts.Sum(count => count.Agents),
            Markets = [.. markets.Hosted.Keys.Order(StringComparer.Ordinal)],
            MemoryBytes = process.WorkingSet64,
            Started = process.StartTime.ToUniversalTime(),
        };
        return new ClusterView([view], counts.Sum(count => count.TreeLinks), counts.Sum(count => count.CrossingLinks));
    });
}

internal sealed class SiloServices(IServiceProvider services) : GrainServiceClient<ISiloService>(services)
{
    public ISiloService On(SiloAddress silo) => GetGrainService(silo);
}
