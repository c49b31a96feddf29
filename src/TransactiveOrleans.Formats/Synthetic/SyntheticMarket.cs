using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Curves;
using TransactiveOrleans.Core.Markets;

namespace TransactiveOrleans.Formats.Synthetic;

/// <summary>Makes up a market of unlike generators and consumers, for trials and benchmarks.</summary>
/// <remarks>
/// Agents come in threes: a generator, and two consumers whose greatest load it could cover alone and whose least load is
/// above its minimum. Ramps are several times what the load moves in a round, so the market balances all day.
/// Only + − × ÷ and rounding are used, so a seed gives the same market on every machine.
/// </remarks>
public sealed class SyntheticMarket
{
    private const string LoadProfile = "load";
    private const int ConsumersPerGenerator = 2;

    private static readonly double[] DailyLoad = Day.Values(LoadAt);
    private static readonly double LeastLoad = DailyLoad.Min();
    private static readonly double PeakLoad = DailyLoad.Max();

    private readonly Dice _dice;

    private SyntheticMarket(long seed) => _dice = new Dice(seed);

    /// <summary>A market in kW of one 15-minute round, with a day's load profile for any rounds that follow.</summary>
    public static Scenario Generate(int agents, long seed)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(agents, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(agents, Limits.Agents);
        return new Scenario
        {
            Settings = new MarketSettings
            {
                Name = $"synthetic-{agents}",
                Description = $"Synthetic data: {agents} made-up agents from seed {seed}.",
                MinutesPerRound = Day.MinutesPerRound,
            },
            Agents = new SyntheticMarket(seed).MakeAgents(agents),
            Profiles = new Profiles(new Profile(LoadProfile, [.. DailyLoad])),
        };
    }

    /// <summary>A level, a morning peak, a broad midday and an evening peak.</summary>
    private static double LoadAt(double hour) =>
        0.5 + (0.22 * Day.Bump(hour, 8, 3.5)) + (0.15 * Day.Bump(hour, 13, 6)) + (0.45 * Day.Bump(hour, 19, 4.5));

    private Agent[] MakeAgents(int count)
    {
        var agents = new Agent[count];
        for (var group = 0; group * (ConsumersPerGenerator + 1) < count; group++)
        {
            var first = group * (ConsumersPerGenerator + 1);
            var least = 0.0;
            var most = 0.0;
            for (var i = 1; i <= ConsumersPerGenerator && first + i < count; i++)
            {
                var consumer = MakeConsumer($"d{(group * ConsumersPerGenerator) + i}");
                least += consumer.BaseLoad.Value * LeastLoad;
                most += (consumer.BaseLoad.Value * PeakLoad) + consumer.Max.Value;
                agents[first + i] = consumer;
            }

            agents[first] = MakeGenerator($"g{group + 1}", least, Math.Max(most, 1), mayRamp: group > 0);
        }

        return agents;
    }

    private Generator MakeGenerator(string id, double leastLoad, double mostLoad, bool mayRamp)
    {
        var max = Power(mostLoad * _dice.Between(1.2, 1.8));
        var firstSlope = _dice.Between(0.02, 0.2);
        var ramp = mayRamp && _dice.Chance(0.6) ? Power(max * _dice.Between(0.1, 0.4)) : (double?)null;
        return new Generator(id)
        {
            Min = _dice.Chance(0.3) ? Power(leastLoad * _dice.Between(0.1, 0.4)) : 0,
            Max = max,
            Cost = MakeCurve(max, firstSlope, firstSlope + _dice.Between(0.03, 0.2)),
            RampUp = ramp,
            RampDown = ramp,
        };
    }

    private Consumer MakeConsumer(string id)
    {
        // Many small homes and a few large sites.
        var rank = _dice.Between(0, 1);
        var size = 1 + (49 * rank * rank * rank * rank);
        var consumer = new Consumer(id) { BaseLoad = new Quantity(Power(size), LoadProfile) };
        if (_dice.Chance(0.2))
        {
            return consumer;
        }

        var max = Power(size * _dice.Between(0.2, 0.8));
        var firstSlope = _dice.Between(0.1, 0.4);
        var ramp = _dice.Chance(0.4) ? Power(max * _dice.Between(0.1, 0.5)) : (double?)null;
        var utility = MakeCurve(max, firstSlope, firstSlope * _dice.Between(0.1, 0.6));
        return consumer with { Max = max, Utility = utility, RampUp = ramp, RampDown = ramp };
    }

    /// <summary>
    /// A quadratic, linear or piecewise curve whose slope goes from one price to another between 0 and <paramref name="max"/>.
    /// </summary>
    private Curve MakeCurve(double max, double firstSlope, double lastSlope)
    {
        var form = _dice.Between(0, 1);
        if (form < 0.6)
        {
            return new QuadraticCurve(0, Money(firstSlope), Money((lastSlope - firstSlope) / (2 * max)));
        }

        if (form < 0.8)
        {
            return new QuadraticCurve(0, Money((firstSlope + lastSlope) / 2));
        }

        var pieces = _dice.Whole(2, 5);
        var points = new CurvePoint[pieces + 1];
        for (var i = 1; i <= pieces; i++)
        {
            var power = Power(max * i / pieces);
            var slope = firstSlope + ((lastSlope - firstSlope) * (i - 1) / (pieces - 1));
            points[i] = new CurvePoint(power, Money(points[i - 1].Value + (slope * (power - points[i - 1].Power))));
        }

        return new PiecewiseCurve(points);
    }

    private static double Power(double value) => Math.Round(value, 3);

    private static double Money(double value) => Math.Round(value, 7);
}
