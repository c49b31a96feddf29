using Microsoft.Extensions.Hosting;
using TransactiveOrleans.Contracts;
using TransactiveOrleans.Grains.Networks;
using TransactiveOrleans.Grains.Records;

namespace TransactiveOrleans.Grains.Silos;

/// <summary>Wakes the network grain of every running market, so that a market goes on after a restart or a lost silo with no visitor.</summary>
internal sealed class MarketKeeper(Archive archive, IGrainFactory grains, TimeProvider time) : BackgroundService
{
    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(TimeSpan.FromSeconds(1), time);
        do
        {
            try
            {
                foreach (var head in (await archive.Use(store => store.List())).Where(head => head.Running))
                {
                    grains.GetGrain<INetworkGrain>(head.Name).KeepRunning(head.Revision).Ignore();
                }
            }
            catch (MarketUnavailableException)
            {
                // The markets report the database's absence themselves; the next tick looks again.
            }
        }
        while (await timer.WaitForNextTickAsync(stoppingToken));
    }
}
