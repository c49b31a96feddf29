// Mehrotra's predictor and corrector, for the whole market. Every bus must balance in every round, and every loop must close:
//   fixed + Σ agents' p + the grid's own variables = 0.
// Agents answer a price step with Δp = a + H·Δλ, and the grid's variables likewise. So Newton's step in the prices solves
//   (ΣH + the grid's H)·Δλ = −(imbalance + Σa + the grid's a).
// The predictor aims every s·z at zero. How far it gets sets the corrector's aim, and the corrector is the step that is taken.
using TransactiveOrleans.Core.Clearing;
using TransactiveOrleans.Core.Grids;

namespace TransactiveOrleans.Core.Plans;

/// <summary>One run of the iteration, from the start to the best point that it can reach. It knows the lines and no curve.</summary>
/// <param name="ask">Makes one sweep over the agents.</param>
internal sealed class InteriorPoint(Func<PlanQuery, ValueTask<PlanSums>> ask, GridIterate grid, Survey survey, PlanScale scale)
{
    /// <summary>The corrector is refined where it would leave more than this share of the present imbalance.</summary>
    private const double WorthRefining = 0.1;

    private const int MostRefinements = 2;

    /// <summary>By bus and then by loop; within each, by round.</summary>
    private double[] _prices = grid.FirstPrices();
    private double[] _imbalance = [];
    private Residuals _residuals;

    public double[] BestPrices { get; private set; } = [];

    /// <summary>Iterates until <paramref name="convergence"/> says that it is over.</summary>
    /// <returns>Whether the best point is an earlier one than the last.</returns>
    public async ValueTask<bool> Run(ConvergenceWatch convergence)
    {
        var agents = await ask(new StartQuery(scale, grid.OfBuses(_prices)));
        while (true)
        {
            var isBest = convergence.Take(Linearise(agents));
            BestPrices = isBest ? _prices : BestPrices;
            if (convergence.IsOver)
            {
                return !isBest;
            }

            grid.Factorise(agents.Buses);
            var (aim, agentsMove) = await Predict(agents);
            var (priceSteps, limits) = await Correct(aim, agentsMove);
            var length = limits.Longest(convergence.StepShare, _residuals.IsCurved);
            agents = await Advance(priceSteps, length, keepsPresent: isBest);
        }
    }

    private PlanErrors Linearise(PlanSums agents)
    {
        _residuals = agents.Residuals.Plus(grid.Linearise(_prices));
        _imbalance = grid.Imbalance(grid.Variables.Values);
        Vectors.Add(_imbalance, grid.Gather(agents, series: 0));

        double traded = _residuals.Traded, turnover = _residuals.Turnover;
        for (var i = 0; i < survey.Supply.Length; i++)
        {
            traded += survey.Supply[i] + survey.Draw[i];
            turnover += (survey.Supply[i] + survey.Draw[i]) * Math.Abs(_prices[i]);
        }

        var volume = Math.Max(traded / grid.Length, PlanErrors.LeastVolume * scale.Volume);
        var money = (turnover + (volume * grid.Length * scale.Price)) / 2;
        var balance = Math.Max(Vectors.Largest(_imbalance) / volume, _residuals.RowError);
        return new PlanErrors(balance, _residuals.Gap / money, _residuals.DualError / money, volume);
    }

    /// <returns>The corrector's aim, and the agents' a for it.</returns>
    private async ValueTask<(double Aim, double[] AgentsMove)> Predict(PlanSums linearised)
    {
        var priceSteps = PriceSteps(grid.Gather(linearised, series: 1));
        var agents = await ask(new PredictQuery(grid.OfBuses(priceSteps)));
        grid.Follow(priceSteps);
        var limits = agents.Limits.Plus(grid.Variables.Measure());
        grid.Variables.AimPastPredictor();

        var gapLeft = Math.Clamp(1 + (limits.GapChange(limits.Longest(1, _residuals.IsCurved)) / _residuals.Gap), 0, 1);
        var aim = gapLeft * gapLeft * gapLeft * _residuals.Gap / _residuals.Weight;
        var move = grid.Gather(agents, series: 0);
        Vectors.Add(move, grid.Gather(agents, series: 1), aim);
        return (aim, move);
    }

    private async ValueTask<(double[] PriceSteps, StepLimits Limits)> Correct(double aim, double[] agentsMove)
    {
        grid.Variables.Centre(aim);
        var priceSteps = PriceSteps(agentsMove);
        var agents = await ask(new CorrectQuery(grid.OfBuses(priceSteps), aim));
        grid.Follow(priceSteps);

        var tolerated = Math.Max(WorthRefining * Vectors.Largest(_imbalance), 1e-12 * scale.Volume);
        for (var refinement = 0; refinement < MostRefinements; refinement++)
        {
            var left = ImbalanceAfter(grid.Gather(agents, series: 0));
            if (Vectors.Largest(left) <= tolerated)
            {
                break;
            }

            var more = grid.Cancel(left);
            agents = await ask(new RefineQuery(grid.OfBuses(more)));
            grid.Follow(more);
            Vectors.Add(priceSteps, more);
        }

        return (priceSteps, agents.Limits.Plus(grid.Variables.Measure()));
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

    private double[] ImbalanceAfter(double[] agentsMove)
    {
        Vectors.Add(agentsMove, _imbalance);
        grid.AddEffect(grid.Variables.Moves, agentsMove);
        return agentsMove;
    }
}
