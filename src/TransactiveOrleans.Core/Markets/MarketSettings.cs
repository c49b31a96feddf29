namespace TransactiveOrleans.Core.Markets;

public enum PowerUnit
{
    Kilowatt,
    Megawatt,
}

/// <summary>How an agent answers a trial price.</summary>
public enum Method
{
    /// <summary>With its best power: the optimum, every round.</summary>
    Exact,

    /// <summary>With a pull toward its last set point: balanced every round, and converging to the optimum.</summary>
    Projected,

    /// <summary>Not at all: the paper's Algorithm 2 as printed.</summary>
    Paper,
}

/// <summary>How an island's agents add up their values.</summary>
public enum Consensus
{
    /// <summary>Down and up the tree.</summary>
    Sweep,

    /// <summary>The paper's Algorithm 1: exchanges in lock step, as many as the tree's diameter.</summary>
    FiniteTime,
}

/// <summary>What holds for a whole market. Every agent may know it.</summary>
[GenerateSerializer, Immutable, Alias("transactive.settings")]
public sealed record MarketSettings
{
    [Id(0)]
    public string Name { get; init; } = "market";

    [Id(1)]
    public PowerUnit Unit { get; init; }

    /// <summary>How many rounds a run clears. A served market may go on past them.</summary>
    [Id(2)]
    public int Rounds { get; init; } = 1;

    [Id(3)]
    public double MinutesPerRound { get; init; } = 60;

    /// <summary>When round 0 begins, if rounds have clock times.</summary>
    [Id(4)]
    public DateTimeOffset? Start { get; init; }

    [Id(5)]
    public Method Method { get; init; }

    [Id(6)]
    public Consensus Consensus { get; init; }

    /// <summary>The step α of methods projected and paper; automatic where null.</summary>
    [Id(7)]
    public double? StepSize { get; init; }

    /// <summary>The highest price as given; see <see cref="Cap"/>.</summary>
    [Id(8)]
    public double? PriceCap { get; init; }

    /// <summary>The lowest price as given; see <see cref="Floor"/>.</summary>
    [Id(9)]
    public double? PriceFloor { get; init; }

    /// <summary>A note for people, such as where the data comes from.</summary>
    [Id(10)]
    public string? Description { get; init; }

    /// <summary>How many rounds a plan covers, the present one first.</summary>
    [Id(11)]
    public int Horizon { get; init; } = 1;

    /// <summary>For how many rounds a plan is followed, at most <see cref="Horizon"/>.</summary>
    [Id(12)]
    public int ReplanEvery { get; init; } = 1;

    /// <summary>The power on which the lines' reactances are per unit.</summary>
    [Id(13)]
    public double BasePower { get; init; } = 100;

    /// <summary>
    /// An IANA name. With it and a start, clock times and all that repeats in whole days follow that zone's clocks.
    /// </summary>
    [Id(20)]
    public string? TimeZone { get; init; }

    /// <summary>A label for money, such as EUR. Nothing is converted.</summary>
    [Id(21)]
    public string? Currency { get; init; }

    public double Cap => PriceCap ?? DefaultBound;

    public double Floor => PriceFloor ?? -DefaultBound;

    public double HoursPerRound => MinutesPerRound / 60;

    private double DefaultBound => Unit == PowerUnit.Megawatt ? 10_000 : 10;

    /// <summary>The unit of a price or a rate: "EUR per kWh", or "per kWh" where there is no currency.</summary>
    public string MoneyPer(string unit) => Currency is null ? $"per {unit}" : $"{Currency} per {unit}";

    /// <summary>A written amount of money, followed by the currency if there is one.</summary>
    public string WithCurrency(string amount) => Currency is null ? amount : $"{amount} {Currency}";

    /// <summary>
    /// How many rounds a plan made in a round covers. It stops at <see cref="Rounds"/>, until the market has gone past them.
    /// </summary>
    public int PlanLength(int round) => Math.Min(Horizon, (round < Rounds ? Rounds : int.MaxValue) - round);

    /// <summary>
    /// When a round begins, in the time zone or else at the offset of the start; null without a start, or past the calendar's
    /// end.
    /// </summary>
    public DateTimeOffset? TimeOf(int round)
    {
        var minutes = round * MinutesPerRound;
        if (Start is not { } start || !(minutes < (DateTimeOffset.MaxValue - start).TotalMinutes - Limits.MinutesPerRound))
        {
            return null;
        }

        var time = start.AddTicks((long)Math.Round(minutes * TimeSpan.TicksPerMinute));
        return LocalClock.Of(this)?.Show(time) ?? time;
    }
}
