using TransactiveOrleans.Contracts;
using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Grids;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Core.Trees;
using TransactiveOrleans.Grains.Records;
using TransactiveOrleans.Storage;

namespace TransactiveOrleans.Grains.Networks;

/// <summary>
/// Changes to agents, links, lines, settings and profiles that are stored together. A change that is refused has altered nothing.
/// </summary>
/// <remarks>Definitions pass through here on their way to storage, and are dropped with it. Agents read them from there.</remarks>
internal sealed class Amendment(StoredMarket stored, Archive archive, bool scripted)
{
    private readonly AgentCheck _check = new(stored.State.Settings, stored.Profiles);
    private readonly Network _network = stored.Network;
    private readonly int _round = stored.State.NextRound;

    /// <summary>By slot; null for an agent that has left.</summary>
    private readonly Dictionary<int, Agent?> _definitions = [];
    private readonly List<MarketEvent> _applied = [];
    private bool _networkChanged;

    public PendingWrite Write { get; } = stored.Begin();

    public SettingsAmendment Settings => field ??= new SettingsAmendment(stored, archive, Write, scripted);

    /// <summary>The slots whose stored definition changes.</summary>
    public IEnumerable<int> Redefined => _definitions.Keys;

    private GridAmendment Grid => field ??= new GridAmendment(stored, Write, scripted);

    /// <summary>Returns whether anything changed.</summary>
    /// <param name="change">
    /// One of settings or profiles must be the only change here, since the others are checked against those.
    /// </param>
    public async Task<bool> Apply(MarketEvent change)
    {
        var changed = change switch
        {
            AddEvent add when _network.SlotOf(add.Agent.Id) is not null =>
                throw Refusal(add.Agent.Label, "it is in the market already", "id"),
            AddEvent add => await Admit(add.Agent, add.Links, taken: null),
            ReplaceEvent replace => await Admit(replace.Agent, replace.Links, SlotOf(replace.Agent.Id)),
            RemoveEvent remove => Remove(remove.Id),
            UpdateEvent update => await Update(update),
            LinkEvent link => Link(link.Between),
            UnlinkEvent unlink => Unlink(unlink.Between),
            SettingsEvent set => await Settings.Update(set.Set),
            ProfilesEvent set => await Settings.Put(set.Profiles),
            _ => Grid.Apply(change),
        };
        _applied.Add(change with { Round = _round, ByOperator = change.ByOperator || !scripted });
        return changed;
    }

    /// <summary>Returns true if the agent is new.</summary>
    public async Task<bool> Put(Agent agent, string[]? links)
    {
        var isNew = _network.SlotOf(agent.Id) is null;
        await Apply(isNew ? new AddEvent(_round, agent, links) : new ReplaceEvent(_round, agent, links));
        return isNew;
    }

    /// <summary>Returns true if the line is new.</summary>
    public async Task<bool> Put(Line line)
    {
        var isNew = !Grid.Has(line.Id);
        FieldChange[] fields = [.. LineField.All.Select(field => new FieldChange(field.Name, field.Get(line)))];
        await Apply(isNew ? new AddLineEvent(_round, line) : new UpdateLineEvent(_round, line.Id, fields));
        return isNew;
    }

    public async Task Commit()
    {
        foreach (var (slot, agent) in _definitions)
        {
            if (agent is null)
            {
                Write.Remove(RecordKind.Agents, slot, slot + 1);
            }
            else
            {
                Write.Put(RecordKind.Agents, slot, new AgentRecord(agent, _round));
            }
        }

        if (_networkChanged)
        {
            Write.Put(_network);
        }

        var grid = Grid.Result();
        if (grid is not null)
        {
            Write.Put(grid);
        }

        if (_applied.Count > 0)
        {
            Write.Journal([.. _applied]);
        }

        await stored.Commit(Write);
        stored.Profiles = Settings.Profiles;
        stored.Grid = grid ?? stored.Grid;
    }

    private static InvalidInputException Refusal(string place, string message, string? field = null) =>
        new(new Problem(place, message, field));

    /// <param name="taken">The slot of the agent that it replaces, if any.</param>
    private async Task<bool> Admit(Agent agent, string[]? links, int? taken)
    {
        var running = taken is { } runningSlot ? await Current(runningSlot) : null;
        agent = running?.Kind == agent.Kind && _network.TookPart(taken!.Value, _round - 1) ? agent.Succeeding(running) : agent;
        InvalidInputException.ThrowIfAny(
            [.. _check.Run(agent, _round), .. Grid.Check(agent), .. (links ?? []).SelectMany(id => LinkProblems(agent, id))]);
        int[]? neighbours = links is not null ? [.. links.Select(SlotOf).Distinct().Order()]
            : taken is null && PlaceFor(agent) is { } place ? [place]
            : null;
        CheckPlanSize(agent, isNew: taken is null);
        CheckRoom(agents: taken is null ? 1 : 0, links: neighbours?.Length ?? 0);

        var slot = taken ?? _network.Join(agent.Id, agent.Kind.Code, _round);
        if (running is not null && running.Kind != agent.Kind)
        {
            _network.ChangeKind(slot, agent.Kind.Code, _round);
        }

        int[] linksBefore = [.. _network.Links[slot]];
        var relinked = neighbours is not null && Relink(slot, neighbours);
        _networkChanged |= relinked || running?.Kind != agent.Kind;
        Define(slot, agent);
        if (running is null)
        {
            Write.Log(LogAction.Added, $"{agent.Label} joined, {Linked(_network.Links[slot])}.", agent.Id, scripted);
        }
        else
        {
            var relinking = relinked ? new ValueChange("links", Named(linksBefore), Named(_network.Links[slot])) : null;
            LogUpdate(running, agent, relinking);
        }

        return true;
    }

    private async Task<bool> Update(UpdateEvent update)
    {
        var slot = SlotOf(update.Id);
        var running = await Current(slot);

        // A script was checked before it ran and is followed wherever it can be; an operator is there to hear of a missed deadline.
        var (updated, problems) = _check.Update(running, update.Set, _round, isCurrent: !scripted);
        InvalidInputException.ThrowIfAny([.. problems, .. Grid.Check(updated)]);
        CheckPlanSize(updated, isNew: false);
        Define(slot, updated);
        LogUpdate(running, updated, relinking: null);
        return true;
    }

    private bool Remove(string id)
    {
        var slot = SlotOf(id);
        var label = AgentKind.All[_network.KindOf(slot)].Blank(id).Label;
        var linksWithout = _network.Links.Count - _network.Links[slot].Length;
        _network.Leave(slot);
        Define(slot, agent: null);
        var added = _network.Links.Count - linksWithout;
        var mended = added == 0 ? "" : $" {added} new {(added == 1 ? "link keeps" : "links keep")} its island together.";
        Write.Log(LogAction.Removed, $"{label} left.{mended}", id, scripted);
        return _networkChanged = true;
    }

    private bool Link(Link link)
    {
        var a = SlotOf(link.A);
        var b = SlotOf(link.B);
        if (a == b)
        {
            throw Refusal($"Link '{link.A}' to '{link.B}'", "an agent can't be linked to itself; name two different agents");
        }

        CheckRoom(agents: 0, links: 1);
        if (!_network.Link(a, b))
        {
            return false;
        }

        Write.Log(LogAction.Linked, $"'{link.A}' and '{link.B}' were linked.", link.A, scripted);
        return _networkChanged = true;
    }

    private bool Unlink(Link link)
    {
        var a = SlotOf(link.A);
        var b = SlotOf(link.B);
        _network.Unlink(a, _network.Links.Has(a, b) ? [b] : throw new NotFoundException($"'{link.A}' and '{link.B}' are not linked."));
        Write.Log(LogAction.Unlinked, $"'{link.A}' and '{link.B}' were unlinked.", link.A, scripted);
        return _networkChanged = true;
    }

    private void Define(int slot, Agent? agent)
    {
        _definitions[slot] = agent;
        Grid.Place(slot, agent?.Bus);
    }

    /// <summary>Where a newcomer that names no links is linked: among the agents of its bus, if there are any.</summary>
    private int? PlaceFor(Agent agent) =>
        Grid.AgentsAt(agent.Bus).Cast<int?>().FirstOrDefault(slot => _network.Links[slot!.Value].Length <= LinkGraph.FanOut)
        ?? _network.PlaceForNewcomer();

    /// <summary>The other agents count once each, since their curves are not here.</summary>
    private void CheckPlanSize(Agent agent, bool isNew)
    {
        var others = _network.AgentCount - (isNew ? 0 : 1);
        if (PlanSize.Fault(stored.State.Settings.Horizon, others + PlanSize.Weight(agent), busesAndLines: 0) is { } fault)
        {
            throw Refusal($"Market '{stored.State.Name}'", fault);
        }
    }

    private bool Relink(int slot, int[] neighbours)
    {
        int[] dropped = [.. _network.Links[slot].Except(neighbours)];
        _network.Unlink(slot, dropped);
        return neighbours.Count(neighbour => _network.Link(slot, neighbour)) + dropped.Length > 0;
    }

    private async Task<Agent> Current(int slot) =>
        _definitions.GetValueOrDefault(slot) ?? (await archive.Read<AgentRecord>(stored.State.Instance, RecordKind.Agents, slot))
            .Before(_round, slot, stored.LastReadings, stored.State.Settings);

    private int SlotOf(string id) =>
        _network.SlotOf(id) ?? throw new NotFoundException($"There is no agent '{id}' in market '{stored.State.Name}'.");

    private IEnumerable<Problem> LinkProblems(Agent agent, string neighbour) =>
        neighbour == agent.Id ? [new Problem(agent.Label, "it can't be linked to itself; name other agents", "links")]
        : _network.SlotOf(neighbour) is null ? [new Problem(agent.Label, $"there is no agent '{neighbour}' to link to; check the spelling, or add that agent first", "links")]
        : [];

    private void CheckRoom(int agents, int links)
    {
        if (_network.AgentCount + agents > Limits.Agents || _network.Links.Count + links > Limits.Links)
        {
            throw Refusal(
                $"Market '{stored.State.Name}'",
                $"it would pass the limit of {Limits.Agents:N0} agents or {Limits.Links:N0} links; remove some first");
        }
    }

    private string Linked(int[] neighbours) => neighbours.Length == 0 ? "as an island of its own" : $"linked to {Named(neighbours)}";

    private string Named(int[] slots) => slots.Length switch
    {
        0 => "none",
        <= 3 => string.Join(", ", slots.Select(slot => $"'{_network.IdOf(slot)}'")),
        _ => $"{slots.Length} agents",
    };

    private void LogUpdate(Agent before, Agent after, ValueChange? relinking)
    {
        ValueChange[] changes = relinking is null
            ? ValueChange.Between(before, after)
            : [.. ValueChange.Between(before, after), relinking];
        var text = changes.Length == 0
            ? "was saved unchanged"
            : $"changed: {string.Join(", ", changes.Select(change => change.Field))}";
        Write.Log(LogAction.Updated, $"{after.Label} {text}.", after.Id, scripted, changes);
    }
}
