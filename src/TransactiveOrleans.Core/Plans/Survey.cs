using TransactiveOrleans.Core.Clearing;
using TransactiveOrleans.Core.Markets;

namespace TransactiveOrleans.Core.Plans;

/// <summary>What a plan's first sweep finds out: the power that no price can change, and the market's rough sizes.</summary>
/// <remarks>
/// The sizes are medians, so that one vast limit does not set the scale. Counting agents by powers of two makes a median a sum.
/// </remarks>
internal sealed class Survey
{
    /// <summary>How many powers of two are told apart, half of them below 1.</summary>
    private const int Octaves = 128;

    public Survey(PlanSums sums, int buses, int length, MarketSettings settings)
    {
        Supply = new double[buses * length];
        Draw = new double[buses * length];
        var byRound = new double[length];
        foreach (var bus in sums.Buses)
        {
            bus.Series.AsSpan(0, length).CopyTo(Supply.AsSpan(bus.Bus * length));
            bus.Series.AsSpan(length).CopyTo(Draw.AsSpan(bus.Bus * length));
            Vectors.Add(byRound, bus.Series);
            Vectors.Add(byRound, bus.Series.AsSpan(length));
        }

        var magnitudes = sums.Magnitudes ?? new double[2 * Octaves];
        var power = Median(magnitudes[..Octaves]) ?? 1;
        var bound = Math.Max(Math.Abs(settings.Cap), Math.Abs(settings.Floor));
        var price = Math.Max(Median(magnitudes[Octaves..]) ?? bound / 1000, 1e-9 * bound);
        var volume = Math.Max(byRound.Max(), power * Math.Max(1, magnitudes[..Octaves].Sum()));
        Traded = byRound.Sum();
        Scale = new PlanScale(volume, price, power);
    }

    /// <summary>The fixed supply, by bus and within a bus by round.</summary>
    public double[] Supply { get; }

    /// <summary>The fixed demand, in the same order. It is not negative.</summary>
    public double[] Draw { get; }

    public PlanScale Scale { get; }

    /// <summary>The fixed supply and demand together, over all rounds.</summary>
    public double Traded { get; }

    /// <summary>One agent's answer.</summary>
    public static PlanSums AnswerOf(OwnProblem problem, int bus)
    {
        double power = Vectors.Largest(problem.FixedPower), price = 0;
        foreach (var variable in problem.Variables)
        {
            var size = variable.Range.Width / 2;
            power = Math.Max(power, Math.Abs(variable.Sign) * size);
            price = Math.Max(price, Math.Abs(variable.Linear) + (variable.Quadratic * size));
        }

        var magnitudes = new double[2 * Octaves];
        magnitudes[Octave(power)] = power > 0 ? 1 : 0;
        magnitudes[Octaves + Octave(price)] = price > 0 ? 1 : 0;
        double[] series = [.. problem.FixedPower.Select(p => Math.Max(p, 0)), .. problem.FixedPower.Select(p => Math.Max(-p, 0))];
        return new PlanSums { Buses = [new BusSums(bus, series)], Magnitudes = magnitudes };
    }

    private static int Octave(double value) => Math.Clamp(Math.ILogB(value), -Octaves / 2, (Octaves / 2) - 1) + (Octaves / 2);

    private static double? Median(double[] counts)
    {
        var left = counts.Sum() / 2;
        for (var octave = 0; octave < Octaves && left > 0; octave++)
        {
            if ((left -= counts[octave]) <= 0)
            {
                return Math.ScaleB(1.5, octave - (Octaves / 2));
            }
        }

        return null;
    }
}
