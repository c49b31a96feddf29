using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Curves;
using TransactiveOrleans.Core.Markets;

namespace TransactiveOrleans.Cluster.Tests.Rig;

/// <summary>
/// A synthetic market in which every round depends on the one before, through ramps, batteries and deferrable loads,
/// so that a round that is lost, doubled or changed shows in all that follow. Agents join and leave by script throughout.
/// </summary>
internal static class Village
{
    private const int Day = 24;

    public static Scenario Create(int seed, int homes = 24, int rounds = 20_000)
    {
        var random = new Random(seed);
        double[] sun =
        [
            .. Enumerable.Range(0, rounds)
                .Select(round => Math.Max(0, Math.Sin(round * Math.Tau / Day)) * (0.5 + random.NextDouble())),
        ];
        double[] load = [.. Enumerable.Range(0, rounds).Select(_ => 0.5 + random.NextDouble())];
        return new Scenario
        {
            Settings = new MarketSettings { Name = "village", Rounds = rounds },
            Profiles = new Profiles(new Profile("sun", sun), new Profile("load", load)),
            Agents =
            [
                new GridConnection("grid") { MaxImport = 4 * homes, MaxExport = 4 * homes, ImportPrice = 0.4, ExportPrice = 0.02 },
                .. Enumerable.Range(0, homes * 5).Select(number => Agent($"a{number}", number, random)),
            ],
            Events =
            [
                .. Enumerable.Range(0, (rounds / 10) - 3).SelectMany(visit => Visit(visit, random)).OrderBy(change => change.Round),
            ],
        };
    }

    /// <param name="kind">Any number; five in a row give one of each.</param>
    public static Agent Agent(string id, int kind, Random random)
    {
        return (kind % 5) switch
        {
            0 =>
                new Consumer(id)
                {
                    BaseLoad = new Quantity(Near(2), "load"),
                    Max = Near(2),
                    RampUp = 0.2,
                    RampDown = 0.3,
                    Utility = new QuadraticCurve(0, Near(0.35), -0.08),
                },
            1 =>
                new Generator(id)
                {
                    Max = Near(3),
                    RampUp = 0.15,
                    RampDown = 0.2,
                    Cost = new QuadraticCurve(0, Near(0.1), Near(0.04)),
                },
            2 => new Generator(id) { Max = new Quantity(Near(3), "sun") },
            3 =>
                new Battery(id)
                {
                    Capacity = Near(12),
                    Stored = 4,
                    MaxCharge = 1,
                    MaxDischarge = 1,
                    ValueEmpty = Near(0.35),
                    ValueFull = 0.05,
                },
            _ =>
                new Deferrable(id)
                {
                    Energy = Near(6),
                    Max = 2,
                    From = random.Next(8),
                    Until = random.Next(16, Day),
                    Every = Day,
                    Value = Near(0.15),
                },
        };

        double Near(double value) => value * (0.7 + (0.6 * random.NextDouble()));
    }

    private static MarketEvent[] Visit(int visit, Random random) =>
    [
        new AddEvent((visit * 10) + random.Next(1, 10), Agent($"visitor{visit}", random.Next(4), random)),
        new RemoveEvent((visit * 10) + random.Next(11, 30), $"visitor{visit}"),
    ];
}
