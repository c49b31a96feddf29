namespace TransactiveOrleans.Core.Plans;

/// <summary>How far a point is from the optimum. Each error is relative.</summary>
/// <param name="Balance">The worst imbalance of a bus, a loop or an agent's own row.</param>
/// <param name="Gap">The most that could still be gained, over the turnover.</param>
/// <param name="Prices">What prices and marginal costs disagree by, over the turnover.</param>
internal readonly record struct PlanErrors(double Balance, double Gap, double Prices)
{
    /// <summary>The share of the turnover that an acceptable plan may leave unearned.</summary>
    public const double MostLoss = 2e-6;

    /// <summary>One figure for all three. The gap weighs most, because it decides how cleanly set points and prices settle.</summary>
    public double Worst => Math.Max(Math.Max(Balance / 10, Prices / 100), 10 * Gap);

    /// <summary>Whether the point keeps the accuracy that the market rules promise, with room to spare.</summary>
    public bool IsAcceptable => Balance <= 5e-8 && Gap + Prices <= MostLoss;
}

/// <summary>Follows the errors of one run, and says when to stop: at the goal, when it makes no more progress, or at the cap.</summary>
/// <param name="report">Is told after each iteration what share of the digits is right.</param>
/// <param name="mayStartWider">Whether a run that is cramped from its start is to be given up.</param>
internal sealed class ConvergenceWatch(int mostIterations, Action<double> report, bool mayStartWider = false)
{
    private const double Goal = 1e-10;

    /// <summary>How many iterations may pass without halving the error, once it is acceptable.</summary>
    private const int PatienceNearGoal = 5;

    /// <summary>How many may pass without any better point.</summary>
    private const int Patience = 40;

    /// <summary>A step that goes less than this share of its way is next to none.</summary>
    private const double TinyStep = 0.05;

    /// <summary>A run is cramped after so many tiny steps among its first <see cref="EarlyIterations"/>.</summary>
    private const int MostTinySteps = 3;

    private const int EarlyIterations = 15;

    private int _tinySteps;
    private int _points;
    private int _bestAt;
    private int _halvedAt;
    private double _halved = double.PositiveInfinity;
    private bool _isBroken;

    public PlanErrors Best { get; private set; } = new(double.PositiveInfinity, double.PositiveInfinity, double.PositiveInfinity);

    /// <summary>The steps taken.</summary>
    public int Iterations => _points - 1;

    /// <summary>Whether it began too near its bounds for the prices that it has met, as in a shortage behind full lines.</summary>
    public bool IsCramped => mayStartWider && _tinySteps >= MostTinySteps && !Best.IsAcceptable;

    public bool IsOver =>
        Best.Worst <= Goal
        || IsCramped
        || _isBroken
        || Iterations >= mostIterations
        || _points - _bestAt >= Patience
        || (Best.IsAcceptable && _points - _halvedAt >= PatienceNearGoal);

    /// <summary>How much of the way to the nearest bound a step may go.</summary>
    /// <remarks>
    /// A short step stays well clear, so that the next is not shorter still. Near the optimum a full one goes almost all the way.
    /// </remarks>
    /// <param name="longest">The step that would just reach that bound.</param>
    public double StepShare(StepLength longest) => 0.8 + ((Math.Clamp(1 - Best.Worst, 0.99, 0.9999) - 0.8) * longest.Shorter);

    public void NoteStep(StepLength length) => _tinySteps += Iterations < EarlyIterations && length.Shorter < TinyStep ? 1 : 0;

    /// <summary>Takes the errors of the next point, and returns whether it is the best so far.</summary>
    public bool Take(PlanErrors errors)
    {
        _points++;
        _isBroken = !double.IsFinite(errors.Worst);
        var isBest = errors.IsAcceptable == Best.IsAcceptable ? errors.Worst < Best.Worst : errors.IsAcceptable;
        if (isBest)
        {
            (Best, _bestAt) = (errors, _points);
        }

        if (errors.Worst < _halved / 2)
        {
            (_halved, _halvedAt) = (errors.Worst, _points);
        }

        report(Math.Clamp(Math.Log(Best.Worst / 100) / Math.Log(Goal / 100), 0, 1));
        return isBest;
    }
}
