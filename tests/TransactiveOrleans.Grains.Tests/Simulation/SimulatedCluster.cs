using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Orleans.Configuration;
using Orleans.TestingHost;
using TransactiveOrleans.Grains.Silos;

namespace TransactiveOrleans.Grains.Tests.Simulation;

/// <summary>Real silos in one process, on a simulated clock. It serves one seed after another, since a silo is dear to start.</summary>
internal sealed class SimulatedCluster : IAsyncDisposable
{
    private const int Usual = 3;

    /// <summary>With one silo the engine rightly expects no message to be lost.</summary>
    private const int Fewest = 2;

    private readonly Lock _lock = new();
    private readonly InProcessTestCluster _cluster;
    private SimulatedSilo[] _silos = [];
    private SimulatedSilo _starting;

    /// <summary>Silos come and go one at a time.</summary>
    private Task _changes = Task.CompletedTask;

    public SimulatedCluster(SimulatedClock clock, Sabotage sabotage)
    {
        Clock = clock;
        Store = new SimulatedStore(checksRevisions: sabotage != Sabotage.NoRevisionCheck);
        var restamper = sabotage == Sabotage.NoStaleCheck ? new Restamper() : null;
        var builder = new InProcessTestClusterBuilder(0);
        builder.Options.ConfigureFileLogging = false;
        builder.Options.InitializeClientOnDeploy = false;
        builder.ConfigureSilo((_, silo) => Configure(silo, _starting, restamper));
        _cluster = builder.Build();
    }

    public SimulatedClock Clock { get; }

    public SimulatedStore Store { get; }

    /// <summary>Those of the seed under way; null between seeds.</summary>
    public Injector Faults { get; set; }

    public bool IsChanging => !_changes.IsCompleted;

    /// <summary>One of the silos that are up and not about to go.</summary>
    public SimulatedSilo Silo(int choice)
    {
        var silos = _silos;
        return silos[choice % silos.Length];
    }

    /// <summary>Goes back to the usual number of silos.</summary>
    public async Task Reset()
    {
        await _changes;
        while (_silos.Length != Usual)
        {
            _ = _silos.Length < Usual ? Add() : Remove(choice: 0, politely: false);
            await _changes;
        }

        while (!_silos.All(silo => silo.Get<SiloWatch>().Active.Length == Usual))
        {
            await Clock.Delay(0.1);
        }
    }

    public bool Add()
    {
        lock (_lock)
        {
            Queue(async () =>
            {
                var silo = _starting = new SimulatedSilo();
                silo.Handle = await _cluster.StartAdditionalSiloAsync();
                lock (_lock)
                {
                    _silos = [.. _silos, silo];
                }
            });
            return true;
        }
    }

    /// <summary>Returns false if too few would be left.</summary>
    public bool Remove(int choice, bool politely)
    {
        lock (_lock)
        {
            if (_silos.Length <= Fewest)
            {
                return false;
            }

            var silo = Silo(choice);
            _silos = [.. _silos.Except([silo])];
            if (!politely)
            {
                silo.Cut();
            }

            Queue(() => Stop(silo, politely));
            return true;
        }
    }

    public async ValueTask DisposeAsync()
    {
        await _changes.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        Array.ForEach(_silos, silo => silo.Cut());
        await Task.WhenAll(_silos.Select(silo => Stop(silo, politely: false)));
        await _cluster.DisposeAsync();
    }

    private void Queue(Func<Task> change)
    {
        var before = _changes;
        using var _ = ExecutionContext.SuppressFlow();
        _changes = Task.Run(async () =>
        {
            await before;
            await change();
        });
    }

    private async Task Stop(SimulatedSilo silo, bool politely)
    {
        await silo.Handle.StopSiloAsync(politely);
        silo.Cut();
        silo.Bury();

        // Disposing of a silo waits for its calls under way, which a crash does not.
        _cluster.KillSiloAsync(silo.Handle).Ignore();
    }

    private void Configure(ISiloBuilder builder, SimulatedSilo silo, Restamper restamper)
    {
        builder.Services.AddSingleton<TimeProvider>(Clock);
        builder.Services.UseTimeProviderForBackgroundAreas(TimeProvider.System);
        builder.Services.AddKeyedSingleton<TimeProvider>(TimeProviderNames.Messaging, Clock);
        builder.AddMarkets(new StoreConnection(this, silo));
        builder.ConfigureLogging(logging => logging.AddProvider(new StoryLog(this)));
        builder.Configure<SiloMessagingOptions>(messaging =>
            messaging.WaitForMessageToBeQueuedForOutboundTime = TimeSpan.FromMilliseconds(20));

        var calls = new CallFaults(this, silo);
        builder.Services.AddSingleton<IOutgoingGrainCallFilter>(calls).AddSingleton<IIncomingGrainCallFilter>(calls);
        if (restamper is not null)
        {
            builder.Services.AddSingleton<IIncomingGrainCallFilter>(restamper);
        }
    }
}
