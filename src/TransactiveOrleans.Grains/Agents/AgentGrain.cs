using Orleans.Concurrency;
using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Clearing;
using TransactiveOrleans.Core.Results;
using TransactiveOrleans.Core.Trees;
using TransactiveOrleans.Grains.Silos;
using TransactiveOrleans.Grains.Traces;

namespace TransactiveOrleans.Grains.Agents;

/// <summary>An agent's life: waking from storage, keeping up with changes, and refusing stale messages.</summary>
/// <remarks>
/// It never writes. Its definition is stored with the change that made it and its reading with the round,
/// so whatever it holds can be thrown away and read again. It is reentrant because neighbours call each other at once.
/// </remarks>
[Reentrant, AtItsHome, GrainType(AgentKey.TypeName)]
internal sealed partial class AgentGrain : IGrainBase, IAgentGrain
{
    private readonly SiloMarket _market;
    private readonly int _slot;
    private SessionSettings? _settings;
    private long _revision;
    private int _round;

    /// <summary>The newest pass that it has heard of, and the newest in which it has done its own part.</summary>
    private long _pass;
    private long _passTaken;
    private int _callsOut;
    private Bidder _bidder;
    private TreePosition _position = new([], Forest.NoParent, []);

    // Asked for directly, the context would be filed in a table of services for each agent.
    public AgentGrain(IGrainContextAccessor context, SiloMarkets markets)
    {
        GrainContext = context.GrainContext;
        var key = AgentKey.Of(GrainContext.GrainId);
        _market = markets.Of(key.Instance);
        _slot = key.Slot;
    }

    public IGrainContext GrainContext { get; }

    public int Parent => _position.Parent;

    /// <summary>Whether it waits for another agent's reply. Orleans can't move it until that comes, or times out.</summary>
    public bool IsCalling => Volatile.Read(ref _callsOut) > 0;

    private Moment Now => new(_settings!.Settings, _settings.Profiles, _round);

    public Task OnActivateAsync(CancellationToken token)
    {
        _market.Arrive(_slot, this);
        return Task.CompletedTask;
    }

    public Task OnDeactivateAsync(DeactivationReason reason, CancellationToken token)
    {
        _market.Depart(_slot, this);
        return Task.CompletedTask;
    }

    public async ValueTask Adopt(Stamp stamp, TreePosition position, bool redefined)
    {
        if (redefined)
        {
            var record = await _market.Definition(_slot);
            Start(stamp, new Bidder(record.Agent, record.Agent.Opening));
        }

        await Admit(stamp);
        TakePosition(position);
    }

    /// <summary>Lets a message in, waking from storage first if it is the first of its session.</summary>
    /// <param name="mayRepeat">True for a message of which one pass has several, and which does no harm when it comes twice.</param>
    private ValueTask Admit(Stamp stamp, bool mayRepeat = false)
    {
        _market.NoteProgress();
        if (stamp.Session > (_settings?.Session ?? 0))
        {
            return Wake(stamp, mayRepeat);
        }

        if (stamp.Session != _settings?.Session || stamp.Round != _round || IsBehind(stamp, mayRepeat))
        {
            throw Stale(stamp);
        }

        _revision = stamp.Revision;
        _pass = stamp.Pass;
        _passTaken = mayRepeat ? _passTaken : stamp.Pass;
        return default;
    }

    private bool IsBehind(Stamp stamp, bool mayRepeat) =>
        stamp.Revision < _revision
        || (stamp.Session == _settings?.Session && (stamp.Pass < _pass || (stamp.Pass == _passTaken && !mayRepeat)));

    private async ValueTask Wake(Stamp stamp, bool mayRepeat)
    {
        var snapshot = await _market.Snapshot(stamp);

        // Another message may have woken it meanwhile.
        if (stamp.Session > (_settings?.Session ?? 0))
        {
            Start(stamp, snapshot.BidderOf(_slot));
            TakePosition(snapshot.PositionOf(_slot));
        }

        await Admit(stamp, mayRepeat);
    }

    private void Start(Stamp stamp, Bidder bidder)
    {
        if (IsBehind(stamp, mayRepeat: false))
        {
            throw Stale(stamp);
        }

        _settings = _market.SettingsOf(stamp);
        _revision = stamp.Revision;
        _round = stamp.Round;
        _pass = stamp.Pass;
        _passTaken = 0;
        _bidder = bidder;
    }

    private void TakePosition(TreePosition position)
    {
        _position = position;
        _childResponses = null;
        _sum = null;
        _planning = null;
        _building = null;
    }

    /// <summary>Posts its reading, and carries that into the next round.</summary>
    private void EndRound(Stamp stamp, in ReadingRow row)
    {
        _market.Post(stamp, _slot, row);
        _bidder = _bidder with { State = row.State };
        _round++;
        _sum = null;
        _planning = null;
    }

    private void Note(Stamp stamp, int called, double[]? answered = null, double[]? sent = null, int? step = null) =>
        _market.Post(stamp, new TracedCall(stamp.TracedPass, _slot, called) { Answered = answered, Sent = sent, Step = step });

    private StaleException Stale(Stamp stamp) =>
        new($"The agent in slot {_slot} is at round {_round}, revision {_revision}, pass {_pass}, and refuses {stamp}.");

    private StaleException Lost(string what) => new($"The agent in slot {_slot} has been asleep, and has lost its {what}.");

    /// <summary>Marks an exception in its own mathematics, so that the round is not run again as if a silo had gone.</summary>
    private ClearingException Fault(Exception error) => ClearingException.Unforeseen(_bidder.Agent.Label, error);

    /// <summary>Marks a stretch in which the agent calls others; see <see cref="IsCalling"/>.</summary>
    private readonly struct Calling : IDisposable
    {
        private readonly AgentGrain _agent;

        public Calling(AgentGrain agent)
        {
            _agent = agent;
            agent._callsOut++;
        }

        public void Dispose() => _agent._callsOut--;
    }
}
