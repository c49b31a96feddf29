using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Curves;
using TransactiveOrleans.Core.Markets;

namespace TransactiveOrleans.Core.Tests;

public sealed class CheckTests
{
    private static readonly Generator Diesel = new("diesel") { Max = 10 };
    private static readonly Battery Store = new("store") { Capacity = 10, ValueEmpty = 0.3, ValueFull = 0.1 };
    private static readonly Deferrable Car = new("car") { Energy = 14, Max = 7, From = 1, Until = 3 };
    private static readonly Profiles Sun = new(new Profile("sun", [1, 0.5, 0]));

    private static readonly Dictionary<string, Agent> Faulty = new()
    {
        ["Generator 'diesel': min 40 is above max 10"] = Diesel with { Min = 40 },
        ["min 6 is above max 5 in round 1"] = Diesel with { Min = 6, Max = new Quantity(10, "Sun ") },
        ["follows profile 'wind', which is missing; there are sun"] = Diesel with { Max = new Quantity(1, "wind") },
        ["max is not a number"] = Diesel with { Max = double.NaN },
        ["rampUp is -1"] = Diesel with { RampUp = -1 },
        ["cost is not convex: quadratic"] = Diesel with { Cost = new QuadraticCurve(0, 1, -0.01) },
        ["slope falls from 3 to 2 at power 1"] = Diesel with { Cost = new PiecewiseCurve([new(0, 0), new(1, 3), new(2, 5)]) },
        ["slope falls from 1 to 0.9988"] = Diesel with
        {
            Cost = new PiecewiseCurve([new(0, 0), new(1, 1), new(2, 1.9994), new(3, 2.9982)]),
        },
        ["list the points by rising power"] = Diesel with { Cost = new PiecewiseCurve([new(1, 0), new(1, 3)]) },
        ["marginal cost reaches 21, above priceCap 10"] = Diesel with { Cost = new QuadraticCurve(0, 1, 1) },
        ["only method paper"] = Diesel with { Cost = new PaperCost(1) },
        ["utility is not concave"] = new Consumer("works") { Max = 1, Utility = new QuadraticCurve(0, 1, 0.01) },
        ["marginal utility reaches -19, below priceFloor -10"] = new Consumer("works")
        {
            Max = 10,
            Utility = new QuadraticCurve(0, 1, -1),
        },
        ["min 0.1 is above max 0 in round 2"] = new Generator("roof") { Max = new Quantity(0.3, "sun"), Min = 0.1 },
        ["stored 11 is above capacity 10"] = Store with { Stored = 11 },
        ["efficiency is 95"] = Store with { Efficiency = 95 },
        ["valueFull 0.4 is above valueEmpty 0.3"] = Store with { ValueFull = 0.4 },
        ["it needs energy 15, but rounds 1 to 2 give at most 14"] = Car with { Energy = 15 },
        ["rounds 1 to 2 give at most 3.5"] = Car with { Max = new Quantity(7, "sun") },
        ["rounds 2 to 2 give at most 0"] = Car with { Energy = 1, From = 0, Until = 1, Every = 2, Max = new Quantity(7, "sun") },
        ["less than its window"] = Car with { Every = 1 },
        ["control character"] = Diesel with { Id = "a\nb" },
    };

    public static TheoryData<string> Messages => [.. Faulty.Keys];

    [Theory]
    [MemberData(nameof(Messages))]
    public void A_faulty_agent_gets_one_message_that_names_the_fault(string message)
    {
        var problem = Assert.Single(ScenarioCheck.Run(new Scenario { Agents = [Faulty[message]], Profiles = Sun }));

        Assert.Contains(message, problem.ToString());
        Assert.True(problem.Field == "id" || Faulty[message].Kind.FindField(problem.Field) is not null);
    }

    [Fact]
    public void A_curve_is_judged_against_the_cap_only_between_the_limits()
    {
        var steepLater = Diesel with { Cost = new PiecewiseCurve([new(0, 0), new(10, 10), new(20, 1_000)]) };

        Assert.Empty(ScenarioCheck.Run(new Scenario { Agents = [steepLater, Store, Car] }));
        Assert.Single(ScenarioCheck.Run(new Scenario { Agents = [steepLater with { Max = 11 }] }));
    }

    [Fact]
    public void Profiles_of_different_lengths_are_compared_until_they_repeat_together()
    {
        var plant = new Generator("plant") { Min = new Quantity(1, "least"), Max = new Quantity(1, "most") };
        var profiles = new Profiles(new Profile("least", [0.1, 0.3]), new Profile("most", [0.2, 0.4, 0.2]));

        Assert.Contains("in round 3", Assert.Single(ScenarioCheck.Run(new Scenario { Agents = [plant], Profiles = profiles })).Message);
    }

    [Fact]
    public void Events_are_played_through_in_order_of_round_and_all_problems_are_listed()
    {
        var scenario = new Scenario
        {
            Settings = new MarketSettings { Rounds = 4 },
            Agents = [Diesel, Diesel],
            Links = [new("diesel", "ghost")],
            Profiles = Sun,
            Events =
            [
                new UpdateEvent(3, "diesel", [new FieldChange("max", new FieldValue(5))]),
                new RemoveEvent(2, "diesel"),
                new UpdateEvent(
                    1, "diesel", [new FieldChange("min", new FieldValue(11)), new FieldChange("baseLoad", new FieldValue(1))]),
                new AddEvent(2, Car),
            ],
        };

        Assert.Collection(
            ScenarioCheck.Run(scenario).Select(problem => problem.ToString()),
            text => Assert.StartsWith("Profile 'sun': it has 3 values for 4 rounds", text),
            text => Assert.Contains("another agent has the id 'diesel'", text),
            text => Assert.Contains("there is no agent 'ghost'", text),
            text => Assert.StartsWith("Event 3 (round 1), Generator 'diesel': a generator has no field 'baseLoad'", text),
            text => Assert.StartsWith("Event 3 (round 1), Generator 'diesel': min 11 is above max 10", text),
            text => Assert.StartsWith("Event 4 (round 2), Deferrable 'car': it needs energy 14", text),
            text => Assert.StartsWith("Event 1 (round 3): 'diesel' left the market in round 2", text));
    }

    [Fact]
    public void Every_field_reads_back_what_was_set_and_an_empty_value_restores_its_default()
    {
        foreach (var kind in AgentKind.All)
        {
            foreach (var field in kind.Fields)
            {
                var value = field.IsCurve ? new FieldValue(Curve: new QuadraticCurve(1, 2))
                    : field.Type == FieldType.Text ? new FieldValue { Text = "b" }
                    : new FieldValue(7);
                var changed = field.Set(kind.Blank("a"), value);

                Assert.Equal(value, field.Get(changed));
                Assert.Equal([field], kind.Fields.Where(other => other.Get(changed) != other.Get(kind.Blank("a"))));
                Assert.Equal(kind.Blank("a"), field.Set(changed, default));
            }
        }
    }
}
