namespace TransactiveOrleans.Benchmarks;

/// <summary>A grain with no state and no work, eight children to a parent.</summary>
[Alias("benchmark.empty")]
internal interface IEmptyGrain : IGrainWithIntegerKey
{
    /// <summary>Wakes its subtree of the first <paramref name="grains"/> keys, and counts it.</summary>
    [Alias("wake")]
    Task<int> Wake(int grains);
}

internal sealed class EmptyGrain : Grain, IEmptyGrain
{
    public async Task<int> Wake(int grains)
    {
        var first = (8 * (int)this.GetPrimaryKeyLong()) + 1;
        var children = Enumerable.Range(first, Math.Clamp(grains - first, 0, 8));
        return 1 + (await Task.WhenAll(children.Select(child => GrainFactory.GetGrain<IEmptyGrain>(child).Wake(grains)))).Sum();
    }
}
