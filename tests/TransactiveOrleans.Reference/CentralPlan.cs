// One plan as a linear programme for CLP, a simplex solver in OR-Tools, stated from the agents' fields and with the buses' angles.
// It shares no arithmetic with the engine. A quadratic cost is replaced by its tangent at the plan under test:
// a convex problem's optimum is also the optimum along its own tangents, and no other point is.
using Google.OrTools.LinearSolver;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Core.Results;

namespace TransactiveOrleans.Reference;

/// <summary>Three costs that are equal if a plan is feasible, optimal and rightly priced.</summary>
/// <param name="Least">Of the best plan that there is.</param>
/// <param name="OfPlan">Of the set points and flows under test; null if they break a limit.</param>
/// <param name="AtItsPrices">The least if every agent and line could trade any amount at the prices under test.</param>
public sealed record PlanCosts(double Least, double? OfPlan, double AtItsPrices);

/// <summary>Judges the first plan of a scenario that is one island or has lines.</summary>
public sealed class CentralPlan : IDisposable
{
    private readonly Solver _solver = Solver.CreateSolver("CLP");
    private readonly Scenario _scenario;
    private readonly Plan _plan;
    private readonly CentralAgents _agents;

    /// <summary>By bus and round, what is supplied there and flows in.</summary>
    private readonly Dictionary<(string Bus, int Step), LinearExpr> _net = [];
    private readonly List<(LinearExpr Expression, double Planned)> _tested = [];

    private CentralPlan(Scenario scenario, Plan plan)
    {
        (_scenario, _plan) = (scenario, plan);
        _agents = new CentralAgents(_solver, scenario, plan.Rounds.Length);
        foreach (var agent in scenario.Agents)
        {
            var own = plan.Agents.Single(other => other.Id == agent.Id);
            foreach (var (step, power) in _agents.Add(agent, own).Index())
            {
                Supply(scenario.Lines is null ? "" : agent.Bus!, step, power);
                _tested.Add((power, own.Power[step]));
            }
        }

        _agents.ComeAsNearAsTheyCan();
        AddLines();
    }

    /// <param name="play">How far a set point or flow under test may be from one that keeps every limit.</param>
    public static PlanCosts Judge(Scenario scenario, Plan plan, double play)
    {
        using var central = new CentralPlan(scenario, plan);
        var atItsPrices = central.Least(
            central._net.Aggregate(central._agents.Cost, (cost, bus) => cost - (central.PriceAt(bus.Key) * bus.Value)));
        var cost = central.Balance();
        var least = central.Least(cost);
        foreach (var (expression, planned) in central._tested)
        {
            central._solver.Add(expression >= planned - play);
            central._solver.Add(expression <= planned + play);
        }

        return new PlanCosts(least!.Value, central.Least(cost), atItsPrices!.Value);
    }

    public void Dispose() => _solver.Dispose();

    private double? Least(LinearExpr cost)
    {
        _solver.Minimize(cost);
        return _solver.Solve() switch
        {
            Solver.ResultStatus.OPTIMAL => _solver.Objective().Value(),
            Solver.ResultStatus.INFEASIBLE => null,
            var status => throw new InvalidOperationException($"The central solver ended {status}."),
        };
    }

    private double PriceAt((string Bus, int Step) at) =>
        _plan.Grid?[at.Step].Buses.Single(bus => bus.Id == at.Bus).Price ?? _plan.Rounds[at.Step].Price;

    private void Supply(string bus, int step, LinearExpr power) =>
        _net[(bus, step)] = _net.TryGetValue((bus, step), out var others) ? others + power : power;

    /// <summary>Makes every bus balance, and returns the cost with shortage at the cap and surplus at the floor.</summary>
    private LinearExpr Balance()
    {
        var cost = _agents.Cost;
        foreach (var net in _net.Values)
        {
            var (shortage, surplus) =
                (_solver.MakeNumVar(0, double.PositiveInfinity, ""), _solver.MakeNumVar(0, double.PositiveInfinity, ""));
            _solver.Add(net + shortage - surplus == 0);
            cost += (_scenario.Settings.Cap * shortage) - (_scenario.Settings.Floor * surplus);
        }

        return cost;
    }

    private void AddLines()
    {
        // A flow with no limit gets one of ten times the market's size, or a last digit of two prices would be worth any amount.
        var flows = (_plan.Grid ?? []).SelectMany(round => round.Lines, (_, line) => Math.Abs(line.Flow));
        var far = 10 * flows.Concat(_plan.Rounds.Select(round => round.Generation + round.Demand)).Append(1).Max();
        var angles = new Dictionary<(string Bus, int Step), Variable>();
        Variable Angle(string bus, int step) =>
            angles[(bus, step)] = angles.GetValueOrDefault((bus, step)) ?? _solver.MakeNumVar(-far, far, "");

        foreach (var line in (_scenario.Lines ?? []).Where(line => !line.Tripped))
        {
            for (var step = 0; step < _plan.Rounds.Length; step++)
            {
                var flow = _solver.MakeNumVar(
                    -_agents.At(line.ReverseLimit ?? line.Limit ?? far, step), _agents.At(line.Limit ?? far, step), "");
                Supply(line.From, step, -flow);
                Supply(line.To, step, 1 * flow);
                _tested.Add((1 * flow, _plan.Grid![step].Lines.Single(other => other.Id == line.Id).Flow));
                if (line.Reactance is { } reactance)
                {
                    // Angles are in radians times the base power.
                    var shift = line.Shift * Math.PI / 180 * _scenario.Settings.BasePower;
                    _solver.Add(Angle(line.From, step) - Angle(line.To, step) - (reactance * flow) == shift);
                }
            }
        }
    }
}
