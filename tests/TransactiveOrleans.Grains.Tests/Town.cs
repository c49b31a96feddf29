using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Grids;
using TransactiveOrleans.Core.Markets;

namespace TransactiveOrleans.Grains.Tests;

/// <summary>A synthetic day of unlike homes in quarter hours: ten to a street, and five streets to a feeder.</summary>
internal static class Town
{
    private const int Day = 96;

    public static Scenario Of(int homes)
    {
        var random = new Random(homes);
        double Between(double low, double high) => low + ((high - low) * random.NextDouble());
        Profile Hourly(string name, Func<double, double> at) => new(name, [.. Enumerable.Range(0, Day).Select(round => at(round / 4.0))]);
        static double Peak(double hour, double at, double width) => Math.Exp(-Math.Pow((hour - at) / width, 2));

        return new Scenario
        {
            Settings = new MarketSettings { Rounds = Day, MinutesPerRound = 15, Horizon = Day, ReplanEvery = Day },
            Agents =
            [
                new GridConnection("grid") { Bus = "substation", MaxImport = 2.2 * homes, MaxExport = homes, ImportPrice = new Quantity(1, "tariff"), ExportPrice = 0.05 },
                .. Enumerable.Range(0, homes).SelectMany(home => Home($"home{home}", random, Between).Select(agent => agent with { Bus = $"street{home / 10}" })),
            ],
            Lines =
            [
                .. from street in Enumerable.Range(0, homes / 10)
                   select new Line($"cable{street}", street % 5 == 0 ? "substation" : $"street{street - 1}", $"street{street}")
                   {
                       Limit = (5 - (street % 5)) * Between(15, 24),
                   },
            ],
            Profiles = new Profiles(
            [
                Hourly("tariff", hour => 0.12 + (0.1 * Peak(hour, 8, 2)) + (0.2 * Peak(hour, 19, 2)) + Between(0, 0.01)),
                Hourly("outside", hour => 4 + (8 * Peak(hour, 14, 5))),
                Hourly("comfort", hour => hour is > 6 and < 22 ? 20 : 18),
                .. Enumerable.Range(0, 5).Select(i => Hourly($"sun{i}", hour => Math.Max(0, Math.Sin((hour - 6) * Math.PI / 13)) * Between(0.6, 0.9))),
                .. Enumerable.Range(0, 5).Select(i => Hourly($"load{i}", hour => (0.25 + (0.5 * Peak(hour, 8, 1)) + Peak(hour, 20, 2)) * Between(0.8, 1.2))),
            ]),
        };
    }

    private static IEnumerable<Agent> Home(string name, Random random, Func<double, double, double> between)
    {
        yield return new Consumer($"{name}-load") { BaseLoad = new Quantity(between(0.5, 1.6), $"load{random.Next(5)}") };
        if (random.NextDouble() < 0.7)
        {
            yield return new Generator($"{name}-roof") { Max = new Quantity(between(3, 9), $"sun{random.Next(5)}") };
        }

        if (random.NextDouble() < 0.4)
        {
            var power = between(3, 5);
            yield return new Battery($"{name}-battery")
            {
                Capacity = between(5, 14),
                Stored = between(0, 4),
                MaxCharge = power,
                MaxDischarge = power,
                Efficiency = between(0.92, 0.97),
                Wear = between(0.01, 0.04),
                ValueEmpty = 0.12,
                ValueFull = 0.12,
            };
        }

        if (random.NextDouble() < 0.55)
        {
            var from = random.Next(0, 45);
            yield return new Deferrable($"{name}-car") { Energy = between(6, 20), Max = 3.7 * random.Next(1, 4), From = from, Until = from + random.Next(28, 48) };
        }

        if (random.NextDouble() < 0.45)
        {
            yield return new Thermal($"{name}-heating")
            {
                Max = between(2.5, 4),
                Cop = between(2.6, 3.6),
                Loss = between(0.12, 0.25),
                Inertia = between(6, 14),
                Outside = new Quantity(1, "outside"),
                Low = new Quantity(1, "comfort"),
                High = 22,
                Temperature = between(19, 21),
            };
        }
    }
}
