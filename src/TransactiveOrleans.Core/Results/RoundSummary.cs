namespace TransactiveOrleans.Core.Results;

/// <summary>From best to worst.</summary>
public enum RoundStatus
{
    Balanced,
    Surplus,
    Shortage,
}

/// <summary>One round without its agents. Powers are in the market's unit; cost and utility are money per hour.</summary>
[GenerateSerializer, Immutable, Alias("transactive.round")]
public sealed record RoundSummary
{
    /// <summary>How many islands <see cref="LargestIslands"/> lists at most.</summary>
    public const int IslandsListed = 16;

    [Id(0)]
    public int Round { get; init; }

    /// <summary>When it begins, where the market has a start.</summary>
    [Id(1)]
    public DateTimeOffset? Time { get; init; }

    /// <summary>The worst of the islands.</summary>
    [Id(2)]
    public RoundStatus Status { get; init; }

    /// <summary>
    /// That of the island with most agents. With lines, the mean of the buses' prices, weighted by what is drawn at each.
    /// </summary>
    [Id(3)]
    public double Price { get; init; }

    /// <summary>The sum of the positive set points.</summary>
    [Id(4)]
    public double Generation { get; init; }

    /// <summary>The size of the sum of the negative set points.</summary>
    [Id(5)]
    public double Demand { get; init; }

    [Id(6)]
    public double Cost { get; init; }

    [Id(7)]
    public double Utility { get; init; }

    [Id(8)]
    public int Islands { get; init; }

    /// <summary>The longest path in any island's tree, in links.</summary>
    [Id(9)]
    public int TreeDiameter { get; init; }

    /// <summary>
    /// No spanning trees have a smaller diameter. It equals <see cref="TreeDiameter"/> where that is known to be minimal.
    /// </summary>
    [Id(10)]
    public int TreeDiameterBound { get; init; }

    /// <summary>The sums and broadcasts that the round started, in the island that needed most.</summary>
    [Id(11)]
    public int Sweeps { get; init; }

    /// <summary>Agent-to-agent messages of the clearing; a call and its reply are two.</summary>
    [Id(12)]
    public long Messages { get; init; }

    /// <summary>Agent-to-agent messages spent on building or mending the tree before this round.</summary>
    [Id(13)]
    public long TreeMessages { get; init; }

    /// <summary>Wall time, commit included.</summary>
    [Id(14)]
    public double Milliseconds { get; init; }

    [Id(15)]
    public int AgentCount { get; init; }

    /// <summary>Demand that islands or buses in shortage could not cover.</summary>
    [Id(16)]
    public double Shortage { get; init; }

    /// <summary>Supply that islands or buses in surplus could not place.</summary>
    [Id(17)]
    public double Surplus { get; init; }

    /// <summary>What generators whose max follows a profile left unused.</summary>
    [Id(18)]
    public double Curtailed { get; init; }

    /// <summary>The energy in all batteries at the end of the round.</summary>
    [Id(19)]
    public double Stored { get; init; }

    /// <summary>Supply and demand of each kind of agent in the market.</summary>
    [Id(20)]
    public KindTotal[] Kinds { get; init; } = [];

    /// <summary>The islands with most agents, largest first.</summary>
    [Id(21)]
    public IslandSummary[] LargestIslands { get; init; } = [];

    /// <summary>Null under method exact.</summary>
    [Id(22)]
    public Convergence? Convergence { get; init; }

    /// <summary>The iterations of the plan that this round made; zero where it made none.</summary>
    [Id(23)]
    public int Iterations { get; init; }

    /// <summary>The round that made the plan which this one follows. Null in a market with neither a horizon nor lines.</summary>
    [Id(24)]
    public int? PlannedIn { get; init; }

    /// <summary>Null in a market without lines.</summary>
    [Id(25)]
    public GridSummary? Grid { get; init; }

    public double Imbalance => Generation - Demand;

    public double Welfare => Utility - Cost;
}

/// <summary>What the agents of one kind supply and draw. Neither is negative.</summary>
[GenerateSerializer, Immutable, Alias("transactive.round.kind")]
public sealed record KindTotal([property: Id(0)] string Kind, [property: Id(1)] double Supply, [property: Id(2)] double Demand);

/// <summary>One island in one round, named by the agent at its centre.</summary>
[GenerateSerializer, Immutable, Alias("transactive.round.island")]
public sealed record IslandSummary(
    [property: Id(0)] string Centre,
    [property: Id(1)] int AgentCount,
    [property: Id(2)] RoundStatus Status,
    [property: Id(3)] double Price,
    [property: Id(4)] double Imbalance);

/// <summary>How far an iterative method is from where it should be. Each figure is the worst of any agent, as a power.</summary>
/// <param name="Distance">
/// From the optimum with ramps left aside; null where the paper's own curves leave no convex problem to solve.
/// </param>
/// <param name="LimitBreach">Beyond a limit.</param>
/// <param name="RampBreach">Beyond a ramp.</param>
/// <param name="Messages">Spent on finding that optimum. They are no part of the method, so the round does not count them.</param>
[GenerateSerializer, Immutable, Alias("transactive.round.convergence")]
public sealed record Convergence(
    [property: Id(0)] double? Distance,
    [property: Id(1)] double LimitBreach,
    [property: Id(2)] double RampBreach,
    [property: Id(3)] long Messages = 0);
