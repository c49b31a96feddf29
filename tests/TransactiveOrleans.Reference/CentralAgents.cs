using Google.OrTools.LinearSolver;
using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Curves;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Core.Results;

namespace TransactiveOrleans.Reference;

/// <summary>The agents' limits and costs in a <see cref="CentralPlan"/>. Costs are per hour, summed over the rounds.</summary>
internal sealed class CentralAgents(Solver solver, Scenario scenario, int length)
{
    private readonly double _hours = scenario.Settings.MinutesPerRound / 60;

    /// <summary>By round, how far agents are beyond the limits that they may be unable to keep.</summary>
    private readonly List<Variable>[] _misses = [.. Enumerable.Range(0, length).Select(_ => new List<Variable>())];

    public LinearExpr Cost { get; private set; } = new LinearExpr();

    private IEnumerable<int> Steps => Enumerable.Range(0, length);

    public double At(Quantity quantity, int step) =>
        quantity.Value * (quantity.Profile is null ? 1 : scenario.Profiles.Find((step > 0 ? quantity.Forecast : null) ?? quantity.Profile)!.At(step));

    /// <summary>Returns the agent's power in each round.</summary>
    /// <param name="planned">Where the tangents of its curves are taken.</param>
    public LinearExpr[] Add(Agent agent, AgentPlan planned) => agent switch
    {
        Generator generator => Ramped(generator, generator.Cost, 1, planned.Power),
        Consumer consumer =>
        [
            .. Ramped(consumer, consumer.Utility, -1, [.. Steps.Select(step => -planned.Power[step] - At(consumer.BaseLoad, step))])
                .Select((load, step) => -load - At(consumer.BaseLoad, step)),
        ],
        GridConnection grid => [.. Steps.Select(step => Grid(grid, step))],
        Battery battery => Battery(battery, planned),
        Deferrable load => Deferrable(load),
        _ => Thermal((Thermal)agent),
    };

    /// <summary>Lets each limit be missed by no more than it must, the earlier rounds first.</summary>
    public void ComeAsNearAsTheyCan()
    {
        foreach (var misses in _misses.Where(misses => misses.Count > 0))
        {
            solver.Minimize(misses.ToArray().Sum());
            var status = solver.Solve();
            double[] least = status == Solver.ResultStatus.OPTIMAL
                ? [.. misses.Select(miss => miss.SolutionValue())]
                : throw new InvalidOperationException($"The agents' own limits are {status}.");
            foreach (var (miss, value) in misses.Zip(least))
            {
                miss.SetUb(value + 1e-9);
            }
        }
    }

    private Variable Between(double low, double high) => solver.MakeNumVar(low, high, "");

    private void KeepIfPossible(LinearExpr value, double? low, double? high, int step)
    {
        var miss = Between(0, double.PositiveInfinity);
        _misses[step].Add(miss);
        solver.Add(value + miss >= (low ?? double.NegativeInfinity));
        solver.Add(value - miss <= (high ?? double.PositiveInfinity));
    }

    private LinearExpr[] Ramped(RampedAgent agent, Curve curve, int sign, double[] planned)
    {
        LinearExpr[] quantities = [.. Steps.Select(step => 1 * Between(At(agent.Min, step), At(agent.Max, step)))];
        foreach (var (step, quantity) in quantities.Index())
        {
            if (step > 0 || agent.Initial is not null)
            {
                KeepIfPossible(
                    step > 0 ? quantity - quantities[step - 1] : quantity - agent.Initial!.Value,
                    -agent.RampDown,
                    agent.RampUp,
                    step);
            }

            if (curve is QuadraticCurve quadratic)
            {
                Cost += sign * (quadratic.Linear + (2 * quadratic.Quadratic * planned[step])) * quantity;
                continue;
            }

            var (cost, points) = (Between(double.NegativeInfinity, double.PositiveInfinity), ((PiecewiseCurve)curve).Points);
            Cost += cost;
            foreach (var (from, to) in points.Zip(points[1..]))
            {
                solver.Add(cost >= sign * (from.Value + ((to.Value - from.Value) / (to.Power - from.Power) * (quantity - from.Power))));
            }
        }

        return quantities;
    }

    private LinearExpr Grid(GridConnection grid, int step)
    {
        var (import, export) = (Between(0, At(grid.MaxImport, step)), Between(0, At(grid.MaxExport, step)));
        Cost += (At(grid.ImportPrice, step) * import) - (Math.Min(At(grid.ExportPrice, step), At(grid.ImportPrice, step)) * export);
        return import - export;
    }

    private LinearExpr[] Battery(Battery battery, AgentPlan planned)
    {
        // Waste would pay at a negative price, so a battery that meets one is judged on the directions that it chose.
        var isTempted = planned.Price.Min() < -1e-6;
        var powers = new LinearExpr[length];
        var stored = 1 * Between(battery.Stored ?? 0, battery.Stored ?? 0);
        foreach (var step in Steps)
        {
            var charge = Between(0, isTempted && planned.Power[step] >= 0 ? 0 : At(battery.MaxCharge, step));
            var discharge = Between(0, isTempted && planned.Power[step] <= 0 ? 0 : At(battery.MaxDischarge, step));
            var change = (battery.Efficiency * charge) - (1 / (battery.DischargeEfficiency ?? battery.Efficiency) * discharge);
            var after = Between(0, battery.Capacity);
            solver.Add(after == (Math.Pow(1 - battery.Leak, _hours) * stored) + (_hours * change));
            stored = 1 * after;
            KeepIfPossible(stored, At(battery.MinStored, step), null, step);
            Cost += battery.Wear * discharge;
            powers[step] = discharge - charge;
        }

        var worth = battery.ValueEmpty + ((battery.ValueFull - battery.ValueEmpty) * planned.Stored![^1] / battery.Capacity);
        Cost -= worth / _hours * stored;
        return powers;
    }

    private LinearExpr[] Deferrable(Deferrable load)
    {
        LinearExpr[] powers = [.. Steps.Select(_ => 1 * Between(0, 0))];
        for (var opens = load.From; opens < length; opens += load.Every ?? (length - load.From))
        {
            var closes = opens + load.Until - load.From;
            var drawn = 1 * Between(0, 0);
            for (var step = Math.Max(0, opens); step < closes; step++)
            {
                // Rounds beyond the plan count toward the need, and cost nothing but the value of drawing early.
                var draw = Between(0, At(load.Max, step));
                drawn += _hours * draw;
                if (step < length)
                {
                    powers[step] = -draw;
                    Cost -= load.Value * draw;
                }
            }

            var needed = closes <= 0 ? 0 : load.Energy - (opens <= 0 ? load.Delivered ?? 0 : 0);
            KeepIfPossible(drawn, needed, needed, step: 0);
        }

        return powers;
    }

    private LinearExpr[] Thermal(Thermal load)
    {
        var kept = Math.Exp(-_hours * load.Loss / load.Inertia);
        var first = load.Temperature ?? At(load.Low, 0);
        var temperature = 1 * Between(first, first);
        var powers = new LinearExpr[length];
        foreach (var step in Steps)
        {
            var (draw, after) = (Between(0, At(load.Max, step)), Between(-1000, 1000));
            var settlesAt = At(load.Outside, step) + (At(load.Cop, step) / load.Loss * draw);
            solver.Add(after == (kept * temperature) + ((1 - kept) * settlesAt));
            temperature = 1 * after;
            KeepIfPossible(temperature, At(load.Low, step), At(load.High, step), step);
            powers[step] = -draw;
        }

        return powers;
    }
}
