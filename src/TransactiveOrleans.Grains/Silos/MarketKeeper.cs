using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using TransactiveOrleans.Contracts;
using TransactiveOrleans.Grains.Networks;
using TransactiveOrleans.Grains.Records;
using TransactiveOrleans.Grains.Recovery;
using TransactiveOrleans.Storage;

namespace TransactiveOrleans.Grains.Silos;

/// <summary>
/// Reads every market's head once a second. It wakes the network grain of each that is running, so that it goes on after a
/// restart or a lost silo with no visitor, and of each that has gone back in time.
/// </summary>
internal sealed partial class MarketKeeper(EngineServices services, IGrainFactory grains, ILogger<MarketKeeper> logger)
    : BackgroundService
{
    private HashSet<long> _missing = [];

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(TimeSpan.FromSeconds(1), services.Time);
        do
        {
            try
            {
                await Look();
            }
            catch (MarketUnavailableException)
            {
                // The markets report the database's absence themselves; the next tick looks again.
            }
        }
        while (await timer.WaitForNextTickAsync(stoppingToken));
    }

    [LoggerMessage(LogLevel.Warning, "Market {Name} is no longer in the database, and no deletion was seen. The database may have gone back in time.")]
    private static partial void LogVanished(ILogger logger, string name);

    private async Task Look()
    {
        // Taken first, so that all of it was stored before the heads are read.
        var seen = services.Seen.All;
        var heads = await services.Archive.Use(store => store.List());
        foreach (var head in heads)
        {
            if (seen.GetValueOrDefault(head.Instance) is { } known && head.Revision < known.State.Revision)
            {
                Network(head.Name).Reopen(known).Ignore();
            }
            else if (head.Running)
            {
                KeepRunning(head).Ignore();
            }
        }

        DropVanished([.. seen.Values.ExceptBy(heads.Select(head => head.Instance), market => market.State.Instance)]);
        foreach (var head in heads)
        {
            try
            {
                await Note(head, seen.GetValueOrDefault(head.Instance));
            }
            catch (Exception error) when (error is not MarketUnavailableException)
            {
                // A damaged market tells those who open it, and must not stop the silo.
            }
        }
    }

    private INetworkGrain Network(string name) => grains.GetGrain<INetworkGrain>(name);

    private async Task KeepRunning(MarketHead head) =>
        services.Stalls.NotePlan(head.Instance, await Network(head.Name).KeepRunning(head.Revision));

    /// <summary>
    /// Every silo keeps the latest changes, so that they can be named if they are lost together with the silo that made them.
    /// </summary>
    private async Task Note(MarketHead head, SeenMarket? known)
    {
        var logKnown = known is { Log: [.., var last] } ? Math.Min(last.Number + 1, known.State.LogLength) : 0;
        if (head.Revision <= known?.State.Revision && logKnown == known.State.LogLength)
        {
            return;
        }

        var record = services.Archive.Decode<MarketRecord>(head.Data);
        var from = known?.State.LastLoss == record.State.LastLoss ? logKnown : 0;
        var fresh = new EntryRange(head.Instance, RecordKind.Log, from, record.State.LogLength)
        {
            Descending = true,
            Limit = SeenMarket.MostEntries,
        };
        var entries = fresh.From < fresh.Until ? await services.Archive.Read<LogEntry>(fresh) : [];
        services.Seen.Note(record, entries.Reverse());
    }

    /// <summary>Waits one tick, since word of a deletion may be on its way.</summary>
    private void DropVanished(SeenMarket[] missing)
    {
        foreach (var market in missing.Where(market => !market.IsDeleted && _missing.Contains(market.State.Instance)))
        {
            LogVanished(logger, market.State.Name);
            services.Seen.Forget(market.State.Instance);
            services.Markets.Remove(market.State.Instance)?.Close().Ignore();
            Network(market.State.Name).Reopen(seen: null).Ignore();
        }

        _missing = [.. missing.Select(market => market.State.Instance)];
    }
}
