using Orleans.Concurrency;
using TransactiveOrleans.Core.Clearing;
using TransactiveOrleans.Core.Trees;
using TransactiveOrleans.Grains.Silos;

namespace TransactiveOrleans.Grains.Agents;

/// <summary>An agent's life: waking from storage, keeping up with changes, and refusing stale messages.</summary>
/// <remarks>
/// It never writes. Its definition is stored with the change that made it and its reading with the round,
/// so whatever it holds can be thrown away and read again. It is reentrant because neighbours call each other at once.
/// </remarks>
[Reentrant, AtItsHome, GrainType(AgentKey.TypeName)]
internal sealed partial class AgentGrain : IGrainBase, IAgentGrain
{
    private readonly LocalMarket _market;
    private readonly int _slot;
    private Terms? _terms;
    private long _revision;
    private int _round;
    private Trader _trader;
    private Standing _standing = new([], Forest.NoParent, []);

    // Asked for directly, the context would be filed in a table of services for each agent.
    public AgentGrain(IGrainContextAccessor context, LocalMarkets markets)
    {
        GrainContext = context.GrainContext;
        var key = AgentKey.Of(GrainContext.GrainId);
        _market = markets.Of(key.Instance);
        _slot = key.Slot;
    }

    public IGrainContext GrainContext { get; }

    public int Parent => _standing.Parent;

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

    public async ValueTask Adopt(Stamp stamp, Standing standing, bool redefined)
    {
        if (redefined)
        {
            var record = await _market.Definition(_slot);
            Start(stamp, new Trader(record.Agent, record.Agent.Opening));
        }

        await Admit(stamp);
        Stand(standing);
    }

    /// <summary>Lets a message in, waking from storage first if it is the first of its session.</summary>
    private ValueTask Admit(Stamp stamp)
    {
        _market.Stir();
        if (stamp.Session > (_terms?.Session ?? 0))
        {
            return Wake(stamp);
        }

        if (stamp.Session != _terms?.Session || stamp.Revision < _revision || stamp.Round != _round)
        {
            throw new StaleException($"The agent in slot {_slot} is at round {_round}, revision {_revision}, and refuses {stamp}.");
        }

        _revision = stamp.Revision;
        return default;
    }

    private async ValueTask Wake(Stamp stamp)
    {
        var snapshot = await _market.Snapshot(stamp);

        // Another message may have woken it meanwhile.
        if (stamp.Session > (_terms?.Session ?? 0))
        {
            Start(stamp, snapshot.TraderOf(_slot));
            Stand(snapshot.StandingOf(_slot));
        }

        await Admit(stamp);
    }

    private void Start(Stamp stamp, Trader trader)
    {
        if (stamp.Revision < _revision)
        {
            throw new StaleException($"The agent in slot {_slot} is at revision {_revision} and refuses {stamp}.");
        }

        _terms = _market.TermsOf(stamp);
        _revision = stamp.Revision;
        _round = stamp.Round;
        _trader = trader;
    }

    private void Stand(Standing standing)
    {
        _standing = standing;
        _branches = null;
        _sum = null;
        _building = null;
    }
}
