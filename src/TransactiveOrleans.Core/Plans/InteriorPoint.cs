// Mehrotra's predictor and corrector, for the whole market. Every bus must balance in every round, and every loop must close:
//   fixed + Σ agents' p + the grid's own variables = 0.
// Agents answer a price step with Δp = a + H·Δλ, and the grid's variables likewise. So Newton's step in the prices solves
//   (ΣH + the grid's H)·Δλ = −(imbalance + Σa + the grid's a).
// The predictor aims every s·z at zero. How far it gets sets the corrector's aim, and the corrector is the step that is taken.
// Where that step is short, one of Gondzio's centrality correctors tries to lengthen it.
using TransactiveOrleans.Core.Clearing;
using TransactiveOrleans.Core.Grids;

namespace TransactiveOrleans.Core.Plans;

/// <summary>One run of the iteration, from the start to the best point that it can reach. It knows the lines and no curve.</summary>
/// <param name="ask">Makes one sweep over the agents.</param>
internal sealed class InteriorPoint(Func<PlannerQuery, ValueTask<PlanSums>> ask, GridIterate grid, Survey survey, PlanScale scale)
{
    /// <summary>The corrector is refined where it would leave more than this share of the present imbalance.</summary>
    private const double WorthRefining = 0.1;

    private const int MostRefinements = 2;

    /// <summary>A step that could go less than this share of its way is worth two more sweeps to lengthen.</summary>
    private const double ShortStep = 0.4;

    /// <summary>How much more of its way a short step then tries for.</summary>
    private const double Further = 0.5;

    /// <summary>
    /// The gap is not aimed below this share of the imbalance. Far ahead of that, it would pin variables that still have to move.
    /// </summary>
    private const double GapLead = 1e-3;

    /// <summary>By bus and then by loop; within each, by round.</summary>
    private double[] _prices = grid.FirstPrices();
    private double[] _imbalance = [];
    private Residuals _residuals;

    public double[] BestPrices { get; private set; } = grid.FirstPrices();

    /// <summary>Iterates until <paramref name="convergence"/> says that it is over.</summary>
    /// <returns>Whether the best point is an earlier one than the last.</returns>
    public async ValueTask<bool> Run(ConvergenceWatch convergence)
    {
        var agents = await ask(new StartQuery(scale, grid.OfBuses(_prices)));
        while (true)
        {
            var errors = Linearise(agents);
            var isBest = convergence.Take(errors);
            BestPrices = isBest ? _prices : BestPrices;
            if (convergence.IsOver)
            {
                return !isBest;
            }

            grid.Factorise(agents.Buses);
            var (aim, agentsMove) = await Predict(agents, errors);
            var step = await Refine(await Lengthen(await Correct(agentsMove, aim), aim));
            var length = step.Limits.Longest(convergence.StepShare(Longest(step.Limits)), _residuals.IsCurved);
            convergence.NoteStep(length);
            agents = await Advance(step.PriceSteps, length, keepsPresent: isBest);
        }
    }

    private PlanErrors Linearise(PlanSums agents)
    {
        _residuals = agents.Residuals.Plus(grid.Linearise(_prices));
        _imbalance = grid.Imbalance(grid.Variables.Values);
        Vectors.Add(_imbalance, grid.Gather(agents, series: 0));

        var (traded, turnover) = (_residuals.Traded + survey.Traded, _residuals.Turnover);
        for (var i = 0; i < survey.Supply.Length; i++)
        {
            turnover += (survey.Supply[i] + survey.Draw[i]) * Math.Abs(_prices[i]);
        }

        var volume = scale.Yardstick(traded / grid.Length);
        var money = (turnover + (volume * grid.Length * scale.Price)) / 2;
        var balance = Math.Max(Vectors.Largest(_imbalance) / volume, _residuals.RowError);
        return new PlanErrors(balance, _residuals.Gap / money, _residuals.DualError / money);
    }

    /// <returns>The corrector's aim, and the agents' a for it.</returns>
    private async ValueTask<(double Aim, double[] AgentsMove)> Predict(PlanSums linearised, PlanErrors errors)
    {
        var priceSteps = PriceSteps(grid.Gather(linearised, series: 1));
        var agents = await ask(new PredictQuery(grid.OfBuses(priceSteps)));
        grid.Follow(priceSteps);
        var limits = agents.Limits.Plus(grid.Variables.Measure());
        grid.Variables.AimPastPredictor();

        var gapLeft = Math.Clamp(1 + (limits.GapChange(Longest(limits)) / _residuals.Gap), 0, 1);
        var least = Math.Min(0.3, GapLead * errors.Balance / errors.Gap);
        var aim = Math.Max(least, gapLeft * gapLeft * gapLeft) * _residuals.Gap / _residuals.Weight;
        var move = grid.Gather(agents, series: 0);
        Vectors.Add(move, grid.Gather(agents, series: 1), aim);
        return (aim, move);
    }

    /// <param name="aim">What is added to the aims.</param>
    private ValueTask<NewtonStep> Correct(double[] agentsMove, double aim)
    {
        grid.Variables.Centre(aim);
        var priceSteps = PriceSteps(agentsMove);
        return Follow(new CorrectQuery(grid.OfBuses(priceSteps), aim), priceSteps);
    }

    /// <summary>Recentres a short step, unless that makes it shorter still.</summary>
    private async ValueTask<NewtonStep> Lengthen(NewtonStep step, double aim)
    {
        var length = Longest(step.Limits);
        if (length.Shorter >= ShortStep)
        {
            return step;
        }

        var trial = new StepLength(Math.Min(1, length.Primal + Further), Math.Min(1, length.Dual + Further));
        var agents = await ask(new RecentreQuery(trial, aim));
        grid.Variables.Recentre(trial, aim);
        var longer = await Correct(grid.Gather(agents, series: 0), aim: 0);
        var reached = Longest(longer.Limits);
        if (reached.Primal + reached.Dual >= length.Primal + length.Dual)
        {
            return longer;
        }

        grid.Variables.UndoRecentre();
        grid.Variables.MoveAtPresentPrices();
        return await Follow(new CorrectQuery(grid.OfBuses(step.PriceSteps), UndoesRecentre: true), step.PriceSteps);
    }

    /// <summary>Takes out of a step the imbalance that rounding has left in it, where that matters.</summary>
    private async ValueTask<NewtonStep> Refine(NewtonStep step)
    {
        var tolerated = Math.Max(WorthRefining * Vectors.Largest(_imbalance), 1e-11 * scale.Volume);
        for (var tries = 0; tries < MostRefinements; tries++)
        {
            var left = ImbalanceAfter(step.AgentsMove);
            if (!(Vectors.Largest(left) > tolerated))
            {
                break;
            }

            var more = grid.Cancel(left);
            Vectors.Add(step.PriceSteps, more);
            step = await Follow(new RefineQuery(grid.OfBuses(more)), more) with { PriceSteps = step.PriceSteps };
        }

        return step;
    }

    /// <summary>Has the agents and the grid's variables follow some price steps.</summary>
    private async ValueTask<NewtonStep> Follow(PlannerQuery query, double[] priceSteps)
    {
        var agents = await ask(query);
        grid.Follow(priceSteps);
        return new NewtonStep(priceSteps, grid.Gather(agents, series: 0), agents.Limits.Plus(grid.Variables.Measure()));
    }

    private ValueTask<PlanSums> Advance(double[] priceSteps, StepLength length, bool keepsPresent)
    {
        if (keepsPresent)
        {
            grid.Variables.Keep();
        }

        grid.Variables.Advance(length);
        _prices = [.. _prices];
        Vectors.Add(_prices, priceSteps, length.Dual);
        return ask(new AdvanceQuery(length, grid.OfBuses(_prices), keepsPresent));
    }

    /// <summary>The price steps that balance the market, given what the agents would do without any.</summary>
    private double[] PriceSteps(double[] agentsMove)
    {
        grid.Variables.MoveAtPresentPrices();
        return grid.Cancel(ImbalanceAfter(agentsMove));
    }

    private StepLength Longest(StepLimits limits) => limits.Longest(1, _residuals.IsCurved);

    /// <summary>Overwrites the agents' change in power with the imbalance that the whole step would leave.</summary>
    private double[] ImbalanceAfter(double[] agentsMove)
    {
        Vectors.Add(agentsMove, _imbalance);
        grid.AddEffect(grid.Variables.Moves, agentsMove);
        return agentsMove;
    }

    private sealed record NewtonStep(double[] PriceSteps, double[] AgentsMove, StepLimits Limits);
}
