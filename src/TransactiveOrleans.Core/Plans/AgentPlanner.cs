using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Clearing;
using TransactiveOrleans.Core.Results;

namespace TransactiveOrleans.Core.Plans;

/// <summary>An agent's private side of making one plan: from stating its part to its set points.</summary>
internal sealed class AgentPlanner(Agent agent, AgentState state, Moment now, int bus)
{
    /// <summary>A variable whose range is under this share of the agent's own numbers is taken as fixed.</summary>
    private const double NoRange = 1e-12;

    /// <summary>A set point within this share of the agent's size from an end of its offer is put there.</summary>
    private const double Snap = 1e-8;

    /// <summary>A power under this share of the agent's size is left out of its reasons.</summary>
    private const double Residue = 1e-6;

    /// <summary>The directions that a battery has given up, by their place in its problem.</summary>
    private readonly HashSet<int> _closed = [];
    private AgentIterate? _iterate;
    private int[] _free = [];
    private double[] _powers = [];
    private double _size;

    /// <summary>Waste of less than this is rounding, and well within the accuracy that limits are kept to.</summary>
    private double _harmless;

    public AgentIterate Iterate => _iterate ?? throw new InvalidOperationException("The plan has not been started.");

    public bool MissesForecast => agent.MissesForecast(now);

    public bool HasFreedom { get; private set; }

    private int Length => _powers.Length;

    public PlanSums Survey(int length)
    {
        var problem = State(length);
        _powers = problem.FixedPower;
        HasFreedom = problem.Variables.Exists(variable => variable.Sign != 0);
        return Plans.Survey.AnswerOf(problem, bus) with { Count = HasFreedom ? 1 : 0 };
    }

    public AgentIterate Start(PlanScale scale)
    {
        var problem = State(Length);
        var least = NoRange * Math.Min(scale.Volume, problem.Variables.Max(variable => variable.Range.Width));
        List<int> free = [];
        foreach (var (place, variable) in problem.Variables.Index())
        {
            var nearestZero = variable.Range.Clamp(0);
            if (_closed.Contains(place) || variable.Range.Width <= least + (NoRange * Math.Abs(nearestZero)))
            {
                variable.Terms.Subtract(nearestZero, problem.RightSides);
            }
            else
            {
                free.Add(place);
            }
        }

        _free = [.. free];
        Run.Sort(_free, problem.Variables);
        var variables = Array.ConvertAll(_free, place => problem.Variables[place]);
        _iterate = new AgentIterate(bus, Length, variables, [.. problem.RightSides], scale);
        _harmless = Math.Max(5e-8 * _iterate.Size, 3e-9 * scale.Volume);
        return _iterate;
    }

    public PlanSums Finish(bool fromKept, bool mayCloseWaste)
    {
        var problem = State(Length);
        var values = Iterate.Variables.Finish(fromKept);
        _size = Iterate.Size;
        _powers = [.. problem.FixedPower];
        Iterate.AddPower(values, _powers);
        _iterate = null;

        var overshoot = Walk().Sum(step => step.Overshoot);
        var mustPlanAgain = mayCloseWaste && overshoot > _harmless && CloseWaste(problem, values);
        var flexible = new double[Length];
        Vectors.Sum(flexible, _powers, problem.FixedPower, factor: -1);
        return new PlanSums
        {
            Buses = [new BusSums(bus, flexible)],
            Residuals = new Residuals { Traded = flexible.Sum(Math.Abs) },
            Count = mustPlanAgain ? 1 : 0,
        };
    }

    /// <summary>Its reading in each round of the finished plan.</summary>
    public ReadingRow[] Readings(PlanPrices prices)
    {
        var rows = new ReadingRow[Length];
        foreach (var (step, (reading, offer, _)) in Walk().Index())
        {
            var (price, status) = prices.At(bus, step);
            var planned = new PlannedStep(_powers, step, now.Ahead(step), price, offer, Residue * _size);
            rows[step] = new ReadingRow(agent.Explained(reading, planned), price, status);
        }

        return rows;
    }

    // Stating the problem again is quick, and keeping it would double a plan's memory.
    private OwnProblem State(int length)
    {
        var problem = new OwnProblem(now, length);
        agent.Plan(problem, state);
        return problem;
    }

    /// <summary>Carries the planned powers out one round after another, as the agent's meter would show them.</summary>
    /// <returns>Beside each reading, the round's offer, and how far the power is outside that.</returns>
    private IEnumerable<(Reading Reading, Offer Offer, double Overshoot)> Walk()
    {
        var before = state;
        for (var step = 0; step < Length; step++)
        {
            var moment = now.Ahead(step);
            var offer = new Bidder(agent, before).Offer(moment);
            var power = _powers[step] = offer.Snapped(_powers[step], Snap * _size);
            var reading = agent.Read(power, offer.PositionAt(power), moment, before);
            yield return (reading, offer, Math.Max(0, Math.Max(offer.Least - power, power - offer.Most)));
            before = reading.State;
        }
    }

    /// <summary>
    /// At a price of zero or less, a battery may plan to burn energy by charging and discharging at once. Where the net of the two
    /// would overfill it, it gives up the smaller direction in those rounds. Returns whether it has.
    /// </summary>
    private bool CloseWaste(OwnProblem problem, double[] values)
    {
        double ValueOf(int place) => Array.IndexOf(_free, place) is >= 0 and var variable ? values[variable] : 0;

        var wasteful = problem.Exclusive.FindAll(place => ValueOf(place) > 0 && ValueOf(place + 1) > 0);
        if (wasteful.Sum(place => Math.Min(ValueOf(place), ValueOf(place + 1))) <= _harmless)
        {
            return false;
        }

        _closed.UnionWith(wasteful.Select(place => ValueOf(place) < ValueOf(place + 1) ? place : place + 1));
        return true;
    }
}
