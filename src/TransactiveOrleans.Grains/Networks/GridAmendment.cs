using TransactiveOrleans.Contracts;
using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Grids;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Grains.Records;

namespace TransactiveOrleans.Grains.Networks;

/// <summary>The part of an <see cref="Amendment"/> that changes lines, and the buses that agents are at.</summary>
internal sealed class GridAmendment(StoredMarket stored, PendingWrite write, bool scripted)
{
    private readonly Grid? _before = stored.Grid;
    private readonly LineEditor _lines = new(stored.Grid?.Lines, stored.State.Settings, stored.Profiles);

    /// <summary>By slot, the agents whose bus has changed; null for one that has left.</summary>
    private readonly Dictionary<int, string?> _moved = [];
    private bool _linesChanged;

    /// <summary>What is wrong with the bus of an agent that joins or changes.</summary>
    public Problem[] Check(Agent agent) =>
        [.. _lines.Check(agent), .. Room(agent.Label, addedLines: 0, agent.Bus is null ? [] : [agent.Bus])];

    /// <param name="bus">Null for an agent that has left.</param>
    public void Place(int slot, string? bus)
    {
        if (_before is not null && bus != BusOf(slot))
        {
            _moved[slot] = bus;
        }
    }

    /// <summary>The agents at a bus, by rising slot.</summary>
    public IEnumerable<int> AgentsAt(string? bus) =>
        _before is null || bus is null ? [] : stored.Network.Slots.Where(slot => BusOf(slot) == bus);

    public bool Has(string id) => _lines.Find(id) is not null;

    /// <summary>Applies one of the three events that concern lines.</summary>
    public bool Apply(MarketEvent change)
    {
        if (change is AddLineEvent { Line: var line } && !Has(line.Id))
        {
            InvalidInputException.ThrowIfAny(Room(line.Label, addedLines: 1, [line.From, line.To]));
            InvalidInputException.ThrowIfAny(_lines.Put(line));
            Log(before: null, line);
            return true;
        }

        var id = (change as UpdateLineEvent)?.Id ?? (change as RemoveLineEvent)?.Id ?? ((AddLineEvent)change).Line.Id;
        var before = _lines.Find(id) ?? throw new NotFoundException($"There is no line '{id}' in market '{stored.State.Name}'.");
        string[] ends = [.. (change as UpdateLineEvent)?.Set.Select(set => set.Value.Text).OfType<string>() ?? []];
        InvalidInputException.ThrowIfAny(ends.Length == 0 ? [] : Room(before.Label, addedLines: 0, ends));
        InvalidInputException.ThrowIfAny(_lines.Apply(change));
        Log(before, _lines.Find(id));
        return true;
    }

    /// <summary>
    /// The grid after the changes, or null if there were none. Buses keep their order, and go once nothing names them.
    /// </summary>
    public Grid? Result()
    {
        if (_before is null || (!_linesChanged && _moved.Count == 0))
        {
            return null;
        }

        var lines = _linesChanged ? [.. _lines.Lines] : _before.Lines;
        string?[] busOfSlot = [.. Enumerable.Range(0, stored.Network.SlotCount).Select(BusOf)];
        HashSet<string?> named = [.. busOfSlot, .. lines.Select(line => line.From), .. lines.Select(line => line.To)];
        return Grid.Of(Array.FindAll(_before.Buses, bus => bus.X is not null || named.Contains(bus.Id)), lines, busOfSlot);
    }

    private string? BusOf(int slot) => _moved.TryGetValue(slot, out var moved) ? moved
        : slot < _before!.BusOfSlot.Length && _before.BusOfSlot[slot] is >= 0 and var bus ? _before.Buses[bus].Id
        : null;

    private Problem[] Room(string place, int addedLines, string[] named)
    {
        if (_before is null)
        {
            return [];
        }

        var buses = _before.Buses.Length + named.Count(bus => _before.FindBus(bus) is null);
        var fault = buses > Limits.Buses
            ? $"the market would pass the limit of {Limits.Buses:N0} buses; remove some first"
            : PlanSize.Fault(stored.State.Settings.Horizon, agents: 0, buses + _lines.Count + addedLines);
        return fault is null ? [] : [new Problem(place, fault)];
    }

    private void Log(Line? before, Line? after)
    {
        _linesChanged = true;
        var changes = before is null || after is null ? [] : ValueChange.Between(before, after);
        var (action, text) = (before, after) switch
        {
            (null, _) => (LogAction.LineAdded, $"was added from '{after!.From}' to '{after.To}'."),
            (_, null) => (LogAction.LineRemoved, "was removed."),
            _ when before == after => (LogAction.LineUpdated, "was saved unchanged."),
            _ when before == after with { Tripped = before.Tripped } =>
                (LogAction.LineUpdated, after.Tripped ? "tripped." : "is back in service."),
            _ => (LogAction.LineUpdated, $"changed: {string.Join(", ", changes.Select(change => change.Field))}."),
        };
        string[] ends = after is null ? [] : [after.From, after.To];
        var strangers = ends.Where(bus => _before!.FindBus(bus) is null)
            .Select(bus => $" '{bus}' is a new bus; if it is misspelt, change the line.");
        write.Log(action, $"{(after ?? before)!.Label} {text}{string.Concat(strangers)}", scripted: scripted, changes: changes);
    }
}
