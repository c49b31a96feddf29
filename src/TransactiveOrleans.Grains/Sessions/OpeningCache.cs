using TransactiveOrleans.Core.Clearing;
using TransactiveOrleans.Core.Trees;

namespace TransactiveOrleans.Grains.Sessions;

/// <summary>The openings that the islands answered with the dispatch of the last round, which saves the next one a pass.</summary>
/// <remarks>Asked afresh, the agents would give the same bits, so a result never depends on whether these survive.</remarks>
internal sealed class OpeningCache
{
    /// <summary>Past this many changed agents, all are asked again.</summary>
    private const int MostChanged = 2_000;

    private readonly HashSet<int> _changed = [];
    private Dictionary<int, Opening> _openings = [];

    public void Changed(int[] slots)
    {
        _changed.UnionWith(_openings.Count > 0 ? slots : []);
        if (_changed.Count > MostChanged)
        {
            Clear();
        }
    }

    public void Clear()
    {
        _openings = [];
        _changed.Clear();
        _changed.TrimExcess();
    }

    public void Keep(int root, Opening opening) => _openings[root] = opening;

    /// <summary>
    /// Takes the openings, by root. One whose island has changed since has no response, and names the agents to ask again.
    /// </summary>
    public Dictionary<int, Opening> Take(Forest forest)
    {
        var openings = _openings;
        foreach (var slot in _changed.ToArray())
        {
            var ancestor = forest.Parents[slot];
            while (ancestor >= 0 && _changed.Add(ancestor))
            {
                ancestor = forest.Parents[ancestor];
            }
        }

        int[] changed = [.. _changed.Order()];
        foreach (var root in changed.Where(openings.ContainsKey))
        {
            openings[root] = openings[root] with { Query = openings[root].Query with { Changed = changed }, Response = null };
        }

        Clear();
        return openings;
    }
}

/// <param name="LastPrice">What the query's trial prices are centred on.</param>
internal sealed record Opening(double LastPrice, PriceQuery Query, AggregateResponse? Response);
