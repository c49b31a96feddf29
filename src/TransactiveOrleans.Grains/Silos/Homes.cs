// In depth-first order every subtree is one stretch. Cutting that order into as many equal stretches as there are
// silos spreads the agents evenly, and each cut parts only the links along one path from the root.
using TransactiveOrleans.Core.Trees;

namespace TransactiveOrleans.Grains.Silos;

/// <summary>The silo that each agent of a market lives on.</summary>
/// <param name="Places">By slot, one more than the silo's place in <paramref name="Silos"/>; zero in a free slot.</param>
[GenerateSerializer, Immutable, Alias("transactive.homes")]
internal sealed record Homes([property: Id(0)] SiloAddress[] Silos, [property: Id(1)] ushort[] Places)
{
    /// <summary>
    /// Agents stay where they are while no silo is over its share, and no more links cross than need to,
    /// by this part of the market.
    /// </summary>
    private const double Slack = 0.02;

    /// <summary>Rises with each change within a session.</summary>
    [Id(2)]
    public long Edition { get; init; }

    public SiloAddress? Of(int slot) => slot < Places.Length && Places[slot] > 0 ? Silos[Places[slot] - 1] : null;

    /// <param name="turn">Which silo gets the first stretch, so that small markets do not all favour one.</param>
    public static Homes Deal(Forest forest, SiloAddress[] silos, long turn)
    {
        var places = new ushort[forest.Parents.Length];
        for (var i = 0; i < forest.Order.Length; i++)
        {
            var stretch = (long)i * silos.Length / forest.Order.Length;
            places[forest.Order[i]] = (ushort)(1 + ((stretch + (turn % silos.Length)) % silos.Length));
        }

        return new Homes(silos, places);
    }

    /// <summary>The homes after agents or links have changed. Newcomers join their parents, unless it is time to deal again.</summary>
    public Homes Following(Forest forest, long turn)
    {
        var dealt = Deal(forest, Silos, turn);
        if (Silos.Length == 1)
        {
            return dealt;
        }

        var places = new ushort[forest.Parents.Length];
        var counts = new int[Silos.Length + 1];
        foreach (var slot in forest.Order)
        {
            var parent = forest.Parents[slot];
            places[slot] = Of(slot) is not null ? Places[slot] : parent >= 0 ? places[parent] : dealt.Places[slot];
            counts[places[slot]]++;
        }

        var kept = new Homes(Silos, places);
        var slack = 1 + (Slack * forest.Order.Length);
        var isEven = counts.Max() <= (forest.Order.Length / Silos.Length) + slack;
        return isEven && kept.Crossings(forest) <= dealt.Crossings(forest) + slack ? kept : dealt;
    }

    private int Crossings(Forest forest) =>
        forest.Order.Count(slot => forest.Parents[slot] >= 0 && Places[forest.Parents[slot]] != Places[slot]);
}
