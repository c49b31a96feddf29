using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Grids;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Core.Plans;
using TransactiveOrleans.Core.Results;

namespace TransactiveOrleans.Benchmarks.Plans;

/// <summary>A scenario's first plan as one programme for a central solver:  least Σ linear·x + quadratic·x²/2,  with A·x = b.</summary>
/// <remarks>
/// It is as lean as the market's own: the same narrowed ranges, and a row for each loop, which is also how PyPSA states a grid.
/// </remarks>
internal sealed class PlanProgramme
{
    private readonly Plan _ours;
    private readonly int _length;

    /// <param name="ours">The plan that the market made, whose cost the solvers must reach.</param>
    public PlanProgramme(Scenario scenario, Plan ours)
    {
        (_ours, _length) = (ours, ours.Rounds.Length);
        var now = new Moment(scenario.Settings, scenario.Profiles, Round: 0);
        var grid = Grid.Of(scenario);
        var shape = grid is null ? GridShape.CopperPlate() : new GridShape(grid, scenario.Settings.BasePower);

        // The first rows balance the buses and close the loops, each in every round.
        RightSides.AddRange(new double[shape.BusCount * _length]);
        RightSides.AddRange(shape.LoopOffsets.SelectMany(offset => Enumerable.Repeat(-offset, _length)));
        AddGrid(new PlanGrid(shape, now, _length), scenario.Settings);
        var planned = ours.Agents.ToDictionary(agent => agent.Id, agent => agent.Power);
        foreach (var (slot, agent) in scenario.Agents.Index())
        {
            var problem = new OwnProblem(now, _length);
            agent.Plan(problem, agent.Opening);
            AddAgent(problem, grid?.BusOfSlot[slot] ?? 0);
            OurCost += CostOf(problem, planned[agent.Id]);
        }
    }

    public List<Column> Columns { get; } = [];

    public List<double> RightSides { get; } = [];

    public bool IsQuadratic => Columns.Exists(column => column.Quadratic != 0);

    private double OurCost { get; set; }

    /// <summary>Whether a solver's answer keeps the market's own promises, and so has the cost of the market's plan.</summary>
    public bool IsReachedBy(double[] values)
    {
        double[] residuals = [.. RightSides];
        var cost = 0.0;
        foreach (var (column, value) in Columns.Zip(values))
        {
            var inside = column.Range.Clamp(value);
            cost += inside * (column.Linear + (column.Quadratic * inside / 2));
            Array.ForEach(column.Terms, term => residuals[term.Row] -= term.Coefficient * inside);
        }

        var volume = _ours.Rounds.Max(round => round.Generation + round.Demand);
        var turnover = _ours.Agents.Sum(agent => agent.Power.Zip(agent.Price, (power, price) => Math.Abs(power * price)).Sum());
        return residuals.Max(Math.Abs) <= 1e-7 * volume && Math.Abs(cost - OurCost) <= 1e-5 * turnover;
    }

    /// <summary>
    /// What some set points cost an agent. Its cheapest variables give each power, and its states follow from its rows.
    /// </summary>
    private static double CostOf(OwnProblem problem, double[] powers)
    {
        double[] powerLeft = [.. powers.Zip(problem.FixedPower, (power, held) => power - held)];
        double[] rowLeft = [.. problem.RightSides];
        var cost = 0.0;
        var flows = problem.Variables.Where(variable => variable.Sign != 0)
            .OrderBy(variable => Math.Sign(powerLeft[variable.Step]) * variable.Sign * variable.Linear);
        foreach (var variable in flows.ToList().Concat(problem.Variables.Where(variable => variable.Sign == 0)))
        {
            var value = variable.Sign == 0
                ? rowLeft[variable.Terms.Row] / variable.Terms.InRow
                : variable.Range.Clamp(variable.Sign * powerLeft[variable.Step]);
            powerLeft[variable.Step] -= variable.Sign * value;
            variable.Terms.Subtract(value, rowLeft);
            cost += value * (variable.Linear + (variable.Quadratic * value / 2));
        }

        return cost;
    }

    private void AddGrid(PlanGrid grid, MarketSettings settings)
    {
        var unlimited = new Interval(0, double.PositiveInfinity);
        for (var step = 0; step < _length; step++)
        {
            foreach (var (line, terms) in grid.Shape.Terms.Index())
            {
                Columns.Add(new Column(grid.Flows(line, step), 0, 0, [.. terms.Select(term => At(term.Equation, term.Coefficient))]));
            }

            for (var bus = 0; bus < grid.BusCount; bus++)
            {
                Columns.Add(new Column(unlimited, settings.Cap, 0, [At(bus, 1)]));
                Columns.Add(new Column(unlimited, -settings.Floor, 0, [At(bus, -1)]));
            }

            OurCost += (settings.Cap * _ours.Rounds[step].Shortage) - (settings.Floor * _ours.Rounds[step].Surplus);

            Term At(int equation, double coefficient) => new((equation * _length) + step, coefficient);
        }
    }

    private void AddAgent(OwnProblem problem, int bus)
    {
        var firstRow = RightSides.Count;
        RightSides.AddRange(problem.RightSides);
        foreach (var (step, power) in problem.FixedPower.Index())
        {
            RightSides[(bus * _length) + step] -= power;
        }

        foreach (var variable in problem.Variables)
        {
            var (row, here, next) = variable.Terms;
            Term[] terms =
                [new((bus * _length) + variable.Step, variable.Sign), new(firstRow + row, here), new(firstRow + row + 1, next)];
            Columns.Add(new Column(
                variable.Range, variable.Linear, variable.Quadratic, Array.FindAll(terms, term => term.Coefficient != 0)));
        }
    }
}

internal sealed record Column(Interval Range, double Linear, double Quadratic, Term[] Terms);

internal readonly record struct Term(int Row, double Coefficient);
