namespace TransactiveOrleans.Grains;

/// <summary>How much history each market keeps. Accounts for the whole run are kept regardless.</summary>
public sealed class EngineOptions
{
    /// <summary>How many of the last rounds, and of the last log entries, are kept.</summary>
    public int KeepRounds { get; set; } = 10_000;

    /// <summary>
    /// Markets of up to this many agents keep the set points of all kept rounds. A larger market keeps as many
    /// set points as one of this size would, and so keeps them for fewer rounds.
    /// </summary>
    public int KeepAgents { get; set; } = 1_000;

    /// <summary>The cap on a plan's iterations. Tests lower it to make a plan fail.</summary>
    internal int MostPlanIterations { get; set; } = Core.Plans.Planner.UsualMostIterations;
}
