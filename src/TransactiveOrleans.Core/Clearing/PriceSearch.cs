// S(p), the sum of an island's answers, rises with p and is piecewise linear. The price is its zero nearest to p = 0.
// Each sweep gives S at some trial prices, called rungs.
// Going out from zero, the first rung at which S has got to zero closes a bracket.
// If S is straight there, blending the answers at the bracket's ends balances exactly; if not, closer trial prices span it.
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Core.Results;

namespace TransactiveOrleans.Core.Clearing;

/// <summary>The search for one island's price in one round.</summary>
internal sealed class PriceSearch(MarketSettings settings, TrialPrices opening)
{
    /// <summary>Where S is flat, a residue under this share of the traded volume counts as balance.</summary>
    public const double Residue = 1e-9;

    /// <summary>Where S is on a slope, only rounding does.</summary>
    private const double Rounding = 1e-14;

    /// <summary>Each sweep narrows the bracket at least fifteenfold, so a search that needs this many has gone wrong.</summary>
    private const int MostSweeps = 400;

    private int _sweeps;

    /// <summary>+1 when the price lies above zero, −1 when below, 0 before the first answer.</summary>
    private int _direction;
    private Rung _low;
    private Rung _high;

    /// <summary>The trial prices to be answered next.</summary>
    public TrialPrices TrialPrices { get; private set; } = opening;

    /// <summary>The interval of the last trial prices that <see cref="TrialPrices"/> spans.</summary>
    public int Interval { get; private set; }

    /// <summary>Takes the island's answer to <see cref="TrialPrices"/>. Returns null if it needs one to closer prices.</summary>
    public Outcome? Take(in AggregateResponse response)
    {
        if (++_sweeps > MostSweeps || Array.Exists(response.Sums, double.IsNaN))
        {
            throw new ClearingException(
                Fault.PriceSearchNotConverged,
                $"No price was found in {_sweeps} sweeps. Look for limits or curves that are many orders of magnitude from the rest.");
        }

        var rungs = Rungs(response);
        var near = _direction > 0 ? 0 : rungs.Length - 1;
        if (_direction == 0)
        {
            var zero = TrialPrices.Below(0);
            _direction = !rungs[zero + 1].Reaches(+1) ? +1 : !rungs[zero].Reaches(-1) ? -1 : 0;
            if (_direction == 0)
            {
                return Blend(rungs[zero], rungs[zero + 1]);
            }

            near = _direction > 0 ? zero + 1 : zero;
        }

        var far = near + _direction;
        while (!rungs[far].Reaches(_direction))
        {
            if (Math.Abs(rungs[far].Price) == TrialPrices.Beyond)
            {
                return Unbalanced(rungs[far].Price);
            }

            far += _direction;
        }

        Interval = Math.Min(far, far - _direction);
        _low = rungs[Interval];
        _high = rungs[Interval + 1];
        if (rungs[far].Moving && rungs[far].Reaches(-_direction))
        {
            return Blend(rungs[far], rungs[far]);
        }

        var blend = Blend(_low, _high);
        if ((response.Bent >> Interval & 1) == 0)
        {
            return blend;
        }

        var guess = (blend.LowWeight * _low.Price) + (blend.HighWeight * _high.Price);
        TrialPrices = TrialPrices.Closer(_low.Price, _high.Price, guess, response.BendsIn(Interval));
        return null;
    }

    private Rung[] Rungs(in AggregateResponse response)
    {
        var rungs = new Rung[TrialPrices.Count];
        for (var i = 0; i < rungs.Length; i++)
        {
            rungs[i] = new Rung(
                TrialPrices.Prices[i],
                response.Sums[i],
                Traded: response.Sums[TrialPrices.Rungs + i] / 2,
                Moving: (response.Moving >> i & 1) != 0);
        }

        // Summed again in another order, the ends could round to the other side of zero and lose the bracket.
        if (_direction != 0)
        {
            rungs[0] = _low;
            rungs[^1] = _high;
        }

        return rungs;
    }

    private Outcome Blend(Rung low, Rung high)
    {
        // Each weight comes from its own quotient, so a tiny share of a vast limit keeps its digits.
        var (lowWeight, highWeight) = low.Sum >= 0 ? (1, 0)
            : high.Sum <= 0 ? (0, 1)
            : (high.Sum / (high.Sum - low.Sum), -low.Sum / (high.Sum - low.Sum));
        var isStep = high.Price <= Math.BitIncrement(low.Price);
        var price = isStep ? low.Price : (lowWeight * low.Price) + (highWeight * high.Price);
        return new Outcome(
            RoundStatus.Balanced, Math.Clamp(price, settings.Floor, settings.Cap), low.Price, high.Price, lowWeight, highWeight);
    }

    private Outcome Unbalanced(double beyond) => beyond > 0
        ? new Outcome(RoundStatus.Shortage, settings.Cap, beyond, beyond, 1, 0)
        : new Outcome(RoundStatus.Surplus, settings.Floor, beyond, beyond, 1, 0);

    private readonly record struct Rung(double Price, double Sum, double Traded, bool Moving)
    {
        /// <summary>Whether S, followed in a direction, has got to zero here.</summary>
        public bool Reaches(int direction) => direction * Sum >= -(Moving ? Rounding : Residue) * Traded;
    }
}
