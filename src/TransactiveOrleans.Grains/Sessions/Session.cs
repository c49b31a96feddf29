using TransactiveOrleans.Core.Grids;
using TransactiveOrleans.Core.Trees;
using TransactiveOrleans.Grains.Agents;
using TransactiveOrleans.Grains.Records;
using TransactiveOrleans.Grains.Silos;

namespace TransactiveOrleans.Grains.Sessions;

/// <summary>A stretch of rounds through which the agents stay in step with the stored market, on one set of silos.</summary>
/// <remarks>Agents wake from storage at the first message of a session; from then on they are told what changes.</remarks>
internal sealed class Session
{
    /// <summary>
    /// Orleans puts a grain to sleep after a quarter of an hour without a call, and it wakes without its part in a sum or plan.
    /// </summary>
    public static readonly TimeSpan LongestRest = TimeSpan.FromMinutes(10);

    /// <summary>Past this many changed definitions, one read for all the agents beats one each.</summary>
    private const int MostRedefined = 2_000;

    private readonly TimeProvider _time;
    private readonly StoredMarket _stored;
    private readonly SiloMarket _local;
    private readonly HashSet<int> _redefined = [];
    private readonly long _number;
    private readonly Bus[]? _buses;
    private GridShape? _shape;
    private long _networkKnown;
    private long _lastNumber;
    private long _lastRoundAt;

    private Session(EngineServices services, StoredMarket stored)
    {
        _time = services.Time;
        _stored = stored;
        _local = services.Markets.Of(stored.State.Instance);
        _number = stored.State.Revision;
        _buses = stored.Grid?.Buses;
        _networkKnown = stored.Record.NetworkWritten;
        Homes = new AgentHomes(services, stored.State.Instance, _number, stored.Network.Sketch());
    }

    public Stamp Stamp => new(_number, _stored.State.Revision, _stored.State.NextRound);

    public AgentHomes Homes { get; }

    public OpeningCache Openings { get; } = new();

    /// <summary>
    /// False once homes or buses have changed, agents may have gone to sleep, or so much has changed
    /// that starting afresh is quicker.
    /// </summary>
    public bool IsCurrent =>
        Homes.AreCurrent
        && _buses.AsSpan().SequenceEqual(_stored.Grid?.Buses)
        && _time.GetElapsedTime(_lastRoundAt) < LongestRest
        && _redefined.Count <= MostRedefined;

    public static async Task<Session> Begin(EngineServices services, StoredMarket stored)
    {
        // An empty write claims a revision that no other session, of this copy of the grain or another, can have.
        await stored.Commit(stored.Begin());
        var session = new Session(services, stored);
        await session.Homes.Open(new SessionSettings(stored.State.Name, session._number, stored.State.Settings, stored.Profiles)
        {
            BusNumbers = stored.Grid?.Buses.Index().ToDictionary(bus => bus.Item.Id, bus => bus.Index),
        });
        return session;
    }

    public IAgentGrain Agent(int slot) => _local.Agent(slot);

    /// <summary>A number for a query, a wave or a pass that no other in this session has.</summary>
    public long NextNumber() => Interlocked.Increment(ref _lastNumber);

    /// <summary>The stamp for one more pass over some agents. Islands that plan side by side ask from different threads.</summary>
    public Stamp NextPass(Stamp stamp) => stamp with { Pass = NextNumber() };

    /// <summary>The grid's loops and elimination order, worked out once for as long as its lines stay.</summary>
    public GridShape ShapeOf(Grid grid) =>
        _shape = ReferenceEquals(_shape?.Lines, grid.Lines) ? _shape : new GridShape(grid, _stored.State.Settings.BasePower);

    public void Redefine(IEnumerable<int> slots) => _redefined.UnionWith(slots);

    /// <summary>Says that every agent has just been called.</summary>
    public void NoteRound() => _lastRoundAt = _time.GetTimestamp();

    /// <summary>Tells the agents whose definitions or links have changed since the last round.</summary>
    public async Task CatchUp()
    {
        HashSet<int> changed = [.. _redefined];
        if (_networkKnown != _stored.Record.NetworkWritten)
        {
            changed.UnionWith(_stored.Network.Relinked);
            await Rehome(_stored.Network.Sketch());
        }

        await Tell(changed);
        _redefined.Clear();
    }

    /// <summary>Tells the agents whose place differs in the trees just stored.</summary>
    public async Task Replant(int[] parentsBefore)
    {
        var parents = _stored.Forest.Parents;
        HashSet<int> moved = [];
        for (var slot = 0; slot < parents.Length; slot++)
        {
            if (parents[slot] != parentsBefore[slot])
            {
                moved.UnionWith([slot, parents[slot], parentsBefore[slot]]);
            }
        }

        moved.Remove(Forest.NoParent);
        await Rehome(_stored.Forest);
        await Tell(moved);
    }

    private async Task Rehome(Forest forest)
    {
        _networkKnown = _stored.Record.NetworkWritten;

        // An agent that moves wakes without its children's responses.
        if (await Homes.Follow(forest))
        {
            Openings.Clear();
        }
    }

    private async Task Tell(HashSet<int> changed)
    {
        if (changed.Count == 0)
        {
            return;
        }

        var stamp = NextPass(Stamp);
        var network = _stored.Network;
        int[] slots = [.. changed.Where(network.Has)];
        Openings.Changed(slots);
        await Homes.Guard(
            Calls.Each(slots, slot => Agent(slot).Adopt(stamp, TreePosition.In(network, slot), _redefined.Contains(slot)))
                .AsTask());
    }
}
