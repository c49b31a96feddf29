using TransactiveOrleans.Core.Trees;

namespace TransactiveOrleans.Grains.Agents;

/// <summary>An agent's part in building the tree: gossip to find the centre, and waves to find its parent.</summary>
internal sealed partial class AgentGrain
{
    private Building? _building;

    private HeardSet Heard => _building?.Heard ?? throw Lost("part in the search for a centre");

    public async ValueTask BeginGossip(Stamp stamp, int rank, int islandSize)
    {
        await Admit(stamp);
        _building = new Building { Heard = new HeardSet(rank, islandSize) };
    }

    public async ValueTask<GossipReport> Gossip(Stamp stamp, int step)
    {
        await Admit(stamp);
        var heard = Heard;
        var own = heard.At(step);
        var higher = Array.FindAll(_position.Neighbours, neighbour => neighbour > _slot);
        using var calling = new Calling(this);
        var sets = await Calls.Each(higher, neighbour => _market.Agent(neighbour).Swap(stamp, step, own));
        Array.ForEach(sets, heard.Hear);
        var partner = Array.FindIndex(sets, heard.IsCompleteWith);
        return new GossipReport(heard.IsCompleteWith(own), partner < 0 ? null : higher[partner], Calls.MessagesEach * higher.Length);
    }

    public async ValueTask<ulong[]> Swap(Stamp stamp, int step, ulong[] heard)
    {
        await Admit(stamp, mayRepeat: true);
        var own = Heard.At(step);
        Heard.Hear(heard);
        return own;
    }

    public async ValueTask<SpreadReport> Spread(WaveFront front, bool isSource, int[]? among)
    {
        await Admit(front.Stamp);
        if (isSource)
        {
            _building = new Building { Wave = front.Wave, Depth = front.Depth, Parent = Forest.NoParent };
        }

        var parent = _building?.Wave == front.Wave && _building.Depth == front.Depth ? _building.Parent : throw Lost("part in a wave");
        var invited = Array.FindAll(among ?? _position.Neighbours, neighbour => neighbour != parent);
        using var calling = new Calling(this);
        var firsts = await Calls.Each(invited, neighbour => _market.Agent(neighbour).Invite(front, _slot));
        foreach (var neighbour in front.Stamp.IsTraced ? invited : [])
        {
            Note(front.Stamp, neighbour, step: front.Depth);
        }

        return new SpreadReport(parent, [.. invited.Where((_, place) => firsts[place])], Calls.MessagesEach * invited.Length);
    }

    public async ValueTask<bool> Invite(WaveFront front, int from)
    {
        await Admit(front.Stamp, mayRepeat: true);
        if (_building?.Wave != front.Wave)
        {
            _building = new Building { Wave = front.Wave, Depth = front.Depth + 1, Parent = from, FirstInvitedBy = from };
        }

        // Of the invitations from one level the lowest slot wins, so the tree does not depend on which came first.
        if (_building.Depth == front.Depth + 1)
        {
            _building.Parent = Math.Min(_building.Parent, from);
        }

        return _building.FirstInvitedBy == from;
    }

    private sealed class Building
    {
        public HeardSet? Heard { get; init; }

        public long Wave { get; init; }

        public int Depth { get; init; }

        public int? FirstInvitedBy { get; init; }

        public int Parent { get; set; }
    }
}
