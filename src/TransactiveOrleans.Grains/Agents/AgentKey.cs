using System.Buffers.Text;

namespace TransactiveOrleans.Grains.Agents;

/// <summary>An agent grain's key, written "instance/slot".</summary>
internal readonly record struct AgentKey(long Instance, int Slot)
{
    public const string TypeName = "agent";

    private static readonly GrainType Type = GrainType.Create(TypeName);

    public static AgentKey Of(GrainId grain) =>
        TryRead(grain, out var key) ? key : throw new ArgumentException($"'{grain}' is not an agent grain.", nameof(grain));

    public static bool TryRead(GrainId grain, out AgentKey key)
    {
        var text = grain.Key.AsSpan();
        if (grain.Type == Type && Utf8Parser.TryParse(text, out long instance, out var length)
            && text[length..] is [(byte)'/', .. var rest] && Utf8Parser.TryParse(rest, out int slot, out _) && slot >= 0)
        {
            key = new AgentKey(instance, slot);
            return true;
        }

        key = default;
        return false;
    }

    public override string ToString() => $"{Instance}/{Slot}";
}
