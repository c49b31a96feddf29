using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Clearing;
using TransactiveOrleans.Core.Grids;
using TransactiveOrleans.Core.Plans;
using TransactiveOrleans.Core.Results;

namespace TransactiveOrleans.Core.Savings;

/// <summary>Notes the limits of grids and lines that the set points of the baseline would break.</summary>
internal sealed class OverloadWatch
{
    /// <summary>The share of the power by which a limit may be passed in rounding.</summary>
    private const double Rounding = 1e-6;

    private readonly Dictionary<(string Kind, string Id), Overload> _found = [];
    private (Grid Grid, GridShape Shape)? _shaped;

    public Overload[] Found => [.. _found.Values.OrderByDescending(overload => overload.Rounds)];

    /// <summary>In how many rounds no flows were found.</summary>
    public int UncheckedRounds { get; private set; }

    /// <param name="wires">Null in a market without lines.</param>
    public async Task Enter(Moment now, (Agent Agent, double Power)[] points, GridConnection[] grids, Grid? wires)
    {
        try
        {
            foreach (var limit in wires is null ? OnOnePlate(now, points, grids) : await OverLines(now, points, grids, wires))
            {
                var before = _found.GetValueOrDefault(limit) ?? new Overload(limit.Kind, limit.Id, Rounds: 0, now.Round);
                _found[limit] = before with { Rounds = before.Rounds + 1 };
            }
        }
        catch (ClearingException)
        {
            UncheckedRounds++;
        }
    }

    private static IEnumerable<(string Kind, string Id)> OnOnePlate(
        Moment now, (Agent Agent, double Power)[] points, GridConnection[] grids)
    {
        var net = points.Sum(point => point.Power);
        var limit = grids.Sum(grid => now[net < 0 ? grid.MaxImport : grid.MaxExport]);
        var isBroken = Math.Abs(net) > limit + (Rounding * points.Sum(point => Math.Abs(point.Power)));
        return grids.Where(_ => isBroken).Select(grid => (grid.Kind.Name, grid.Id));
    }

    // Flows need not follow from the set points, since some lines can be steered. So the round is planned with the set points fixed
    // and the grids free of charge. A price other than zero then comes only from power that can't get through.
    private async Task<IEnumerable<(string Kind, string Id)>> OverLines(
        Moment now, (Agent Agent, double Power)[] points, GridConnection[] grids, Grid wires)
    {
        now = now with { Settings = now.Settings with { PriceCap = 1, PriceFloor = -1 } };
        Agent[] agents =
        [
            .. from point in points
               group point.Power by point.Agent.Bus into bus
               select new Consumer(bus.Key) { Bus = bus.Key, BaseLoad = -bus.Sum() },
            .. grids.Select(grid => grid with { ImportPrice = 0, ExportPrice = 0 }),
        ];
        int BusOf(Agent agent) => wires.FindBus(agent.Bus!)!.Value;

        var planners = Array.ConvertAll(agents, agent => new AgentPlanner(agent, agent.Opening, now, BusOf(agent)));
        var outcome = await LocalClearing.Plan(planners, new PlanGrid(ShapeOf(wires, now), now, Length: 1));
        if (outcome.Imbalances.Sum(Math.Abs) <= Rounding * points.Sum(point => Math.Abs(point.Power)))
        {
            return [];
        }

        const double LeastPrice = 1e-3;
        (string Kind, string Id)[] limits =
        [
            .. grids.Where(grid => Math.Abs(outcome.Prices.Prices[BusOf(grid)]) > LeastPrice).Select(grid => (grid.Kind.Name, grid.Id)),
            .. wires.Lines.Where((line, number) => !line.Tripped && outcome.ShadowPrices[number] > LeastPrice)
                .Select(line => ("line", line.Id)),
        ];
        return limits.Length > 0
            ? limits
            : wires.Buses.Where((_, number) => outcome.Imbalances[number] != 0).Select(bus => ("bus", bus.Id));
    }

    private GridShape ShapeOf(Grid wires, Moment now)
    {
        if (_shaped?.Grid != wires)
        {
            _shaped = (wires, new GridShape(wires, now.Settings.BasePower));
        }

        return _shaped!.Value.Shape;
    }
}
