using TransactiveOrleans.Core.Agents;

namespace TransactiveOrleans.Core.Results;

/// <summary>The plan in force. Every series in it has one value for each of <see cref="Rounds"/>.</summary>
[GenerateSerializer, Immutable, Alias("transactive.plan")]
public sealed record Plan
{
    /// <summary>The round that made it, which is its first.</summary>
    [Id(0)]
    public int From { get; init; }

    /// <summary>Each round as planned, those already carried out included. Counts of work, such as sweeps, are left at zero.</summary>
    [Id(1)]
    public RoundSummary[] Rounds { get; init; } = [];

    [Id(2)]
    public AgentPlan[] Agents { get; init; } = [];

    /// <summary>The buses and lines in each round. Null in a market without lines.</summary>
    [Id(3)]
    public GridRound[]? Grid { get; init; }
}

/// <summary>One agent's part of a plan.</summary>
[GenerateSerializer, Immutable, Alias("transactive.agent-plan")]
public sealed record AgentPlan
{
    [Id(0)]
    public required string Id { get; init; }

    [Id(1)]
    public required string Kind { get; init; }

    /// <summary>Positive for supplying.</summary>
    [Id(2)]
    public required double[] Power { get; init; }

    [Id(3)]
    public required double[] Price { get; init; }

    [Id(4)]
    public required Reason[] Reason { get; init; }

    /// <summary>A battery's energy at the end of each round; null for other kinds.</summary>
    [Id(5)]
    public double[]? Stored { get; init; }

    /// <summary>The energy that a deferrable load still needs at the end of each round; null for other kinds.</summary>
    [Id(6)]
    public double[]? Needed { get; init; }

    /// <summary>A thermal load's temperature at the end of each round; null for other kinds.</summary>
    [Id(7)]
    public double[]? Temperature { get; init; }

    /// <summary>The later step that the reason of a step looks to, if any. Steps count from the plan's first round.</summary>
    public int? LooksTo(int step)
    {
        Func<int, bool>? isSought = Reason[step] switch
        {
            Agents.Reason.WaitingForCheaper => later => Power[later] < 0,
            Agents.Reason.SavingCharge or Agents.Reason.ChargingAhead => later => Power[later] > 0,
            Agents.Reason.HeatingAhead or Agents.Reason.CoolingAhead => later => Price[later] > 1.01 * Math.Abs(Price[step]),
            _ => null,
        };
        return isSought is null
            ? null
            : Enumerable.Range(step + 1, Power.Length - step - 1).Where(isSought).Cast<int?>().FirstOrDefault();
    }
}
