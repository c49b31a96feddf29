using TransactiveOrleans.Core.Clearing;
using TransactiveOrleans.Core.Results;
using TransactiveOrleans.Core.Trees;
using TransactiveOrleans.Grains.Agents;
using TransactiveOrleans.Grains.Records;
using TransactiveOrleans.Storage;

namespace TransactiveOrleans.Grains.Silos;

/// <summary>One revision of a stored market, held while its agents wake. Each decodes only its own definition.</summary>
internal sealed class Snapshot(Archive archive, int round, Network network, byte[]?[] definitions, Readings before)
{
    public static async Task<Snapshot> Read(Archive archive, string name, long instance, Stamp stamp)
    {
        var network = new Network(await archive.Read<NetworkRecord>(instance, RecordKind.Network));
        var entries = await archive.Entries(new EntryRange(instance, RecordKind.Agents, 0, network.SlotCount));
        var before = await archive.Readings(instance, stamp.Round - 1);

        // Revisions only rise, so if the head is still this one, all three reads were of it.
        if ((await archive.Find(name))?.State is not { } state || state.Instance != instance || state.Revision != stamp.Revision)
        {
            throw new StaleException($"The stored market has moved on from {stamp}.");
        }

        var definitions = new byte[]?[network.SlotCount];
        foreach (var entry in entries)
        {
            definitions[entry.Number] = entry.Data;
        }

        return new Snapshot(archive, stamp.Round, network, definitions, before);
    }

    public Bidder BidderOf(int slot)
    {
        var record = archive.Decode<AgentRecord>(
            definitions.ElementAtOrDefault(slot) ?? throw new StaleException($"Slot {slot} holds no agent."));
        return new Bidder(record.Agent, record.StateBefore(round, slot, before));
    }

    public TreePosition PositionOf(int slot) => TreePosition.In(network, slot);
}
