namespace TransactiveOrleans.Contracts;

/// <summary>
/// Which parts of a plan to fetch beside its rounds. Null asks for all of a sort; an id that is not in the plan is passed over.
/// </summary>
[GenerateSerializer, Immutable, Alias("transactive.plan-query")]
public sealed record PlanQuery
{
    public static PlanQuery Everything { get; } = new();

    public static PlanQuery RoundsOnly { get; } = new() { Agents = [], Buses = [], Lines = [] };

    [Id(0)]
    public string[]? Agents { get; init; }

    [Id(1)]
    public string[]? Buses { get; init; }

    [Id(2)]
    public string[]? Lines { get; init; }
}
