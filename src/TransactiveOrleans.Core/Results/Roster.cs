namespace TransactiveOrleans.Core.Results;

/// <summary>Who is in which slot, and the tree, for a stretch of rounds. A free slot has no id.</summary>
/// <param name="Kinds">Each agent's <see cref="Agents.AgentKind.Code"/>.</param>
/// <param name="Parents">Negative at a centre and in a free slot.</param>
[GenerateSerializer, Immutable, Alias("transactive.roster")]
internal sealed record Roster([property: Id(0)] string?[] Ids, [property: Id(1)] byte[] Kinds, [property: Id(2)] int[] Parents);
