using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Curves;
using TransactiveOrleans.Core.Grids;
using TransactiveOrleans.Core.Markets;

namespace TransactiveOrleans.Grains.Tests;

/// <summary>
/// Seeded markets that plan, full of what troubles a solver: ties, zeros, no slack, limits out of reach, vast limits.
/// </summary>
internal sealed class AwkwardMarket(int seed, int rounds = 6)
{
    private readonly Random _random = new(seed);
    private readonly List<Profile> _profiles = [];

    public Scenario Scenario(bool withLines, int agents = 0)
    {
        var horizon = OneOf(withLines ? 1 : 2, 4, rounds);
        var settings = Given.Megawatts with
        {
            Rounds = rounds,
            MinutesPerRound = OneOf(60, 15),
            Horizon = horizon,
            ReplanEvery = 1 + _random.Next(horizon),
        };
        var buses = 2 + _random.Next(7);
        Agent[] all =
        [
            new Consumer("town") { BaseLoad = Varying(1, 25) },
            .. Enumerable.Range(1, agents > 0 ? agents - 1 : 1 + _random.Next(12))
                .Select(index => Agent($"a{index}", settings.HoursPerRound)),
        ];
        return new Scenario
        {
            Settings = settings,
            Agents = [.. all.Select(agent => agent with { Bus = withLines ? $"b{_random.Next(buses)}" : null })],
            Lines = withLines ? Lines(buses) : null,
            Profiles = new Profiles([.. _profiles]),
        };
    }

    private T OneOf<T>(params T[] choices) => choices[_random.Next(choices.Length)];

    private double? Maybe(double value) => OneOf<double?>(value, null);

    /// <summary>Often a whole number or the least, so that limits meet and prices tie.</summary>
    private double Number(int least, int most) =>
        OneOf(least, _random.Next(least, most + 1), Math.Round(least + ((most - least) * _random.NextDouble()), 2));

    private Quantity Varying(int least, int most) => _random.Next(5) switch
    {
        < 2 => Number(least, most),
        < 4 => new Quantity(1, Profile(least, most)),
        _ => new Quantity(1, Profile(least, most)) { Forecast = Profile(least, most) },
    };

    private string Profile(int least, int most)
    {
        _profiles.Add(new Profile($"p{_profiles.Count}", [.. Enumerable.Range(0, rounds).Select(_ => Number(least, most))]));
        return _profiles[^1].Name;
    }

    private Agent Agent(string id, double hours) => _random.Next(9) switch
    {
        < 3 => Ramped(new Generator(id) { Min = OneOf(0, 0, -3), Max = Varying(0, 40), Cost = Cost() }),
        3 => Ramped(new Consumer(id)
        {
            BaseLoad = Varying(-2, 10),
            Max = Varying(0, 12),
            Utility = new QuadraticCurve(0, Number(10, 90), OneOf(0, -1)),
        }),
        4 => new GridConnection(id)
        {
            MaxImport = OneOf(Varying(0, 40), 1e5),
            MaxExport = Varying(0, 15),
            ImportPrice = Varying(OneOf(5, -20), 80),
            ExportPrice = OneOf(0, 5, 30),
        },
        5 or 6 => new Battery(id)
        {
            Capacity = 12,
            Stored = OneOf(0, 6, 12),
            MaxCharge = Varying(0, 10),
            MaxDischarge = Varying(0, 10),
            Efficiency = OneOf(1, 0.9),
            DischargeEfficiency = Maybe(0.8),
            ValueEmpty = Number(10, 50),
            ValueFull = OneOf(0, 10),
            Wear = OneOf(0, 2),
            Leak = OneOf(0, 0, 0.05),
            MinStored = OneOf(0, Varying(0, 10)),
        },
        7 => Car(id, hours),
        _ => new Thermal(id)
        {
            Max = Varying(0, 4),
            Cop = OneOf(3, -3, Varying(2, 4)),
            Loss = OneOf(0.1, 0.4),
            Inertia = Number(2, 10),
            Outside = Varying(-5, 32),
            Low = Varying(16, 21),
            High = OneOf(21, 23),
            Temperature = Maybe(Number(14, 26)),
        },
    };

    private Deferrable Car(string id, double hours)
    {
        var (from, window, most) = (_random.Next(rounds), 1 + _random.Next(4), Number(1, 11));
        return new Deferrable(id)
        {
            Max = most,
            From = from,
            Until = from + window,
            Every = (int?)Maybe(window + _random.Next(2)),
            Energy = most * window * hours * OneOf(1, 0.3),
            Value = Number(0, 60),
        };
    }

    private Curve Cost() => OneOf(
        Curve.Zero,
        new QuadraticCurve(0, 20),
        new QuadraticCurve(0, Number(-10, 80), Number(0, 2)),
        new PiecewiseCurve([new(0, 0), new(10, 100), new(20, 400), new(40, 1500)]));

    private RampedAgent Ramped(RampedAgent agent) =>
        agent with { RampUp = Maybe(Number(0, 8)), RampDown = Maybe(Number(0, 8)), Initial = Maybe(Number(0, 30)) };

    /// <summary>A tree over the buses, and some more lines that close loops.</summary>
    private Line[] Lines(int buses)
    {
        var tree = Enumerable.Range(1, buses - 1).Select(bus => (From: _random.Next(bus), To: bus));
        var more = Enumerable.Range(0, _random.Next(6)).Select(_ => (From: _random.Next(buses), To: _random.Next(buses)));
        return
        [
            .. tree.Concat(more)
                .Where(ends => ends.From != ends.To)
                .Select((ends, index) => Line(new Line($"l{index}", $"b{ends.From}", $"b{ends.To}"))),
        ];
    }

    private Line Line(Line line) => _random.Next(10) switch
    {
        0 => line with { Reactance = 0.2, Shift = OneOf(-0.2, 0.1) },
        1 => line with { Limit = Varying(2, 30), ReverseLimit = 0 },
        _ => line with
        {
            Reactance = OneOf<double?>(0.1, 0.1, 0.02 + (_random.NextDouble() / 2), 0, -0.03, null),
            Limit = OneOf<Quantity?>(Varying(2, 30), Varying(2, 10), null),
            Tripped = _random.Next(12) == 0,
        },
    };
}
