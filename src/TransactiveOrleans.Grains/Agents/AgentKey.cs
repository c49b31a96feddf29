using System.Buffers.Text;

namespace TransactiveOrleans.Grains.Agents;

/// <summary>An agent grain's key, written "instance/slot".</summary>
internal readonly record struct AgentKey(long Instance, int Slot)
{
    public static AgentKey Of(GrainId grain)
    {
        var key = grain.Key.AsSpan();
        return Utf8Parser.TryParse(key, out long instance, out var length) && Utf8Parser.TryParse(key[(length + 1)..], out int slot, out _)
            ? new AgentKey(instance, slot)
            : throw new ArgumentException($"'{grain}' is not an agent grain.", nameof(grain));
    }

    public override string ToString() => $"{Instance}/{Slot}";
}
