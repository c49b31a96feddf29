namespace TransactiveOrleans.Grains.Tests.Simulation;

/// <summary>What is checked of every run.</summary>
internal enum Promise
{
    /// <summary>Every acknowledged change and step is stored once and in order, and no refused one is.</summary>
    Once,

    /// <summary>Every round has the bits of an unbroken run with the same changes.</summary>
    SameBits,

    /// <summary>The accounts sum to zero, and are those of the unbroken run.</summary>
    Balanced,

    /// <summary>Soon after the last fault, calls are answered and rounds are cleared.</summary>
    Moving,
}

internal sealed class BrokenPromiseException(Promise promise, string how) : Exception($"{promise}: {how}")
{
    public Promise Promise => promise;
}

internal static class Promises
{
    public static void Require(this Promise promise, bool holds, string otherwise)
    {
        if (!holds)
        {
            throw new BrokenPromiseException(promise, otherwise);
        }
    }
}
