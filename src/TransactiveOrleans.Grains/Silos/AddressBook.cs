using System.Collections.Concurrent;
using System.Diagnostics.CodeAnalysis;
using Orleans.Runtime.GrainDirectory;
using TransactiveOrleans.Grains.Agents;

namespace TransactiveOrleans.Grains.Silos;

/// <summary>A silo's cache of where grains live, which Orleans consults for every call.</summary>
/// <remarks>
/// Orleans' own takes 150 bytes and several trips to memory a grain, and drops addresses beyond a million. Here an agent's
/// address lies in a page at its slot, beside its siblings'. Orleans checks each address that it is given, and removes a stale one.
/// </remarks>
internal sealed class AddressBook : IGrainDirectoryCache
{
    private const int PageSlots = 256;

    /// <summary>
    /// A visitor can wake a network grain of any name, so the other grains' addresses are dropped whenever this many have come.
    /// </summary>
    internal const int MostOthers = 10_000;

    private readonly ConcurrentDictionary<(long Instance, int Page), GrainAddress?[]> _agents = [];
    private readonly ConcurrentDictionary<GrainId, GrainAddress> _others = [];
    private long _othersAdded;

    // Orleans stores a version with each address, and never looks at it again.
    public IEnumerable<(GrainAddress ActivationAddress, int Version)> KeyValues =>
        _agents.Values.SelectMany(page => page).OfType<GrainAddress>().Concat(_others.Values).Select(address => (address, 0));

    public bool LookUp(GrainId key, [NotNullWhen(true)] out GrainAddress? result, out int version)
    {
        version = 0;
        if (!IsAgent(key, out var page, out var line))
        {
            return _others.TryGetValue(key, out result);
        }

        result = _agents.TryGetValue(page, out var lines) ? lines[line] : null;
        return result is not null;
    }

    public void AddOrUpdate(GrainAddress value, int version)
    {
        if (IsAgent(value.GrainId, out var page, out var line))
        {
            _agents.GetOrAdd(page, _ => new GrainAddress?[PageSlots])[line] = value;
            return;
        }

        // The dictionary's own count would take every one of its locks.
        if (Interlocked.Increment(ref _othersAdded) % MostOthers == 0)
        {
            _others.Clear();
        }

        _others[value.GrainId] = value;
    }

    public bool Remove(GrainId key) => LookUp(key, out var known, out _) && Erase(known);

    /// <summary>Leaves the address of a grain that has since been heard of on another silo.</summary>
    public bool Remove(GrainAddress key) =>
        LookUp(key.GrainId, out var known, out _) && Equals(known.SiloAddress, key.SiloAddress) && Erase(known);

    public void Clear()
    {
        _agents.Clear();
        _others.Clear();
    }

    /// <summary>Drops the pages of a market that has been deleted.</summary>
    public void Forget(long instance)
    {
        foreach (var page in _agents.Keys.Where(page => page.Instance == instance))
        {
            _agents.TryRemove(page, out _);
        }
    }

    private static bool IsAgent(GrainId grain, out (long Instance, int Page) page, out int line)
    {
        var isAgent = AgentKey.TryRead(grain, out var key);
        page = (key.Instance, key.Slot / PageSlots);
        line = key.Slot % PageSlots;
        return isAgent;
    }

    /// <summary>Erases an address unless a newer one has just taken its place.</summary>
    private bool Erase(GrainAddress known) => IsAgent(known.GrainId, out var page, out var line)
        ? _agents.TryGetValue(page, out var lines) && ReferenceEquals(Interlocked.CompareExchange(ref lines[line], null, known), known)
        : _others.TryRemove(KeyValuePair.Create(known.GrainId, known));
}
