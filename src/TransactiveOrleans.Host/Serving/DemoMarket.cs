using TransactiveOrleans.Contracts;
using TransactiveOrleans.Formats.Scenarios;
using TransactiveOrleans.Host.Clustering;
using TransactiveOrleans.Storage;
using TransactiveOrleans.Web.Markets;

namespace TransactiveOrleans.Host.Serving;

/// <summary>Gives a new database a running market, before the first visitor is let in.</summary>
internal sealed partial class DemoMarket(ClusterNode node, bool wanted, MarketDirectory markets, ILogger<DemoMarket> logger)
    : IHostedService
{
    private const string Name = "demo";
    private const string Example = "community";
    private const int Attempts = 5;

    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan AskAgainAfter = TimeSpan.FromSeconds(10);

    public async Task StartAsync(CancellationToken cancellationToken)
    {
        try
        {
            // Claimed even if it is not wanted, or a demo would turn up in a database in use when the option was once left out.
            if (await node.ClaimFirstStart() && wanted)
            {
                await Retried(Create);

                // A call that is lost while other silos join would otherwise hold up this one's start.
                await Retried(() => markets.Open(Name).Start(Interval).WaitAsync(AskAgainAfter));
            }
        }
        catch (Exception error) when (error is StorageUnavailableException or MarketUnavailableException or TimeoutException)
        {
            LogNoDemo(error.Message);
        }
    }

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    // Other silos may be joining at this moment.
    private static async Task Retried(Func<Task> change)
    {
        for (var attempt = 1; ; attempt++)
        {
            try
            {
                await change();
                return;
            }
            catch (Exception error) when (error is MarketUnavailableException or TimeoutException && attempt < Attempts)
            {
                await Task.Delay(Interval);
            }
        }
    }

    private async Task Create()
    {
        try
        {
            // It opens in the morning, with the day's plan ahead and a cable about to fill.
            await markets.Create(Name, ScenarioSources.Example(Example, new InputOptions()).Scenario);
        }
        catch (MarketExistsException)
        {
            // An attempt that seemed lost was carried out.
        }
    }

    [LoggerMessage(LogLevel.Warning, "The demo market was not made. {Reason}")]
    private partial void LogNoDemo(string reason);
}
