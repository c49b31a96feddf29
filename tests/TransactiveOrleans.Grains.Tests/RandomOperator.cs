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
                await ChangeOne(market);
                Accepted++;
            }
            catch (Exception refusal) when (refusal is InvalidInputException or NotFoundException)
            {
                // A refused change must leave no trace in a copy either.
            }
        }
    }

    private Task ChangeOne(IMarketGrain market) => _random.Next(_hasLines ? 13 : 10) switch
    {
        0 or 1 => market.PutAgent(Newcomer(), _random.Next(2) == 0 ? null : [Id(), Id()]),
        2 => market.RemoveAgent(Id()),
        3 => market.UpdateAgent(Id(), [Number(Pick("max", "capacity", "baseLoad", "stored"), 1 + _random.Next(30))]),
        4 => market.Link(Id(), Id()),
        5 => market.Unlink(Id(), Id()),
        6 => market.PutProfiles(_random.Scenario(2, _rounds).Profiles),
        7 => market.UpdateSettings([Number("horizon", 1 + _random.Next(4)), Number("replanEvery", 1 + _random.Next(2))]),
        8 => market.UpdateSettings([Word("method", Pick("exact", "projected")), Word("consensus", Pick("sweep", "finite-time"))]),
        9 => market.UpdateSettings([Number("priceCap", 50 + _random.Next(500)), Number("priceFloor", -_random.Next(200))]),
        10 => market.PutLine(Line($"l{_random.Next(5)}")),
        11 => market.UpdateLine($"l{_random.Next(5)}", [Number(Pick("limit", "tripped"), _random.Next(8))]),
        _ => market.RemoveLine($"l{_random.Next(5)}"),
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
