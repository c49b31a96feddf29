using TransactiveOrleans.Core.Results;

namespace TransactiveOrleans.Core.Trees;

/// <summary>A <see cref="Network"/> as it is stored.</summary>
/// <param name="Joined">By slot, the first round of the agent in it.</param>
[GenerateSerializer, Immutable, Alias("transactive.network")]
internal sealed record NetworkRecord(
    [property: Id(0)] Roster Roster,
    [property: Id(1)] int[] Joined,
    [property: Id(2)] int[] LinkEnds,
    [property: Id(3)] bool IsBuilt,
    [property: Id(4)] int[] Relinked,
    [property: Id(5)] TreeProof[] Proofs);

/// <summary>What is known of one island's tree.</summary>
/// <param name="Bound">No spanning tree of the island has a smaller diameter.</param>
/// <param name="BuiltDiameter">Its diameter when it was last built afresh and not merely mended.</param>
[GenerateSerializer, Immutable, Alias("transactive.tree-proof")]
internal sealed record TreeProof([property: Id(0)] int Centre, [property: Id(1)] int Bound, [property: Id(2)] int BuiltDiameter);
