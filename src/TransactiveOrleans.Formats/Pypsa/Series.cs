using TransactiveOrleans.Core.Agents;

namespace TransactiveOrleans.Formats.Pypsa;

/// <summary>An attribute's value in each snapshot, as shares of a size. One share alone holds for all snapshots.</summary>
internal sealed record Series(double[] Shares, double Size = 1)
{
    public bool Varies => Array.Exists(Shares, share => !share.Equals(Shares[0]));

    public IEnumerable<double> Values => Enumerable.Range(0, Shares.Length).Select(snapshot => this[snapshot]);

    /// <summary>A share of zero gives zero, even of an infinite size.</summary>
    public double this[int snapshot] => Shares[snapshot % Shares.Length] is var share and not 0 ? (share * Size) + 0.0 : 0;

    public static Series Constant(double value) => new([value]);

    public Series Times(double factor) => this with { Size = Size * factor };

    public Series AtLeast(double least) =>
        Values.All(value => value >= least) ? this : new([.. Values.Select(value => Math.Max(value, least))]);

    /// <summary>These values, but for the snapshots in which a set point, where there is one, fixes another.</summary>
    public Series FixedBy(Series? setPoints)
    {
        if (setPoints is null)
        {
            return this;
        }

        var snapshots = Enumerable.Range(0, Math.Max(Shares.Length, setPoints.Shares.Length));
        return new([.. snapshots.Select(snapshot => double.IsNaN(setPoints[snapshot]) ? this[snapshot] : setPoints[snapshot])]);
    }

    /// <summary>A number where it is the same in every snapshot, or else a profile.</summary>
    /// <param name="addProfile">Keeps the shares as a profile, and gives its name.</param>
    public Quantity ToQuantity(Func<double[], string> addProfile) =>
        Varies && Size != 0 ? new Quantity(Size, addProfile(Shares)) : this[0];
}
