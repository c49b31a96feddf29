using TransactiveOrleans.Core.Results;
using TransactiveOrleans.Core.Trees;
using TransactiveOrleans.Grains.Agents;
using TransactiveOrleans.Grains.Silos;

namespace TransactiveOrleans.Grains.Networks;

/// <summary>A stretch of rounds through which the agents stay in step with the stored market, on one set of silos.</summary>
/// <remarks>Agents wake from storage at the first message of a session; from then on they are told what changes.</remarks>
internal sealed class Session
{
    /// <summary>Past this many changed definitions, one read for all the agents beats one each.</summary>
    private const int MostRedefined = 2_000;

    /// <summary>Orleans puts a grain to sleep after a quarter of an hour without a call, and it wakes without its children's answers.</summary>
    private static readonly TimeSpan LongestRest = TimeSpan.FromMinutes(10);

    private readonly EngineServices _services;
    private readonly StoredMarket _stored;
    private readonly SiloMarket _local;
    private readonly Task _death;
    private readonly HashSet<int> _redefined = [];
    private readonly long _number;
    private MembershipVersion _membership;
    private Homes _homes;
    private long _networkKnown;
    private long _lastNumber;
    private long _lastRoundAt;
    private bool _hasStrays;

    private Session(EngineServices services, StoredMarket stored)
    {
        _services = services;
        _stored = stored;
        _local = services.Markets.Of(stored.State.Instance);
        _death = services.Watch.NextDeath;
        _membership = services.Watch.Version;
        _homes = Homes.Deal(stored.Network.Sketch(), services.Watch.Active, stored.State.Instance);
        _number = stored.State.Revision;
        _networkKnown = stored.Record.NetworkWritten;
    }

    public Stamp Stamp => new(_number, _stored.State.Revision, _stored.State.NextRound);

    public OpeningCache Openings { get; } = new();

    /// <summary>False once silos have come or gone, agents are away from home or may have gone to sleep, or so much has changed that starting afresh is quicker.</summary>
    public bool IsCurrent
    {
        get
        {
            var version = _services.Watch.Version;
            if (version != _membership && _services.Watch.Active.SequenceEqual(_homes.Silos))
            {
                _membership = version;
            }

            var silosAreSame = version == _membership && !_death.IsCompleted;
            return silosAreSame && !_hasStrays && _services.Time.GetElapsedTime(_lastRoundAt) < LongestRest && _redefined.Count <= MostRedefined;
        }
    }

    public static async Task<Session> Begin(EngineServices services, StoredMarket stored)
    {
        // An empty write claims a revision that no other session, of this copy of the grain or another, can have.
        await stored.Commit(stored.Begin());
        var session = new Session(services, stored);
        await session.Open(new SessionSettings(stored.State.Name, session._number, stored.State.Settings, stored.Profiles));
        return session;
    }

    public IAgentGrain Agent(int slot) => _local.Agent(slot);

    /// <summary>A number for a question or a wave that no other in this session has.</summary>
    public long NextNumber() => ++_lastNumber;

    /// <summary>Waits for work among the agents, but not past the death of a silo or the loss of a message.</summary>
    public async Task<T> Guard<T>(Task<T> work)
    {
        await Guard((Task)work);
        return await work;
    }

    public void Redefine(IEnumerable<int> slots) => _redefined.UnionWith(slots);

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

    /// <summary>Gathers the readings that the agents have posted on their silos.</summary>
    public async Task<Readings> Collect(Stamp stamp)
    {
        _lastRoundAt = _services.Time.GetTimestamp();
        var parts = await Task.WhenAll(_homes.Silos.Select(silo => _services.Silos.On(silo).Collect(_stored.State.Instance, stamp)));
        _hasStrays |= parts.Any(part => part.HasStrays);
        return Readings.Merge([.. parts.Select(part => new Readings(part.Readings))]);
    }

    private async Task Guard(Task work)
    {
        var ended = Task.WhenAny(work, _death);
        var stuck = _homes.Silos.Length > 1 && await GetsStuck(ended);
        if (stuck || await ended != work)
        {
            work.Ignore();
            throw new StaleException(stuck ? "A message between two silos was lost." : "A silo has gone.");
        }

        await work;
    }

    /// <summary>
    /// A connection that breaks between two live silos loses messages without a word. Work may rightly take minutes, so it
    /// counts as stuck only when no agent anywhere has stirred for longer than waking them all from storage takes.
    /// </summary>
    private async Task<bool> GetsStuck(Task work)
    {
        var lull = TimeSpan.FromSeconds(5) + (TimeSpan.FromMicroseconds(50) * _homes.Places.Length);
        while (true)
        {
            await work.WaitAsync(lull, _services.Time).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
            if (work.IsCompleted)
            {
                return false;
            }

            // A silo that does not answer is membership's business.
            var progress = Task.WhenAll(_homes.Silos.Select(silo => _services.Silos.On(silo).HasMadeProgress(_stored.State.Instance)));
            progress.Ignore();
            await Task.WhenAny(work, progress.WaitAsync(lull, _services.Time));
            if (!work.IsCompleted && progress.IsCompletedSuccessfully && !(await progress).Contains(true))
            {
                return true;
            }
        }
    }

    private Task Open(SessionSettings? settings) =>
        Guard(Task.WhenAll(_homes.Silos.Select(silo => _services.Silos.On(silo).Open(_stored.State.Instance, _number, settings, _homes))));

    private async Task Rehome(Forest forest)
    {
        var before = _homes;
        _homes = before.Following(forest, _stored.State.Instance);
        _networkKnown = _stored.Record.NetworkWritten;
        if (before.Places.AsSpan().SequenceEqual(_homes.Places))
        {
            return;
        }

        // An agent that moves wakes without its children's answers.
        if (forest.Order.Any(slot => before.Of(slot) is { } home && !home.Equals(_homes.Of(slot))))
        {
            Openings.Clear();
        }

        await Open(settings: null);
    }

    private async Task Tell(HashSet<int> changed)
    {
        if (changed.Count == 0)
        {
            return;
        }

        var stamp = Stamp;
        var network = _stored.Network;
        int[] slots = [.. changed.Where(network.Has)];
        Openings.Changed(slots);
        await Guard(Calls.Each(slots, slot => Agent(slot).Adopt(stamp, TreePosition.In(network, slot), _redefined.Contains(slot))).AsTask());
    }
}
