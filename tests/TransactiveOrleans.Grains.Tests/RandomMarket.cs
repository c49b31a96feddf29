using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Curves;
using TransactiveOrleans.Core.Markets;

namespace TransactiveOrleans.Grains.Tests;

/// <summary>Seeded markets of every kind of agent and curve, on connected networks with loops.</summary>
internal sealed class RandomMarket(int seed)
{
    private readonly Random _random = new(seed);

    public int Next(int below) => _random.Next(below);

    public Scenario Scenario(int agents, int rounds, bool withState = true) => new()
    {
        Settings = Given.Megawatts with { Rounds = rounds, MinutesPerRound = 30 },
        Agents = [.. Enumerable.Range(0, agents).Select(index => Agent($"a{index}", rounds, withState))],
        Links = Links(agents, extra: agents / 3),
        Profiles = new Profiles(new Profile("load", [.. Enumerable.Range(0, rounds).Select(_ => withState ? Between(0.6, 1.4) : 1)])),
    };

    /// <summary>A random tree over a0, a1, …, and some more links.</summary>
    public Link[] Links(int agents, int extra) =>
    [
        .. Enumerable.Range(1, agents - 1).Select(index => new Link($"a{Math.Max(0, index - 1 - Next(1 + Next(index)))}", $"a{index}")),
        .. Enumerable.Range(0, extra).Select(_ => new Link($"a{Next(agents)}", $"a{Next(agents)}")).Where(link => link.A != link.B),
    ];

    /// <summary>Adds joins, leaves, updates and new links to most rounds.</summary>
    public Scenario WithChurn(Scenario scenario)
    {
        var present = scenario.Agents.Select(agent => agent.Id).ToList();
        var events = new List<MarketEvent>();
        for (var round = 1; round < scenario.Settings.Rounds; round++)
        {
            var one = present[Next(present.Count)];
            var other = present.Where(id => id != one).ElementAt(Next(present.Count - 1));
            var choice = Next(5);
            if (choice < 2)
            {
                present.Remove(one);
                events.Add(new RemoveEvent(round, one));
            }

            if (choice is 1 or 2)
            {
                present.Add($"new{round}");
                events.Add(new AddEvent(
                    round, Ramped(new Generator(present[^1]) { Max = 20, Cost = Curve(20, 1) }), Next(2) == 0 ? null : [other]));
            }

            if (choice == 3)
            {
                events.Add(new LinkEvent(round, new Link(one, other)));
            }

            if (scenario.Agents.OfType<Consumer>().FirstOrDefault(load => present.Contains(load.Id)) is { } consumer && Next(2) == 0)
            {
                events.Add(Given.Set(round, consumer.Id, "baseLoad", Between(0, 20)));
            }
        }

        return scenario with { Events = [.. events] };
    }

    private double Between(double low, double high) => low + ((high - low) * _random.NextDouble());

    private Agent Agent(string id, int rounds, bool withState)
    {
        var size = Between(5, 40);
        var from = Next(rounds);
        var until = from + 1 + Next(rounds - from);
        return Next(withState ? 12 : 10) switch
        {
            < 5 => Ramped(new Generator(id) { Min = size * Between(-0.1, 0.1), Max = size, Cost = Curve(size, 1) }),
            < 9 => Ramped(new Consumer(id) { Max = size, BaseLoad = new Quantity(Between(-1, 8), "load"), Utility = Curve(size, -1) }),
            9 =>
                new GridConnection(id)
                {
                    MaxImport = size,
                    MaxExport = size / 2,
                    ImportPrice = Between(30, 60),
                    ExportPrice = Between(-5, 30),
                },
            10 =>
                new Battery(id)
                {
                    Capacity = size,
                    Stored = size * Between(0, 1),
                    MaxCharge = size / 2,
                    MaxDischarge = size,
                    Efficiency = Between(0.8, 1),
                    ValueEmpty = Between(30, 70),
                    ValueFull = Between(0, 30),
                },
            _ =>
                new Deferrable(id)
                {
                    Max = size,
                    From = from,
                    Until = until,
                    Energy = size * (until - from) * Between(0, 0.5),
                    Value = Between(10, 50),
                },
        };
    }

    private RampedAgent Ramped(RampedAgent agent) => Next(3) switch
    {
        0 => agent,
        1 => agent with { RampUp = Between(1, 10), RampDown = Between(1, 10) },
        _ => agent with { RampUp = Between(1, 10), Initial = Between(0, 10) },
    };

    /// <param name="sign">1 for a cost, −1 for a utility.</param>
    private Curve Curve(double size, int sign)
    {
        var slope = sign > 0 ? Between(-10, 45) : Between(20, 70);
        if (Next(3) > 0)
        {
            return new QuadraticCurve(Between(0, 5), slope, Next(3) == 0 ? 0 : sign * Between(0.02, 0.5));
        }

        List<CurvePoint> points = [new(size * Between(-0.1, 0.2), 0)];
        for (var pieces = 1 + Next(4); pieces > 0; pieces--)
        {
            var width = size * Between(0.1, 0.4);
            points.Add(new CurvePoint(points[^1].Power + width, points[^1].Value + (slope * width)));
            slope += sign * Between(1, 10);
        }

        return new PiecewiseCurve([.. points]);
    }
}
