using TransactiveOrleans.Core.Markets;

namespace TransactiveOrleans.Core.Grids;

/// <summary>
/// A market's buses and lines, and the bus that each agent is at. Buses and lines are known by their place in its lists.
/// </summary>
/// <remarks>It is apart from the network of links, which carries only messages.</remarks>
[GenerateSerializer, Immutable, Alias("transactive.grid")]
internal sealed class Grid(Bus[] buses, Line[] lines, int[] busOfSlot)
{
    public const int NoBus = -1;

    [NonSerialized]
    private Dictionary<string, int>? _busNumbers;

    [NonSerialized]
    private Dictionary<string, int>? _lineNumbers;

    [Id(0)]
    public Bus[] Buses { get; } = buses;

    /// <summary>Tripped ones included.</summary>
    [Id(1)]
    public Line[] Lines { get; } = lines;

    /// <summary><see cref="NoBus"/> in a free slot.</summary>
    [Id(2)]
    public int[] BusOfSlot { get; } = busOfSlot;

    /// <summary>Null for a scenario without lines.</summary>
    public static Grid? Of(Scenario scenario) =>
        scenario.Lines is null ? null : Of(scenario.Buses, scenario.Lines, [.. scenario.Agents.Select(agent => agent.Bus)]);

    /// <param name="listed">The buses that come first, whether or not anything names them.</param>
    /// <param name="busOfSlot">Null in a free slot.</param>
    public static Grid Of(Bus[] listed, Line[] lines, string?[] busOfSlot)
    {
        var places = listed.DistinctBy(bus => bus.Id).ToDictionary(bus => bus.Id);
        Bus[] buses = [.. BusNames(listed, lines, busOfSlot).Select(name => places.GetValueOrDefault(name) ?? new Bus(name))];
        var numbers = Numbers(buses.Select(bus => bus.Id));
        return new Grid(buses, lines, [.. busOfSlot.Select(name => name is null ? NoBus : numbers[name])]);
    }

    public static IEnumerable<string> BusNames(Scenario scenario) =>
        BusNames(scenario.Buses, scenario.Lines ?? [], scenario.Agents.Select(agent => agent.Bus));

    public int? FindBus(string id) => (_busNumbers ??= Numbers(Buses.Select(bus => bus.Id))).TryGetValue(id, out var bus) ? bus : null;

    public int? FindLine(string id) =>
        (_lineNumbers ??= Numbers(Lines.Select(line => line.Id))).TryGetValue(id, out var line) ? line : null;

    public (int From, int To) EndsOf(Line line) => (FindBus(line.From)!.Value, FindBus(line.To)!.Value);

    /// <summary>By bus, those of its lines that are wanted, each with the bus at its other end.</summary>
    public List<(int Bus, int Line)>[] LinesAround(Func<Line, bool> isWanted)
    {
        List<(int Bus, int Line)>[] around = [.. Buses.Select(_ => new List<(int, int)>())];
        foreach (var (number, line) in Lines.Index().Where(line => isWanted(line.Item)))
        {
            var (from, to) = EndsOf(line);
            around[from].Add((to, number));
            around[to].Add((from, number));
        }

        return around;
    }

    /// <summary>
    /// Every bus, breadth first, with the bus that it was reached from; <see cref="NoBus"/> at the start of each connected part.
    /// </summary>
    public static IEnumerable<(int Bus, int From)> Walk(List<(int Bus, int Line)>[] around)
    {
        var seen = new bool[around.Length];
        var queue = new Queue<(int Bus, int From)>();
        foreach (var first in Enumerable.Range(0, around.Length).Where(bus => !seen[bus]))
        {
            seen[first] = true;
            queue.Enqueue((first, NoBus));
            while (queue.TryDequeue(out var visit))
            {
                yield return visit;
                foreach (var (other, _) in around[visit.Bus].Where(end => !seen[end.Bus]))
                {
                    seen[other] = true;
                    queue.Enqueue((other, visit.Bus));
                }
            }
        }
    }

    private static IEnumerable<string> BusNames(Bus[] listed, Line[] lines, IEnumerable<string?> ofAgents) =>
        listed.Select(bus => bus.Id)
            .Concat(lines.SelectMany(line => new[] { line.From, line.To }))
            .Concat(ofAgents.OfType<string>())
            .Distinct();

    private static Dictionary<string, int> Numbers(IEnumerable<string> names) =>
        names.Index().ToDictionary(name => name.Item, name => name.Index);
}
