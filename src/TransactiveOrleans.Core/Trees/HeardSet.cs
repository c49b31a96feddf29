// Finding the centre of a minimum-diameter spanning tree, between neighbours only.
// H_a(t), the agents within t links of a, is H_a(t − 1) united with each neighbour's H(t − 1).
// At the first step t at which some H_a(t) holds everyone, a is the centre and the diameter is 2t;
// failing that, if H_a(t) and a neighbour's H_b(t) together do, the link a–b is the centre and it is 2t + 1.
using System.Numerics;

namespace TransactiveOrleans.Core.Trees;

/// <summary>The agents that one agent has heard of, as bits by their rank in the island.</summary>
internal sealed class HeardSet
{
    private readonly int _everyone;
    private ulong[] _now;
    private ulong[] _next;
    private int _step;

    public HeardSet(int rank, int islandSize)
    {
        _everyone = islandSize;
        _now = new ulong[(islandSize + 63) / 64];
        _now[rank / 64] = 1UL << (rank % 64);
        _next = [.. _now];
    }

    /// <summary>H(step), which is never changed afterwards.</summary>
    public ulong[] At(int step)
    {
        if (step == _step + 1)
        {
            _now = _next;
            _next = [.. _now];
            _step++;
        }

        return step == _step
            ? _now
            : throw new InvalidOperationException($"Step {step} of the search for a centre was asked for at step {_step}.");
    }

    /// <summary>Takes a neighbour's set of the present step.</summary>
    public void Hear(ulong[] set)
    {
        for (var i = 0; i < set.Length; i++)
        {
            _next[i] |= set[i];
        }
    }

    /// <summary>Whether this step's set and another together hold everyone.</summary>
    public bool IsCompleteWith(ulong[] set)
    {
        var heard = 0;
        for (var i = 0; i < set.Length; i++)
        {
            heard += BitOperations.PopCount(_now[i] | set[i]);
        }

        return heard == _everyone;
    }
}
