using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Core.Results;

namespace TransactiveOrleans.Core.Trees;

/// <summary>A market's members, links and trees, with the rules for joining and leaving. It holds no curves.</summary>
/// <remarks>Inside the engine an agent is known by its slot: the lowest number that was free when it joined.</remarks>
internal sealed class Network
{
    private readonly List<string?> _ids;
    private readonly List<byte> _kinds;
    private readonly List<int> _joined;
    private readonly List<int> _parents;
    private readonly Dictionary<string, int> _slots = [];
    private readonly SortedSet<int> _free = [];
    private readonly HashSet<int> _relinked;
    private Dictionary<int, TreeProof> _proofs;

    /// <summary>Kept while the only changes are newcomers in new slots, linked where it stands.</summary>
    private RoomWalk? _walk;

    public Network(NetworkRecord record)
    {
        _ids = [.. record.Roster.Ids];
        _kinds = [.. record.Roster.Kinds];
        _parents = [.. record.Roster.Parents];
        _joined = [.. record.Joined];
        _relinked = [.. record.Relinked];
        _proofs = record.Proofs.ToDictionary(proof => proof.Centre);
        IsBuilt = record.IsBuilt;
        Links = new LinkGraph(_ids.Count, record.LinkEnds);
        _slots.EnsureCapacity(_ids.Count);
        for (var slot = 0; slot < _ids.Count; slot++)
        {
            if (_ids[slot] is { } id)
            {
                _slots.Add(id, slot);
            }
            else
            {
                _free.Add(slot);
            }
        }
    }

    public LinkGraph Links { get; }

    public int SlotCount => _ids.Count;

    public int AgentCount => _slots.Count;

    /// <summary>Whether the trees span the agents and links as they are now.</summary>
    public bool IsBuilt { get; private set; }

    /// <summary>The agents whose links have changed since the trees were built. Islands with none of them keep their trees.</summary>
    public IReadOnlySet<int> Relinked => _relinked;

    /// <summary>Each agent's parent. Until the trees are built again, an agent that has lost that link has none.</summary>
    public IReadOnlyList<int> Parents => _parents;

    public IEnumerable<int> Slots => Enumerable.Range(0, SlotCount).Where(Has);

    private int Oldest => Slots.MinBy(slot => _joined[slot]);

    /// <param name="grid">Null in a market without lines.</param>
    public static Network Of(Scenario scenario, Grids.Grid? grid = null)
    {
        var count = scenario.Agents.Length;
        int[] all = [.. Enumerable.Range(0, count)];
        var slots = scenario.Links is null ? [] : all.ToDictionary(slot => scenario.Agents[slot].Id);
        var roster = new Roster(
            [.. scenario.Agents.Select(agent => agent.Id)],
            [.. scenario.Agents.Select(agent => agent.Kind.Code)],
            [.. Enumerable.Repeat(Forest.NoParent, count)]);
        var ends = scenario.Links?.SelectMany(link => new[] { slots[link.A], slots[link.B] }).ToArray()
            ?? (grid is null ? LinkGraph.Shallow(all) : Grids.BusLinks.Ends(grid));
        return new Network(new NetworkRecord(roster, new int[count], ends, IsBuilt: false, Relinked: all, Proofs: []));
    }

    public bool Has(int slot) => _ids[slot] is not null;

    public string IdOf(int slot) => _ids[slot]!;

    public byte KindOf(int slot) => _kinds[slot];

    public int? SlotOf(string id) => _slots.TryGetValue(id, out var slot) ? slot : null;

    /// <summary>Whether the agent now in a slot took part in a round that has been cleared.</summary>
    public bool TookPart(int slot, int round) => Has(slot) && _joined[slot] <= round;

    public TreeProof? ProofOf(int centre) => _proofs.GetValueOrDefault(centre);

    public int[] ChildrenOf(int slot) => Array.FindAll(Links[slot], neighbour => _parents[neighbour] == slot);

    /// <summary>Gives a new agent a slot, with no links yet.</summary>
    public int Join(string id, byte kind, int round)
    {
        var slot = _free.Count > 0 ? _free.Min : _ids.Count;
        if (_free.Remove(slot))
        {
            _walk = null;
        }
        else
        {
            _ids.Add(null);
            _kinds.Add(0);
            _joined.Add(0);
            _parents.Add(Forest.NoParent);
        }

        _ids[slot] = id;
        _kinds[slot] = kind;
        _joined[slot] = round;
        _slots[id] = slot;
        Touch(slot);
        return slot;
    }

    /// <summary>An agent of another kind takes over an id and its links. The last readings in the slot are not its own.</summary>
    public void ChangeKind(int slot, byte kind, int round)
    {
        _kinds[slot] = kind;
        _joined[slot] = round;
        _walk = null;

        // The roster, which names the kinds, is written with the trees.
        IsBuilt = false;
    }

    /// <summary>
    /// Where an agent that names no links is linked: as near the oldest agent as there is room. Null in an empty market.
    /// </summary>
    public int? PlaceForNewcomer()
    {
        if (AgentCount == 0)
        {
            return null;
        }

        // The walk goes on from where the last newcomer stopped it, which gives the same place as starting again.
        if (_walk is null || SlotCount > _walk.Slots)
        {
            var slots = 2 * SlotCount;
            _walk = new RoomWalk(Links.Walk(Oldest, new bool[slots]).GetEnumerator(), slots);
            _walk.Visits.MoveNext();
        }

        while (Links[_walk.Visits.Current.Slot].Length > LinkGraph.FanOut)
        {
            if (!_walk.Visits.MoveNext())
            {
                _walk = null;
                return Oldest;
            }
        }

        return _walk.Visits.Current.Slot;
    }

    /// <summary>Removes an agent. Of its neighbours, one from each part that would be cut off is linked to the others.</summary>
    public void Leave(int slot)
    {
        var neighbours = Links[slot];
        Unlink(slot, neighbours);
        _slots.Remove(IdOf(slot));
        _ids[slot] = null;
        _free.Add(slot);
        _proofs.Remove(slot);
        _walk = null;
        Touch(slot);

        var ends = LinkGraph.Shallow(OneOfEachPart(neighbours));
        for (var i = 0; i < ends.Length; i += 2)
        {
            Link(ends[i], ends[i + 1]);
        }
    }

    /// <summary>Returns false if the two were linked already.</summary>
    public bool Link(int a, int b)
    {
        if (Links.Has(a, b))
        {
            return false;
        }

        _walk = Links[a].Length == 0 && b == _walk?.Visits.Current.Slot ? _walk : null;
        Links.Add(a, b);
        Touch(a);
        Touch(b);
        return true;
    }

    /// <summary>Removes the links from an agent to some of its neighbours, which are sorted.</summary>
    public void Unlink(int slot, int[] neighbours)
    {
        _walk = neighbours.Length == 0 ? _walk : null;
        Links.Remove(slot, neighbours);
        foreach (var neighbour in neighbours)
        {
            Touch(slot);
            Touch(neighbour);
            _parents[slot] = _parents[slot] == neighbour ? Forest.NoParent : _parents[slot];
            _parents[neighbour] = _parents[neighbour] == slot ? Forest.NoParent : _parents[neighbour];
        }
    }

    /// <summary>Takes the trees that the agents have built.</summary>
    public void Plant(int[] parents, IEnumerable<TreeProof> proofs)
    {
        _parents.Clear();
        _parents.AddRange(parents);
        _proofs = proofs.ToDictionary(proof => proof.Centre);
        _relinked.Clear();
        _relinked.TrimExcess();
        IsBuilt = true;
    }

    /// <summary>The trees if they are built; else breadth-first trees that stand in for them.</summary>
    public Forest Sketch()
    {
        var parents = _parents.ToArray();
        var seen = new bool[SlotCount];
        foreach (var first in IsBuilt ? [] : _proofs.Keys.Order().Concat(Slots).Where(slot => !seen[slot]))
        {
            foreach (var visit in Links.Walk(first, seen))
            {
                parents[visit.Slot] = visit.From;
            }
        }

        return new Forest(parents, Has);
    }

    public Roster ToRoster() => new([.. _ids], [.. _kinds], [.. _parents]);

    public NetworkRecord ToRecord() => new(ToRoster(), [.. _joined], Links.Ends(), IsBuilt, [.. _relinked], [.. _proofs.Values]);

    private void Touch(int slot)
    {
        _relinked.Add(slot);
        IsBuilt = false;
    }

    private List<int> OneOfEachPart(int[] agents)
    {
        List<int> parts = [];
        var seen = new bool[SlotCount];
        var unseen = agents.Length;
        foreach (var agent in agents.Where(agent => !seen[agent]))
        {
            parts.Add(agent);
            foreach (var visit in Links.Walk(agent, seen))
            {
                if (Array.BinarySearch(agents, visit.Slot) >= 0 && --unseen == 0)
                {
                    return parts;
                }
            }
        }

        return parts;
    }

    /// <param name="Slots">How many slots it can tell apart.</param>
    private sealed record RoomWalk(IEnumerator<LinkGraph.Visit> Visits, int Slots);
}
