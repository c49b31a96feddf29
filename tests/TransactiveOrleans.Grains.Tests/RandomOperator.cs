using TransactiveOrleans.Contracts;
using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Grids;
using TransactiveOrleans.Core.Markets;

namespace TransactiveOrleans.Grains.Tests;

/// <summary>A seeded market with a script, and an operator who makes every kind of change to it. Some are refused.</summary>
internal sealed class RandomOperator
{
    private const int Agents = 7;

    private readonly RandomMarket _random;
    private readonly int _rounds;
    private readonly bool _hasLines;

    /// <param name="seed">By its remainder after 3: rounds by themselves, plans, or plans over lines.</param>
    public RandomOperator(int seed, int rounds)
    {
        (_random, _rounds, _hasLines) = (new RandomMarket(seed), rounds, seed % 3 == 2);
        var scenario = _random.WithChurn(_random.Scenario(Agents, rounds));
        Scenario = scenario with
        {
            Settings = seed % 3 == 0 ? scenario.Settings : scenario.Settings with { Horizon = 4, ReplanEvery = 3 },
            Agents = [.. scenario.Agents.Select(Placed)],
            Events = [.. scenario.Events.Select(change => change is AddEvent add ? add with { Agent = Placed(add.Agent) } : change)],
            Lines = _hasLines ? [Line("l0"), Line("l1"), Line("l2")] : null,
        };
    }

    public Scenario Scenario { get; }

    public int Accepted { get; private set; }

    /// <summary>Makes no change before a third of the rounds, so that some plans are followed.</summary>
    public async Task Change(IMarketGrain market)
    {
        for (var left = _random.Next(3) == 0 ? 0 : 3 + _random.Next(6); left > 0; left--)
        {
            try
            {
                await market.Make(NextChange());
                Accepted++;
            }
            catch (Exception refusal) when (refusal is InvalidInputException or NotFoundException)
            {
                // A refused change must leave no trace in a copy either.
            }
        }
    }

    public MarketEvent NextChange() => _random.Next(_hasLines ? 13 : 10) switch
    {
        0 or 1 => new AddEvent(0, Newcomer(), _random.Next(2) == 0 ? null : [Id(), Id()]),
        2 => new RemoveEvent(0, Id()),
        3 => new UpdateEvent(0, Id(), [Number(Pick("max", "capacity", "baseLoad", "stored"), 1 + _random.Next(30))]),
        4 => new LinkEvent(0, new Link(Id(), Id())),
        5 => new UnlinkEvent(0, new Link(Id(), Id())),
        6 => new ProfilesEvent(0, _random.Scenario(2, _rounds).Profiles),
        7 => new SettingsEvent(0, [Number("horizon", 1 + _random.Next(4)), Number("replanEvery", 1 + _random.Next(2))]),
        8 => new SettingsEvent(0, [Word("method", Pick("exact", "projected")), Word("consensus", Pick("sweep", "finite-time"))]),
        9 => new SettingsEvent(0, [Number("priceCap", 50 + _random.Next(500)), Number("priceFloor", -_random.Next(200))]),
        10 => new AddLineEvent(0, Line($"l{_random.Next(5)}")),
        11 => new UpdateLineEvent(0, $"l{_random.Next(5)}", [Number(Pick("limit", "tripped"), _random.Next(8))]),
        _ => new RemoveLineEvent(0, $"l{_random.Next(5)}"),
    };

    private static FieldChange Number(string name, double value) => new(name, new FieldValue(value));

    private static FieldChange Word(string name, string word) => new(name, new FieldValue { Text = word });

    private string Pick(params string[] choices) => choices[_random.Next(choices.Length)];

    private string Id() => $"a{_random.Next(Agents + 2)}";

    private Agent Newcomer() => Placed(_random.Scenario(2, _rounds).Agents[0] with { Id = Id() }) switch
    {
        Battery battery => battery with { Stored = null },
        var other => other,
    };

    private Agent Placed(Agent agent) => _hasLines ? agent with { Bus = $"b{_random.Next(5)}" } : agent;

    private Line Line(string id)
    {
        var from = _random.Next(6);
        return new Line(id, $"b{from}", $"b{(from + 1 + _random.Next(5)) % 6}") { Limit = 2 + _random.Next(20), Reactance = 0.1 };
    }
}
