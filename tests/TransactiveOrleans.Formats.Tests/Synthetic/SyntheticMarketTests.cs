using System.Security.Cryptography;
using System.Text;
using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Curves;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Formats.Scenarios;
using TransactiveOrleans.Formats.Synthetic;
using TransactiveOrleans.Formats.Tests.Scenarios;

namespace TransactiveOrleans.Formats.Tests.Synthetic;

public class SyntheticMarketTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(4)]
    [InlineData(20_000)]
    public void A_market_of_any_size_passes_the_checks_and_survives_writing(int agents)
    {
        var scenario = SyntheticMarket.Generate(agents, seed: agents);
        Assert.Equal(agents, scenario.Agents.Length);
        Assert.Equal(scenario.Agents, Given.Json(ScenarioWriter.ToJson(scenario)).Agents);
    }

    [Fact]
    public void A_seed_gives_one_market_on_every_machine_and_in_every_release()
    {
        static string Digest(long seed) => Convert.ToHexString(SHA256.HashData(Encoding.UTF8.GetBytes(string.Concat(SyntheticMarket.Generate(300, seed).Agents.Select(Spelt)))))[..16];
        static string Spelt(Agent agent) =>
            ScenarioWriter.ToJson(new Scenario { Agents = [agent] }).Split('\n').Single(line => line.Contains("\"id\""));
        Assert.Equal("F9DDD150386D67F3", Digest(1));
        Assert.NotEqual(Digest(1), Digest(2));
    }

    [Fact]
    public void Agents_are_unlike_and_the_load_moves_a_little_in_every_round()
    {
        var scenario = SyntheticMarket.Generate(600, seed: 1);
        var generators = scenario.Agents.OfType<Generator>().ToArray();
        Assert.Contains(generators, unit => unit.Cost is PiecewiseCurve);
        Assert.Contains(generators, unit => unit.Cost is QuadraticCurve { Quadratic: 0 });
        Assert.Contains(generators, unit => unit.Cost is QuadraticCurve { Quadratic: > 0 });
        Assert.InRange(generators.Count(unit => unit.RampUp is not null), 80, 160);
        Assert.Equal(generators.Length, generators.DistinctBy(unit => unit.Cost).Count());

        var load = Assert.Single(scenario.Profiles.All);
        Assert.All(Enumerable.Range(0, load.Values.Length), round =>
            Assert.InRange(Math.Abs((load.At(round + 1) / load.At(round)) - 1), 1e-6, 0.05));
    }

    [Fact]
    public void Limits_leave_room_to_balance_the_least_and_the_greatest_load()
    {
        foreach (var (agents, seed) in Enumerable.Range(1, 12)
            .SelectMany(agents => Enumerable.Range(0, 50).Select(seed => (agents, seed))))
        {
            var scenario = SyntheticMarket.Generate(agents, seed);
            var load = scenario.Profiles.All[0].Values;
            var generators = scenario.Agents.OfType<Generator>();
            var consumers = scenario.Agents.OfType<Consumer>();
            Assert.True(generators.Sum(unit => unit.Min.Value) <= consumers.Sum(consumer => consumer.BaseLoad.Value * load.Min()));
            Assert.True(generators.Sum(unit => unit.Max.Value) > consumers.Sum(consumer => (consumer.BaseLoad.Value * load.Max()) + consumer.Max.Value));
        }
    }
}
