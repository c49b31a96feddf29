using Orleans.Core.Internal;
using TransactiveOrleans.Grains.Networks;
using TransactiveOrleans.Grains.Records;

namespace TransactiveOrleans.Grains.Tests.Simulation;

/// <summary>
/// A second live copy of a market's network grain, as Orleans may make while silos come and go. It has a key of its own, which
/// the store takes for the market's name. So it writes to the same market and calls the same agents.
/// </summary>
internal sealed class SecondNetworkGrain(SimulatedCluster cluster, string market)
{
    private const string Suffix = "/second";

    private int _lives;
    private volatile StepOrder _lastOrder;
    private int _calls;

    private INetworkGrain Grain => cluster.Silo(0).Get<IGrainFactory>().GetGrain<INetworkGrain>(market + Suffix);

    private bool IsAlive => _lives > 0;

    public static string MarketOf(string key) => key.Replace(Suffix, "", StringComparison.Ordinal);

    /// <summary>It winds its own clock, and takes up the order to step that is under way, as if that had been sent again.</summary>
    public void Wake()
    {
        Interlocked.Increment(ref _lives);
        Task.Run(() => _lastOrder is { } order ? Grain.Step(order) : Grain.KeepRunning(storedRevision: 0)).Ignore();
    }

    /// <summary>While it lives it gets every other call of the operator's. Null for a call that goes its usual way.</summary>
    public GrainReference Divert(IOutgoingGrainCallContext call)
    {
        if (call.TargetId.Key.ToString() != market)
        {
            return null;
        }

        _lastOrder = call.MethodName == nameof(INetworkGrain.Step) ? (StepOrder)call.Request.GetArgument(0) : _lastOrder;
        return IsAlive && Interlocked.Increment(ref _calls) % 2 == 0 ? (GrainReference)Grain : null;
    }

    /// <summary>Whether a call that was late would bring it back to life.</summary>
    public bool Outlived(IGrainCallContext call) => !IsAlive && call.TargetId.Key.ToString() == market + Suffix;

    /// <summary>Ends it, as Orleans does once it finds two.</summary>
    public async Task Retire()
    {
        if (Interlocked.Decrement(ref _lives) == 0)
        {
            await Grain.AsReference<IGrainManagementExtension>().DeactivateOnIdle();
        }
    }
}
