using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Grids;
using TransactiveOrleans.Core.Results;
using TransactiveOrleans.Core.Trees;

namespace TransactiveOrleans.Grains.Markets;

/// <summary>A market's present agents, with the readings of its last round.</summary>
internal sealed class Members(SortedNetwork sorted, Grid? grid, Readings readings, int lastRound)
{
    public Network Network => sorted.Network;

    public Forest Forest => sorted.Forest.Value;

    /// <summary>The slots, in order of id.</summary>
    public int[] ById => sorted.ById.Value;

    public Readings Readings => readings;

    /// <summary>Null in a market without lines.</summary>
    public Grid? Grid => grid;

    /// <summary>A change may fall between the reads of the network and of the grid, so a slot need not be in both.</summary>
    public string? BusOf(int slot) =>
        slot < grid?.BusOfSlot.Length && grid.BusOfSlot[slot] is >= 0 and var bus ? grid.Buses[bus].Id : null;

    public AgentKind KindOf(int slot) => AgentKind.All[Network.KindOf(slot)];

    /// <summary>All zeros for an agent that has had no round yet.</summary>
    public ReadingRow RowOf(int slot) => Network.TookPart(slot, lastRound) ? readings.Rows[slot] : default;

    public SetPoint? SetPointOf(int slot) =>
        RowOf(slot) is { IsTaken: true } row ? row.ToSetPoint(Network.IdOf(slot), KindOf(slot), lastRound) : null;
}

/// <summary>A network that no longer changes, and orders of it that take a while to work out.</summary>
internal sealed class SortedNetwork(Network network)
{
    public Network Network => network;

    public Lazy<Forest> Forest { get; } = new(network.Sketch);

    public Lazy<int[]> ById { get; } = new(() =>
        [.. network.Slots.OrderBy(network.IdOf, Comparer<string>.Create(NaturalOrder.Compare))]);
}
