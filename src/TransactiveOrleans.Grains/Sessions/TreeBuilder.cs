using TransactiveOrleans.Core.Clearing;
using TransactiveOrleans.Core.Trees;
using TransactiveOrleans.Grains.Agents;

namespace TransactiveOrleans.Grains.Sessions;

/// <summary>Paces the agents through building the tree of each island whose agents or links have changed.</summary>
internal sealed class TreeBuilder(Session session, Network network)
{
    /// <summary>The exact search takes n² bits. Larger islands get a near centre, and their trees are mended after a change.</summary>
    public const int MostForExactCentre = 2_000;

    /// <summary>How often a large island may look for two far-apart agents and try the middle between them.</summary>
    private const int MostTries = 3;

    /// <summary>A mended tree may grow this much longer than it was built, before it is built afresh.</summary>
    private const int MostGrowth = 2;

    private Forest? _remains;

    public Stamp Stamp { get; init; } = session.Stamp;

    public int[] Parents { get; } = [.. network.Parents];

    public long Messages { get; private set; }

    public async Task<TreeProof[]> Build()
    {
        var seen = new bool[network.SlotCount];
        int[][] islands =
        [
            .. network.Slots
                .Where(slot => !seen[slot])
                .Select(first => network.Links.Walk(first, seen).Select(visit => visit.Slot).ToArray()),
        ];
        return await Calls.Each(islands, Build);
    }

    private async ValueTask<TreeProof> Build(int[] island)
    {
        if (!island.Any(network.Relinked.Contains))
        {
            return network.ProofOf(Array.Find(island, slot => Parents[slot] == Forest.NoParent))!;
        }

        if (island is [var alone])
        {
            return new TreeProof(alone, 0, 0);
        }

        if (island.Length > MostForExactCentre && await Mend(island) is { } mended)
        {
            return mended;
        }

        // Links without a loop are their own only spanning tree, and any wave finds it.
        var hasLoop = island.Sum(slot => network.Links[slot].Length) / 2 >= island.Length;
        var (tree, bound) = !hasLoop ? (await Wave([island[0]]), null)
            : island.Length <= MostForExactCentre ? (await Wave(await FindCentre(island)), (int?)null)
            : await FromNearCentre(island[0]);
        var (diameter, centre) = tree.Measure();
        tree.HangFrom(centre, Parents);
        return new TreeProof(centre, bound ?? diameter, diameter);
    }

    /// <summary>The agent at the centre of a minimum-diameter spanning tree, or the two ends of the link there.</summary>
    private async Task<int[]> FindCentre(int[] island)
    {
        var opening = session.NextPass(Stamp);
        await Calls.Each([.. island.Index()], member => session.Agent(member.Item).BeginGossip(opening, member.Index, island.Length));
        for (var step = 0; step < island.Length; step++)
        {
            var stamp = session.NextPass(Stamp);
            var reports = await Calls.Each(island, slot => session.Agent(slot).Gossip(stamp, step));
            Messages += reports.Sum(report => (long)report.Messages);
            if (Array.FindIndex(reports, report => report.HeardOfAll) is >= 0 and var centre)
            {
                return [island[centre]];
            }

            if (Array.FindIndex(reports, report => report.Partner is not null) is >= 0 and var end)
            {
                return [island[end], reports[end].Partner!.Value];
            }
        }

        throw new ClearingException(
            Fault.TreeNotBuilt, $"{island.Length} linked agents found no centre in as many steps. This is a bug.");
    }

    /// <summary>The distance between any two agents bounds every spanning tree's diameter from below.</summary>
    private async Task<(WaveTree Tree, int? Bound)> FromNearCentre(int first)
    {
        var last = await Wave([first]);
        var best = last;
        var bound = last.Depth;
        for (var tries = 0; tries < MostTries && best.Measure().Diameter > bound; tries++)
        {
            var across = await Wave([last.Furthest]);
            bound = Math.Max(bound, across.Depth);
            last = await Wave(across.Halfway());
            best = last.Measure().Diameter < best.Measure().Diameter ? last : best;
        }

        return (best, bound);
    }

    /// <summary>Hangs newcomers and cut-off agents back on what remains of the tree. Null where building afresh is better.</summary>
    private async Task<TreeProof?> Mend(int[] island)
    {
        HashSet<int> centres = [.. island.Where(slot => Parents[slot] == Forest.NoParent && network.ProofOf(slot) is not null)];
        if (centres.Count == 0)
        {
            return null;
        }

        var remains = _remains ??= new Forest([.. network.Parents], network.Has);
        var trunk = remains.Trees.First(tree => centres.Contains(tree.Root));
        if (2 * trunk.Members.Count < island.Length)
        {
            return null;
        }

        var isFast = new bool[network.SlotCount];
        foreach (var slot in trunk.Members)
        {
            isFast[slot] = true;
        }

        var sources = island.Where(slot => !isFast[slot])
            .SelectMany(slot => network.Links[slot])
            .Where(slot => isFast[slot])
            .Distinct();
        await Spread(
            sources.ToLookup(slot => remains.Depths[slot]),
            among: slot => Array.FindAll(network.Links[slot], neighbour => !isFast[neighbour]),
            reached: (slot, parent) => Parents[slot] = parent);

        var mended = new Forest(Parents, network.Has);
        var diameter = mended.Trees.First(tree => tree.Root == trunk.Root).Diameter;
        var deepest = island.MaxBy(slot => mended.Depths[slot]);
        var bound = network.Links.Walk(deepest, new bool[network.SlotCount]).Last().Distance;
        var proof = network.ProofOf(trunk.Root)!;
        return diameter <= Math.Min(proof.BuiltDiameter + MostGrowth, 2 * bound) ? proof with { Bound = bound } : null;
    }

    /// <summary>A wave over a whole island, from one agent or from both ends of a link.</summary>
    public async Task<WaveTree> Wave(int[] sources)
    {
        var tree = new WaveTree();
        foreach (var source in sources)
        {
            tree.Add(source, source == sources[0] ? Forest.NoParent : sources[0]);
        }

        await Spread(sources.ToLookup(_ => 0), among: _ => null, tree.Add);
        return tree;
    }

    /// <summary>Runs a wave level by level. Each source joins in at its own depth.</summary>
    /// <param name="reached">Is given each other agent and the parent that it chose, parents first.</param>
    private async Task Spread(ILookup<int, int> sources, Func<int, int[]?> among, Action<int, int> reached)
    {
        var wave = session.NextNumber();
        HashSet<int> seen = [.. sources.SelectMany(level => level)];
        var lastSource = sources.Select(level => level.Key).DefaultIfEmpty(-1).Max();
        int[] invited = [];
        for (var depth = 0; invited.Length > 0 || depth <= lastSource; depth++)
        {
            var front = new WaveFront(session.NextPass(Stamp), wave, depth);
            var fromSources = await Calls.Each([.. sources[depth]], slot =>
                session.Agent(slot).Spread(front, isSource: true, among(slot)));
            var fromInvited = await Calls.Each(invited, slot => PassOn(slot, front, among));
            foreach (var (slot, report) in invited.Zip(fromInvited))
            {
                reached(slot, report.Parent);
            }

            SpreadReport[] reports = [.. fromSources, .. fromInvited];
            Messages += reports.Sum(report => (long)report.Messages);
            int[] firsts = [.. reports.SelectMany(report => report.Reached).Order()];
            if (firsts.Distinct().Count() < firsts.Length)
            {
                throw new StaleException("An agent has been asleep between two invitations, and has forgotten the first.");
            }

            invited = Array.FindAll(firsts, seen.Add);
        }
    }

    /// <summary>An invited agent with one link has no parent to choose and nobody to invite, so it need not be paced.</summary>
    private ValueTask<SpreadReport> PassOn(int slot, WaveFront front, Func<int, int[]?> among) =>
        network.Links[slot] is [var only]
            ? new(new SpreadReport(only, [], 0))
            : session.Agent(slot).Spread(front, isSource: false, among(slot));
}
