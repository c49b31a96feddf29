using TransactiveOrleans.Storage;

namespace TransactiveOrleans.Grains.Tests.Simulation;

/// <summary>One silo's way to the store, where the faults of reads and writes strike.</summary>
internal sealed class StoreConnection(SimulatedCluster cluster, SimulatedSilo silo) : IMarketStore
{
    public Task<IReadOnlyList<MarketHead>> List() =>
        silo.CutOff.IsCompleted ? Task.FromResult<IReadOnlyList<MarketHead>>([]) : cluster.Store.Present.List();

    public Task<MarketHead> Find(string name) => Read(store => store.Find(SecondNetworkGrain.MarketOf(name)));

    public Task<IReadOnlyList<Entry>> Read(EntryRange range) => Read(store => store.Read(range));

    public Task<IReadOnlyList<Entry>> ReadSlices(EntryRange range, int[] offsets, int length) =>
        Read(store => store.ReadSlices(range, offsets, length));

    public Task<bool> Create(MarketWrite write) => Task.FromResult(cluster.Store.Create(write));

    public Task Delete(long instance) => cluster.Store.Present.Delete(instance);

    public async Task<bool> Write(MarketWrite write)
    {
        await silo.Live();
        var faults = cluster.Faults;
        var fault = faults?.At(Site.Write, "write");
        switch (fault?.Kind)
        {
            case FaultKind.WriteFails:
                throw Away();
            case FaultKind.WriteStoredButFails:
                cluster.Store.Write(write);
                throw Away();
            case FaultKind.WriteFailsAndIsStoredLate:
                faults.Later(fault, () => Task.FromResult(cluster.Store.Write(write)));
                throw Away();
            case FaultKind.WriteLate:
                await faults.Hold(fault);
                break;
        }

        // A write that has left a silo is stored though that silo dies meanwhile.
        var isStored = cluster.Store.Write(write);
        await silo.Live();
        return isStored;
    }

    private static StorageUnavailableException Away() => new("The connection to the database broke.");

    private async Task<T> Read<T>(Func<IMarketStore, Task<T>> read)
    {
        await silo.Live();
        var faults = cluster.Faults;
        var fault = faults?.At(Site.Read, "read");
        var found = fault?.Kind == FaultKind.ReadFails ? throw Away() : await read(cluster.Store.Present);
        if (fault is not null)
        {
            await faults.Hold(fault);
        }

        return found;
    }
}
