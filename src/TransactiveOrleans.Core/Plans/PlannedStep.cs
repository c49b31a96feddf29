using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Clearing;

namespace TransactiveOrleans.Core.Plans;

/// <summary>One round of an agent's finished plan, with what the agent needs in order to say why it sits there.</summary>
/// <param name="Offer">What it would offer in this round if it did not look ahead.</param>
/// <param name="Residue">A power that is smaller counts as none.</param>
internal readonly record struct PlannedStep(double[] Powers, int Step, Moment Moment, double Price, Offer Offer, double Residue)
{
    /// <summary>1 where it supplies, −1 where it draws, else 0.</summary>
    public int Direction => DirectionIn(Step);

    /// <summary>The direction of the next round in which it is not idle; 0 if there is none.</summary>
    public int NextDirection => Later().FirstOrDefault(direction => direction != 0);

    public bool SuppliesLater => Later().Contains(1);

    public bool CouldDraw => Offer.Least < -Residue;

    /// <summary>Whether it would choose this power at this price even if no later round mattered.</summary>
    public bool IsBestAlone
    {
        get
        {
            var play = 1e-5 * Math.Max(Math.Abs(Price), Math.Max(Offer.PriceScale, 1e-3));
            return Powers[Step] >= Offer.At(Price - play) - Residue && Powers[Step] <= Offer.At(Price + play) + Residue;
        }
    }

    private int DirectionIn(int step) => Math.Abs(Powers[step]) > Residue ? Math.Sign(Powers[step]) : 0;

    private IEnumerable<int> Later() => Enumerable.Range(Step + 1, Powers.Length - Step - 1).Select(DirectionIn);
}
