using TransactiveOrleans.Core.Clearing;
using TransactiveOrleans.Core.Grids;
using TransactiveOrleans.Core.Markets;

namespace TransactiveOrleans.Core.Plans;

/// <summary>Makes one plan for one island, or for a whole market with lines, from the agents' sums alone.</summary>
/// <param name="ask">Makes one sweep over the agents.</param>
internal sealed class Planner(MarketSettings settings, PlanGrid grid, Func<PlanQuery, ValueTask<PlanSums>> ask)
{
    public const int UsualMostIterations = 200;

    /// <summary>How often a plan may be solved anew, because batteries gave up a direction or its scale was far out.</summary>
    private const int MostRuns = 24;

    /// <summary>The cap on the iterations of one run.</summary>
    public int MostIterations { get; init; } = UsualMostIterations;

    /// <summary>Is told after each iteration how many there have been, and what share of the digits is right.</summary>
    public Action<int, double>? Progress { get; init; }

    public int Iterations { get; private set; }

    public async Task<PlanOutcome> Make()
    {
        var survey = new Survey(await ask(new SurveyQuery(grid.Length)), grid.BusCount, grid.Length, settings);
        var scale = survey.Scale;
        var retries = 0;
        for (var run = 0; run < MostRuns; run++)
        {
            var iterate = new GridIterate(grid, survey, scale, settings);
            var iteration = new InteriorPoint(ask, iterate, survey, scale);
            var convergence = Watch();
            var fromKept = await iteration.Run(convergence);
            Iterations += convergence.Iterations;

            var agents = await ask(new FinishQuery(fromKept));
            var outcome = iterate.Finish(fromKept, agents, iteration.BestPrices, convergence.Best.Volume);
            if (convergence.Best.IsAcceptable && agents.Count > 0)
            {
                continue;
            }

            if (convergence.Best.IsAcceptable && outcome.IsBalanced)
            {
                return outcome;
            }

            scale = Rescaled(scale, convergence.Best, ++retries) ?? throw Failure(convergence, outcome);
        }

        throw new ClearingException(
            Fault.PlanNotConverged,
            $"After {MostRuns} tries, batteries still planned to charge and discharge at once. Give them a small wear, or lower horizon.");
    }

    private static ClearingException Failure(ConvergenceWatch convergence, PlanOutcome outcome) => outcome.OpenLoop is { } loop
        ? new ClearingException(Fault.LoopInfeasible, $"{loop.Describe()} can't be closed within its lines' limits. {Loop.Advice}")
        : new ClearingException(
            Fault.PlanNotConverged,
            $"After {convergence.Iterations} iterations the plan was out of balance by {convergence.Best.Balance:0.0e0} of the traded volume, "
            + $"and {convergence.Best.Gap + convergence.Best.Prices:0.0e0} of its turnover from the optimum. "
            + "Look for limits or prices that are many orders of magnitude from the rest, or lower horizon.");

    /// <summary>Another scale to try, or null. The survey only guesses the volume, and a run that fails has measured it.</summary>
    private static PlanScale? Rescaled(PlanScale scale, PlanErrors best, int retry)
    {
        var volume = best.Volume > 0 ? best.Volume : scale.Volume;
        return retry switch
        {
            1 => scale with { Volume = volume, Power = Math.Min(scale.Power, volume) },
            2 => scale with { Volume = volume, Power = volume, Price = 10 * scale.Price },
            _ => null,
        };
    }

    private ConvergenceWatch Watch()
    {
        var points = Iterations;
        return new ConvergenceWatch(MostIterations, share => Progress?.Invoke(points++, share));
    }
}
