using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Curves;
using TransactiveOrleans.Core.Markets;

namespace TransactiveOrleans.Reference;

/// <summary>A variable x in [0, Width] that supplies Sign·x at the cost Linear·x + Quadratic·x².</summary>
public readonly record struct Block(int Agent, int Sign, double Width, double Linear, double Quadratic);

/// <summary>
/// One round as a quadratic program: least cost of the blocks, with their supply and the fixed powers summing to zero.
/// </summary>
public sealed record QuadraticProgram(double[] Fixed, Block[] Blocks);

/// <summary>
/// A one-island market with no events, stated centrally from the agents' fields. It shares no arithmetic with the engine.
/// </summary>
public sealed class Dispatch(Scenario scenario)
{
    private readonly Agent[] _agents = [.. scenario.Agents];
    private readonly double _hours = scenario.Settings.MinutesPerRound / 60;

    public int Round { get; private set; }

    public QuadraticProgram Formulate()
    {
        var blocks = new List<Block>();
        var fixedPowers = _agents.Select((agent, index) => agent switch
        {
            Generator generator => AddCurve(blocks, index, generator, generator.Cost, sign: 1),
            Consumer consumer => -AddCurve(blocks, index, consumer, consumer.Utility, sign: -1) - Now(consumer.BaseLoad),
            GridConnection grid => AddGrid(blocks, index, grid),
            Battery battery => AddBattery(blocks, index, battery),
            _ => AddDeferrable(blocks, index, (Deferrable)agent),
        }).ToArray();
        return new QuadraticProgram(fixedPowers, [.. blocks.Where(block => block.Width > 0)]);
    }

    /// <summary>Goes on to the next round from these set points.</summary>
    public void Advance(IReadOnlyList<double> powers)
    {
        for (var i = 0; i < _agents.Length; i++)
        {
            var energy = powers[i] * _hours;
            _agents[i] = _agents[i] switch
            {
                Generator generator => generator with { Initial = powers[i] },
                Consumer consumer => consumer with { Initial = -powers[i] - Now(consumer.BaseLoad) },
                Battery battery =>
                    battery with
                    {
                        Stored = (battery.Stored ?? 0) - (energy > 0 ? energy / battery.Efficiency : energy * battery.Efficiency),
                    },
                Deferrable load => load with { Energy = load.Energy + energy },
                var other => other,
            };
        }

        Round++;
    }

    private double Now(Quantity quantity) =>
        quantity.Value * (quantity.Profile is null ? 1 : scenario.Profiles.Find(quantity.Profile)!.At(Round));

    /// <summary>Returns the least quantity, on top of which the blocks come.</summary>
    private double AddCurve(List<Block> blocks, int index, RampedAgent agent, Curve curve, int sign)
    {
        var low = Math.Clamp(agent.Initial - agent.RampDown ?? double.MinValue, Now(agent.Min), Now(agent.Max));
        var high = Math.Clamp(agent.Initial + agent.RampUp ?? double.MaxValue, Now(agent.Min), Now(agent.Max));
        if (curve is QuadraticCurve quadratic)
        {
            blocks.Add(new Block(
                index, sign, high - low, sign * (quadratic.Linear + (2 * quadratic.Quadratic * low)), sign * quadratic.Quadratic));
            return low;
        }

        var points = ((PiecewiseCurve)curve).Points;
        for (var i = 1; i < points.Length; i++)
        {
            var from = i == 1 ? low : Math.Max(low, points[i - 1].Power);
            var to = i == points.Length - 1 ? high : Math.Min(high, points[i].Power);
            blocks.Add(new Block(
                index,
                sign,
                to - from,
                sign * (points[i].Value - points[i - 1].Value) / (points[i].Power - points[i - 1].Power),
                0));
        }

        return low;
    }

    private double AddGrid(List<Block> blocks, int index, GridConnection grid)
    {
        blocks.Add(new Block(index, 1, Now(grid.MaxImport), Now(grid.ImportPrice), 0));
        blocks.Add(new Block(index, -1, Now(grid.MaxExport), -Now(grid.ExportPrice), 0));
        return 0;
    }

    private double AddBattery(List<Block> blocks, int index, Battery battery)
    {
        var stored = battery.Stored ?? 0;
        var efficiency = battery.Efficiency;
        var fall = (battery.ValueEmpty - battery.ValueFull) / battery.Capacity;
        var worth = battery.ValueEmpty - (fall * stored);
        var discharge = Math.Min(Now(battery.MaxDischarge), stored * efficiency / _hours);
        var charge = Math.Min(Now(battery.MaxCharge), (battery.Capacity - stored) / efficiency / _hours);
        blocks.Add(new Block(index, 1, discharge, worth / efficiency, fall * _hours / (2 * efficiency * efficiency)));
        blocks.Add(new Block(index, -1, charge, -worth * efficiency, fall * _hours * efficiency * efficiency / 2));
        return 0;
    }

    private double AddDeferrable(List<Block> blocks, int index, Deferrable load)
    {
        if (Round < load.From || Round >= load.Until)
        {
            return 0;
        }

        var most = Math.Clamp(load.Energy / _hours, 0, Now(load.Max));
        var must = Math.Clamp((load.Energy / _hours) - (Now(load.Max) * (load.Until - Round - 1)), 0, most);
        blocks.Add(new Block(index, -1, most - must, -load.Value, 0));
        return -must;
    }
}
