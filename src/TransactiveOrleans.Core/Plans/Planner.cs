using TransactiveOrleans.Core.Clearing;
using TransactiveOrleans.Core.Grids;
using TransactiveOrleans.Core.Markets;

namespace TransactiveOrleans.Core.Plans;

/// <summary>Makes one plan for one island, or for a whole market with lines, from the agents' sums alone.</summary>
/// <param name="ask">Makes one sweep over the agents.</param>
internal sealed class Planner(MarketSettings settings, PlanGrid grid, Func<PlannerQuery, ValueTask<PlanSums>> ask)
{
    public const int UsualMostIterations = 200;

    /// <summary>How often a plan may be solved anew because batteries gave up a direction.</summary>
    private const int MostRuns = 24;

    /// <summary>How often a plan may be solved anew at another scale.</summary>
    private const int MostRescalings = 3;

    /// <summary>The cap on the iterations of one run.</summary>
    public int MostIterations { get; init; } = UsualMostIterations;

    /// <summary>Is told after each iteration how many there have been, and what share of the digits is right.</summary>
    public Action<int, double>? Progress { get; init; }

    public int Iterations { get; private set; }

    /// <exception cref="ClearingException">No plan was found that is as accurate as the market rules promise.</exception>
    public async Task<PlanOutcome> Make()
    {
        var survey = new Survey(await ask(new SurveyQuery(grid.Length)), grid.BusCount, grid.Length, settings);
        var first = await Solve(survey, survey.Scale);
        var attempt = first;
        for (var rescalings = 0; rescalings < MostRescalings && !attempt.IsAccurate; rescalings++)
        {
            attempt = await Solve(survey, attempt.NextScale(survey.Scale));
        }

        if (attempt.IsAccurate)
        {
            return attempt.Outcome;
        }

        // Where next to nothing is traded, what is left is the rounding of the agents' own sizes, and no scale does better.
        return first.IsOnlyRounding ? (await Solve(survey, survey.Scale)).Outcome : throw Failure(first);
    }

    private static ClearingException Failure(Attempt attempt) => attempt.Outcome.OpenLoop is { } loop
        ? new ClearingException(Fault.LoopInfeasible, loop)
        : new ClearingException(
            Fault.PlanNotConverged,
            $"The best plan found was out of balance by {attempt.Errors.Balance:0.0e0} of the traded volume, "
            + $"and {attempt.Errors.Gap + attempt.Errors.Prices:0.0e0} of its turnover from the optimum. "
            + "Look for limits or prices that are many orders of magnitude from the rest, or lower horizon.");

    /// <summary>Runs the iteration, again if its start was cramped, and again for as long as batteries plan to waste energy.</summary>
    private async Task<Attempt> Solve(Survey survey, PlanScale scale)
    {
        for (var run = 0; run < MostRuns; run++)
        {
            var iterate = new GridIterate(grid, survey, scale, settings);
            var iteration = new InteriorPoint(ask, iterate, survey, scale);
            var convergence = Watch(scale);
            var fromKept = await iteration.Run(convergence);
            Iterations += convergence.Iterations;
            if (convergence.IsCramped)
            {
                scale = scale with { StartsWide = true };
                continue;
            }

            var errors = convergence.Best;
            var agents = await ask(new FinishQuery(fromKept, MayCloseWaste: errors.IsAcceptable));
            if (agents.Count == 0)
            {
                var traded = (survey.Traded + agents.Residuals.Traded) / grid.Length;
                return new Attempt(iterate.Finish(fromKept, agents, iteration.BestPrices, traded), errors, scale, traded);
            }
        }

        throw new ClearingException(
            Fault.PlanNotConverged,
            $"After {MostRuns} tries, batteries still planned to charge and discharge at once. "
            + "Give them a small wear, or lower horizon.");
    }

    private ConvergenceWatch Watch(PlanScale scale)
    {
        var points = Iterations;
        return new ConvergenceWatch(MostIterations, share => Progress?.Invoke(points++, share), mayStartWider: !scale.StartsWide);
    }

    /// <param name="Traded">The power traded in a mean round.</param>
    private sealed record Attempt(PlanOutcome Outcome, PlanErrors Errors, PlanScale Scale, double Traded)
    {
        /// <summary>The share of the traded volume that a finished plan may be out of balance by.</summary>
        private const double Tolerance = 8e-8;

        /// <summary>Whether it keeps the promised accuracy against what is really traded, and not just against its scale.</summary>
        public bool IsAccurate => Traded == 0
            ? IsOnlyRounding
            : Errors.IsAcceptable
                && Traded <= 100 * Scale.Volume
                && Outcome.Residue <= Tolerance * Traded
                && (Errors.Gap + Errors.Prices) * Scale.Yardstick(Traded) <= PlanErrors.MostLoss * Traded;

        public bool IsOnlyRounding =>
            Errors.IsAcceptable && Traded < 1e-4 * Scale.Volume && Outcome.Residue <= Tolerance * Scale.Yardstick(0);

        /// <summary>
        /// The survey only guesses the volume, and a run that converges has measured it. Otherwise another start may help.
        /// </summary>
        public PlanScale NextScale(PlanScale guessed)
        {
            var volume = Math.Max(Traded, 1e-4 * Math.Max(Scale.Volume, 1e-4 * guessed.Volume));
            return Errors.IsAcceptable
                ? Scale with { Volume = volume, Power = Math.Clamp(Scale.Power, volume / 1000, volume) }
                : guessed with { Power = guessed.Volume, Price = 10 * Scale.Price };
        }
    }
}
