using TransactiveOrleans.Grains;

namespace TransactiveOrleans.Benchmarks;

/// <summary>A grain with no state and no work.</summary>
[Alias("benchmark.empty")]
internal interface IEmptyGrain : IGrainWithIntegerKey
{
    [Alias("wake")]
    ValueTask<int> Wake();

    /// <summary>Wakes the grains with keys from 1 up, and counts them.</summary>
    [Alias("wake-others")]
    ValueTask<int> WakeOthers(int grains);
}

internal sealed class EmptyGrain : Grain, IEmptyGrain
{
    public ValueTask<int> Wake() => new(1);

    // A window of calls at a time, as the network grain makes them.
    public async ValueTask<int> WakeOthers(int grains) =>
        (await Calls.Each([.. Enumerable.Range(1, grains)], key => GrainFactory.GetGrain<IEmptyGrain>(key).Wake())).Sum();
}
