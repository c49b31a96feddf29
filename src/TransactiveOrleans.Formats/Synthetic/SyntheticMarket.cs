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
    private const int RoundsPerDay = 96;
    private const int ConsumersPerGenerator = 2;

    private static readonly double[] DailyLoad = [.. Enumerable.Range(0, RoundsPerDay).Select(round => LoadAt(round * 24.0 / RoundsPerDay))];
    private static readonly double LeastLoad = DailyLoad.Min();
    private static readonly double PeakLoad = DailyLoad.Max();

    private ulong _state;

    private SyntheticMarket(long seed) => _state = unchecked((ulong)seed);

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
                MinutesPerRound = 24 * 60 / RoundsPerDay,
            },
            Agents = new SyntheticMarket(seed).MakeAgents(agents),
            Profiles = new Profiles(new Profile(LoadProfile, [.. DailyLoad])),
        };
    }

    /// <summary>A level, a morning peak, a broad midday and an evening peak.</summary>
    private static double LoadAt(double hour) =>
        Math.Round(0.5 + (0.22 * Bump(hour, 8, 3.5)) + (0.15 * Bump(hour, 13, 6)) + (0.45 * Bump(hour, 19, 4.5)), 5);

    private static double Bump(double hour, double peak, double width)
    {
        var apart = Math.Abs(hour - peak);
        var away = Math.Min(apart, 24 - apart) / width;
        var spread = 1 + (away * away);
        return 1 / (spread * spread);
    }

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
        var max = Power(mostLoad * Between(1.2, 1.8));
        var firstSlope = Between(0.02, 0.2);
        var ramp = mayRamp && Chance(0.6) ? Power(max * Between(0.1, 0.4)) : (double?)null;
        return new Generator(id)
        {
            Min = Chance(0.3) ? Power(leastLoad * Between(0.1, 0.4)) : 0,
            Max = max,
            Cost = MakeCurve(max, firstSlope, firstSlope + Between(0.03, 0.2)),
            RampUp = ramp,
            RampDown = ramp,
        };
    }

    private Consumer MakeConsumer(string id)
    {
        // Many small homes and a few large sites.
        var rank = Between(0, 1);
        var size = 1 + (49 * rank * rank * rank * rank);
        var consumer = new Consumer(id) { BaseLoad = new Quantity(Power(size), LoadProfile) };
        if (Chance(0.2))
        {
            return consumer;
        }

        var max = Power(size * Between(0.2, 0.8));
        var firstSlope = Between(0.1, 0.4);
        var ramp = Chance(0.4) ? Power(max * Between(0.1, 0.5)) : (double?)null;
        return consumer with { Max = max, Utility = MakeCurve(max, firstSlope, firstSlope * Between(0.1, 0.6)), RampUp = ramp, RampDown = ramp };
    }

    /// <summary>A quadratic, linear or piecewise curve whose slope goes from one price to another between 0 and <paramref name="max"/>.</summary>
    private Curve MakeCurve(double max, double firstSlope, double lastSlope)
    {
        var form = Between(0, 1);
        if (form < 0.6)
        {
            return new QuadraticCurve(0, Money(firstSlope), Money((lastSlope - firstSlope) / (2 * max)));
        }

        if (form < 0.8)
        {
            return new QuadraticCurve(0, Money((firstSlope + lastSlope) / 2));
        }

        var pieces = (int)Between(2, 5);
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

    private bool Chance(double share) => Between(0, 1) < share;

    // SplitMix64. System.Random does not promise the same numbers from one .NET version to the next.
    private double Between(double low, double high)
    {
        _state += 0x9E3779B97F4A7C15;
        var bits = (_state ^ (_state >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        bits ^= bits >> 31;
        return low + ((high - low) * (bits >> 11) / (1UL << 53));
    }
}
