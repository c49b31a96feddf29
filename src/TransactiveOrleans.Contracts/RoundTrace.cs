using TransactiveOrleans.Core.Results;

namespace TransactiveOrleans.Contracts;

/// <summary>The messages that one round sent in the market's largest island, or with lines in all of it.</summary>
/// <param name="Network">The agents and trees that the messages name.</param>
/// <param name="Passes">In the order in which they were made.</param>
[GenerateSerializer, Immutable, Alias("transactive.round-trace")]
public sealed record RoundTrace(
    [property: Id(0)] RoundSummary Round,
    [property: Id(1)] NetworkView Network,
    [property: Id(2)] TracedPass[] Passes)
{
    /// <summary>A larger market is not traced.</summary>
    public const int MostAgents = 500;

    /// <summary>A pass that could go beyond this many is listed without its messages.</summary>
    public const int MostMessages = 60_000;
}

public enum PassKind
{
    /// <summary>A wave of invitations from the centre, by which each agent finds its parent.</summary>
    Tree,

    /// <summary>A sum of the agents' power at some trial prices.</summary>
    Prices,

    /// <summary>A sum of the global parameters of method paper.</summary>
    Globals,

    /// <summary>Asks whether a profile has turned out other than its forecast.</summary>
    Forecasts,

    /// <summary>A sum of the power that has no freedom in a new plan.</summary>
    Survey,

    /// <summary>Begins an iteration of a plan, with new prices.</summary>
    Iteration,

    /// <summary>Works out the step to the next iteration's prices.</summary>
    Direction,

    /// <summary>Turns the last iteration into set points.</summary>
    Finish,

    Dispatch,
}

/// <summary>One sum, broadcast or wave.</summary>
[GenerateSerializer, Immutable, Alias("transactive.traced-pass")]
public sealed record TracedPass([property: Id(0)] PassKind Kind)
{
    /// <summary>
    /// The round's price as far as it is known here; with lines, the plain mean of the buses'. Null where it tries none.
    /// </summary>
    [Id(1)]
    public double? Price { get; init; }

    /// <summary>With <see cref="High"/>, the range that the search has narrowed the price to, or that the buses' prices span.</summary>
    [Id(2)]
    public double? Low { get; init; }

    [Id(3)]
    public double? High { get; init; }

    /// <summary>Supply less demand in this round, at that price.</summary>
    [Id(4)]
    public double? Imbalance { get; init; }

    /// <summary>By <see cref="TracedMessage.Beat"/>. Null past <see cref="RoundTrace.MostMessages"/>.</summary>
    [Id(5)]
    public TracedMessage[]? Messages { get; init; }
}

/// <summary>A call from one agent to another, or its reply.</summary>
/// <param name="Beat">Its place in time within the pass. Messages of one beat do not wait for each other.</param>
/// <param name="Power">
/// The sum that it carries, at the pass's price; in a plan, of the flexible power alone. Null where it has none.
/// </param>
[GenerateSerializer, Immutable, Alias("transactive.traced-message")]
public readonly record struct TracedMessage(
    [property: Id(0)] int Beat,
    [property: Id(1)] string From,
    [property: Id(2)] string To,
    [property: Id(3)] bool IsReply,
    [property: Id(4)] double? Power);
