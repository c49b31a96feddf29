namespace TransactiveOrleans.Core.Markets;

/// <summary>The stated limits on a market. Input beyond one is refused.</summary>
public static class Limits
{
    public const int Agents = 1_000_000;
    public const int Links = 5_000_000;
    public const int Events = 1_000_000;
    public const int Rounds = 10_000_000;
    public const int CurvePoints = 1_000;
    public const int ProfileValues = 20_000_000;
    public const int IdLength = 128;
    public const int CurrencyLength = 16;
    public const int FileBytes = 256 * 1024 * 1024;

    public const int Buses = 100_000;
    public const int Lines = 200_000;

    /// <summary>The most rounds that a plan covers: a week of quarter hours.</summary>
    public const int Horizon = 672;

    /// <summary>The most that agents × horizon may come to. An agent whose curve has several pieces counts once for each.</summary>
    public const int PlannedSetPoints = 10_000_000;

    /// <summary>The most that (buses + lines) × horizon² may come to.</summary>
    public const int PlannedGrid = 100_000_000;

    /// <summary>The most rounds that one request to step may ask for.</summary>
    public const int RoundsPerStep = 10_000;

    /// <summary>The longest round: a leap year.</summary>
    public const int MinutesPerRound = 527_040;

    /// <summary>The largest size of any number, which keeps every sum and product finite.</summary>
    public const double Magnitude = 1e15;

    internal const string NumberRule = "a number within ±1e15";

    internal static bool IsNumber(double value) => Math.Abs(value) <= Magnitude;
}
