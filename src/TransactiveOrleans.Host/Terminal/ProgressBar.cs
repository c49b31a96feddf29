using System.Diagnostics;
using TransactiveOrleans.Contracts;

namespace TransactiveOrleans.Host.Terminal;

/// <summary>
/// A line on standard error that shows how far a run is. It appears only on a terminal, and only once the run proves long.
/// </summary>
internal sealed class ProgressBar : IDisposable
{
    private const int BarWidth = 20;

    private static readonly TimeSpan Delay = TimeSpan.FromSeconds(1.5);
    private static readonly TimeSpan Refresh = TimeSpan.FromSeconds(0.2);
    private static readonly TimeSpan PlanRefresh = TimeSpan.FromSeconds(0.5);

    private readonly Lock _lock = new();
    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private readonly int _rounds;
    private readonly Func<int> _cleared;
    private Timer? _timer;
    private (int Rounds, TimeSpan At)? _firstSeen;
    private volatile PlanProgress? _plan;
    private int _width;

    public ProgressBar(int rounds, Func<int> cleared, bool wanted)
    {
        _rounds = rounds;
        _cleared = cleared;
        if (wanted && !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb")
        {
            _timer = new Timer(_ => Draw(), null, Delay, Refresh);
        }
    }

    /// <summary>Asks now and then how far the plan under way has got, for as long as the bar is drawn.</summary>
    public void FollowPlans(Func<Task<PlanProgress?>> ask) => _ = Task.Run(async () =>
    {
        while (Volatile.Read(ref _timer) is not null)
        {
            // Whatever makes this fail also fails the run's own calls, which report it.
            var answer = ask();
            await ((Task)answer).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            _plan = answer.IsCompletedSuccessfully ? await answer : null;
            await Task.Delay(PlanRefresh);
        }
    });

    /// <summary>Stops drawing and wipes the line.</summary>
    public void Dispose()
    {
        lock (_lock)
        {
            _timer?.Dispose();
            _timer = null;
            if (_width > 0)
            {
                // Two more for the ^C that a terminal shows.
                Console.Error.Write($"\r{new string(' ', _width + 2)}\r");
                _width = 0;
            }
        }
    }

    private void Draw()
    {
        lock (_lock)
        {
            if (_timer is not null)
            {
                var line = Line(_cleared(), _clock.Elapsed);
                _width = Math.Max(_width, line.Length);
                Console.Error.Write($"\r{line.PadRight(_width)}");
            }
        }
    }

    private string Line(int cleared, TimeSpan now)
    {
        var plan = _plan;
        if (cleared == 0)
        {
            return plan is null
                ? $"Setting up the agents and their tree, {now.TotalSeconds:0} s"
                : $"{Bar(plan.Share)} Making the first plan: iteration {plan.Iteration}, {now.TotalSeconds:0} s";
        }

        // Setting up is no guide to the pace of the rounds.
        var first = _firstSeen ??= (cleared, now);
        var left = cleared > first.Rounds
            ? $", {Figures.Duration(WholeSeconds((now - first.At) / (cleared - first.Rounds) * (_rounds - cleared)))} left"
            : "";
        var planning = plan is null ? "" : $"; plan {plan.Share * 100:0} %";
        return $"{Bar((double)cleared / _rounds)} {cleared:N0} of {Figures.Count(_rounds, "round")}{left}{planning}";
    }

    private static string Bar(double share) =>
        $"[{new string('#', (int)(BarWidth * Math.Clamp(share, 0, 1))).PadRight(BarWidth, '-')}]";

    private static TimeSpan WholeSeconds(TimeSpan time) => TimeSpan.FromSeconds(Math.Max(1, Math.Ceiling(time.TotalSeconds)));
}
