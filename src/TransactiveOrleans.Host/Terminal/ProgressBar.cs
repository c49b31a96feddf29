using System.Diagnostics;

namespace TransactiveOrleans.Host.Terminal;

/// <summary>A line on standard error that shows how far a run is. It appears only on a terminal, and only once the run proves long.</summary>
internal sealed class ProgressBar : IDisposable
{
    private const int BarWidth = 20;

    private static readonly TimeSpan Delay = TimeSpan.FromSeconds(1.5);
    private static readonly TimeSpan Refresh = TimeSpan.FromSeconds(0.2);

    private readonly Lock _lock = new();
    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private readonly int _rounds;
    private readonly Func<int> _cleared;
    private Timer? _timer;
    private (int Rounds, TimeSpan At)? _firstSeen;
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
        if (cleared == 0)
        {
            return $"Setting up the agents and their tree, {now.TotalSeconds:0} s";
        }

        // Setting up is no guide to the pace of the rounds.
        var first = _firstSeen ??= (cleared, now);
        var left = cleared > first.Rounds ? $", {Figures.Duration(WholeSeconds((now - first.At) / (cleared - first.Rounds) * (_rounds - cleared)))} left" : "";
        var filled = (int)((long)BarWidth * cleared / _rounds);
        return $"[{new string('#', filled).PadRight(BarWidth, '-')}] {cleared:N0} of {Figures.Count(_rounds, "round")}{left}";
    }

    private static TimeSpan WholeSeconds(TimeSpan time) => TimeSpan.FromSeconds(Math.Max(1, Math.Ceiling(time.TotalSeconds)));
}
