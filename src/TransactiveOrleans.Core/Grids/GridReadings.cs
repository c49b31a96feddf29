using System.Runtime.InteropServices;
using TransactiveOrleans.Core.Plans;
using TransactiveOrleans.Core.Results;

namespace TransactiveOrleans.Core.Grids;

/// <summary>
/// Every bus's and line's reading in one round. The bytes are the stored record: a heading, the buses, then the lines.
/// </summary>
internal readonly record struct GridReadings(byte[] Bytes)
{
    private const int HeadingBytes = 16;

    /// <summary>What the lines earn, in money per hour.</summary>
    public double Congestion => Top.Congestion;

    public Span<BusRow> Buses => MemoryMarshal.Cast<byte, BusRow>(Bytes.AsSpan(HeadingBytes, Top.Buses * BusRow.Bytes));

    public Span<LineRow> Lines => MemoryMarshal.Cast<byte, LineRow>(Bytes.AsSpan(LineOffset(Top.Buses, 0)));

    private ref Heading Top => ref MemoryMarshal.AsRef<Heading>(Bytes.AsSpan());

    public static int BusOffset(int bus) => HeadingBytes + (bus * BusRow.Bytes);

    public static int LineOffset(int buses, int line) => BusOffset(buses) + (line * LineRow.Bytes);

    /// <summary>One round of a finished plan.</summary>
    public static GridReadings Of(Grid grid, PlanGrid planned, PlanOutcome outcome, int step)
    {
        var readings = new GridReadings(new byte[LineOffset(grid.Buses.Length, grid.Lines.Length)]);
        readings.Top = new Heading(0, grid.Buses.Length, grid.Lines.Length);
        var buses = readings.Buses;
        for (var bus = 0; bus < buses.Length; bus++)
        {
            buses[bus] = new BusRow(outcome.Prices.At(bus, step).Price, outcome.Imbalances[(bus * planned.Length) + step]);
        }

        var congestion = 0.0;
        foreach (var (number, line) in grid.Lines.Index())
        {
            var (place, allowed) = ((number * planned.Length) + step, line.Flows(planned.Now.Ahead(step)));
            var (from, to) = grid.EndsOf(line);
            var shadowPrice = line.Tripped ? 0 : outcome.ShadowPrices[place];
            readings.Lines[number] = new LineRow(outcome.Flows[place], shadowPrice, allowed.High, 0 - allowed.Low);
            congestion += outcome.Flows[place] * (buses[to].Price - buses[from].Price);
        }

        readings.Top = readings.Top with { Congestion = congestion };
        return readings;
    }

    /// <param name="buses">The places of those wanted.</param>
    public GridRound ToRound(Grid grid, int round, IEnumerable<int> buses, IEnumerable<int> lines)
    {
        var readings = this;
        return new GridRound(
            round,
            [.. buses.Select(bus => readings.Buses[bus].ToResult(grid.Buses[bus], round))],
            [.. lines.Select(line => readings.Lines[line].ToResult(grid.Lines[line], round))]);
    }

    public GridRound ToRound(Grid grid, int round) =>
        ToRound(grid, round, Enumerable.Range(0, grid.Buses.Length), Enumerable.Range(0, grid.Lines.Length));

    [StructLayout(LayoutKind.Sequential)]
    private readonly record struct Heading(double Congestion, int Buses, int Lines);
}

/// <summary>One bus in one round, laid out as it is stored (little-endian).</summary>
/// <param name="Imbalance">Exactly zero unless the bus is in shortage or surplus.</param>
[StructLayout(LayoutKind.Sequential)]
internal readonly record struct BusRow(double Price, double Imbalance)
{
    public const int Bytes = 16;

    public RoundStatus Status => Imbalance == 0 ? RoundStatus.Balanced : Imbalance < 0 ? RoundStatus.Shortage : RoundStatus.Surplus;

    public BusResult ToResult(Bus bus, int round) => new(bus.Id, round, Price, Imbalance);
}

/// <summary>One line in one round, laid out as it is stored (little-endian). A missing limit is infinite.</summary>
[StructLayout(LayoutKind.Sequential)]
internal readonly record struct LineRow(double Flow, double ShadowPrice, double Limit, double ReverseLimit)
{
    public const int Bytes = 32;

    public LineResult ToResult(Line line, int round) => new()
    {
        Id = line.Id,
        From = line.From,
        To = line.To,
        Round = round,
        Flow = Flow,
        ShadowPrice = ShadowPrice,
        Limit = double.IsFinite(Limit) ? Limit : null,
        ReverseLimit = double.IsFinite(ReverseLimit) ? ReverseLimit : null,
        Tripped = line.Tripped,
    };
}
