using System.Runtime.InteropServices;
using TransactiveOrleans.Core.Agents;

namespace TransactiveOrleans.Core.Results;

/// <summary>One agent's reading in one round, laid out as it is stored (little-endian).</summary>
[StructLayout(LayoutKind.Explicit, Pack = 1, Size = Bytes)]
internal readonly struct ReadingRow(Reading reading, double price, RoundStatus status)
{
    public const int Bytes = 34;

    [FieldOffset(0)]
    public readonly double Power = reading.Power;

    [FieldOffset(8)]
    public readonly double Price = price;

    [FieldOffset(16)]
    public readonly double Money = reading.Money;

    [FieldOffset(24)]
    public readonly double Level = reading.Level;

    [FieldOffset(32)]
    public readonly Reason Reason = reading.Reason;

    /// <summary>Zero in a slot with no agent; else one more than the status of the agent's island or bus.</summary>
    [FieldOffset(33)]
    private readonly byte _status = (byte)(status + 1);

    public bool IsTaken => _status != 0;

    public RoundStatus Status => (RoundStatus)(_status - 1);

    public AgentState State => new(Power, Level);

    public ReadingRow With(RoundStatus status) => new(new Reading(Power, Money, Level, Reason), Price, status);

    public SetPoint ToSetPoint(string id, AgentKind kind, int round) => new()
    {
        Id = id,
        Kind = kind.Name,
        Round = round,
        Power = Power,
        Price = Price,
        Reason = Reason,
        Cost = kind.Reports.Money == Agents.Money.Cost ? Money : 0,
        Utility = kind.Reports.Money == Agents.Money.Utility ? Money : 0,
        Stored = LevelIf(kind, Agents.Level.StoredEnergy),
        Needed = LevelIf(kind, Agents.Level.NeededEnergy),
        Temperature = LevelIf(kind, Agents.Level.Temperature),
        Curtailed = LevelIf(kind, Agents.Level.CurtailedPower) ?? 0,
    };

    private double? LevelIf(AgentKind kind, Level meaning) => kind.Reports.Level == meaning ? Level : null;
}

/// <summary>Every agent's reading in one round, by slot. The bytes are the stored record.</summary>
internal readonly record struct Readings(byte[] Bytes)
{
    public static Readings None => new([]);

    public Span<ReadingRow> Rows => MemoryMarshal.Cast<byte, ReadingRow>(Bytes.AsSpan());

    public static Readings Blank(int slots) => new(new byte[slots * ReadingRow.Bytes]);

    /// <summary>The sum of some agents' set points.</summary>
    public double PowerOf(ReadOnlySpan<int> slots)
    {
        var rows = Rows;
        var power = 0.0;
        foreach (var slot in slots)
        {
            power += rows[slot].Power;
        }

        return power;
    }

    /// <summary>Puts together parts in which different slots are taken, writing into the first.</summary>
    public static Readings Merge(Readings[] parts)
    {
        var merged = parts[0].Rows;
        foreach (var part in parts.AsSpan(1))
        {
            var rows = part.Rows;
            for (var slot = 0; slot < rows.Length; slot++)
            {
                merged[slot] = rows[slot].IsTaken ? rows[slot] : merged[slot];
            }
        }

        return parts[0];
    }
}
