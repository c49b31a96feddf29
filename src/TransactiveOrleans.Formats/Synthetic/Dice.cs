namespace TransactiveOrleans.Formats.Synthetic;

/// <summary>Seeded random numbers by SplitMix64. <see cref="Random"/> does not promise the same ones in every .NET version.</summary>
internal sealed class Dice(long seed)
{
    private ulong _state = unchecked((ulong)seed);

    public bool Chance(double share) => Between(0, 1) < share;

    /// <summary>A whole number from <paramref name="least"/> to one below <paramref name="beyond"/>.</summary>
    public int Whole(int least, int beyond) => (int)Between(least, beyond);

    public double Between(double low, double high)
    {
        _state += 0x9E3779B97F4A7C15;
        var bits = (_state ^ (_state >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        bits ^= bits >> 31;
        return low + ((high - low) * (bits >> 11) / (1UL << 53));
    }
}
