using TransactiveOrleans.Contracts;
using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Core.Results;
using static TransactiveOrleans.Grains.Tests.Given;

namespace TransactiveOrleans.Grains.Tests;

public sealed class CopyTests(SharedSilo silo)
{
    private const int Rounds = 8;

    private static readonly Scenario Pair = Market(Seller("plant", 100, 10), Load("town", 40)).Over(Rounds);

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public Task A_copy_repeats_every_bit_whatever_the_operator_did(int seed) => Repeats(seed);

    [Fact, Long]
    public async Task Copies_of_many_markets_repeat_every_bit()
    {
        for (var seed = 4; seed < 64; seed++)
        {
            await Repeats(seed);
        }
    }

    [Fact]
    public async Task What_the_operator_did_before_round_0_does_not_undo_a_change_to_the_copy()
    {
        var market = await silo.Create(Pair);
        await market.PutAgent(Load("town", 50), null);
        await market.Step(1);

        var copy = await Copy(market, fromNow: false);
        await copy.PutAgent(Load("town", 60), null);
        Assert.Equal(60, (await copy.Step(1)).Demand);
    }

    [Fact]
    public async Task A_copy_from_now_carries_on()
    {
        var market = await silo.Create(
            Market(Seller("slow", 100, 10) with { Initial = 0, RampUp = 10 }, Seller("fast", 100, 30), Load("town", 90)));
        await market.Step(2);

        Assert.Equal(30, (await (await Copy(market, fromNow: true)).Clear(1))[0].Power("slow"));
    }

    [Fact]
    public async Task Steps_until_a_round_clear_it_once_however_often_they_are_sent()
    {
        var market = await silo.Create(Pair);
        Assert.Null(await market.StepUntil(0));

        var lasts = await Task.WhenAll(market.StepUntil(5), market.StepUntil(5), market.StepUntil(5));
        Assert.All(lasts, last => Assert.Equal(4, last.Round));
        Assert.Equal(4, (await market.StepUntil(3)).Round);
        Assert.Equal(5, (await market.GetState()).NextRound);
    }

    [Fact]
    public async Task Settings_change_from_the_next_round_unless_an_agent_would_not_fit()
    {
        var market = await silo.Create(Market(Seller("plant", 10, 30), Load("town", 40)));
        Assert.Equal(10_000, (await market.Step(1)).Price);

        var refusal = await Assert.ThrowsAsync<InvalidInputException>(() =>
            market.UpdateSettings([new("priceCap", new FieldValue(20))]));
        Assert.Contains("Generator 'plant'", refusal.Message);

        await market.UpdateSettings([new("priceCap", new FieldValue(500))]);
        Assert.Equal(500, (await market.Step(1)).Price);
        Assert.Equal([new ValueChange("priceCap", "not set", "500")], (await market.GetLog(null, 1))[0].Changes);
    }

    private static RoundSummary[] Figures(RoundResult[] rounds) =>
        [
            .. rounds.Select(round =>
                new RoundSummary { Price = round.Summary.Price, Cost = round.Summary.Cost, Utility = round.Summary.Utility }),
        ];

    private async Task<IMarketGrain> Copy(IMarketGrain market, bool fromNow) =>
        silo.Grains.GetGrain<IMarketGrain>((await market.Copy($"{market.GetPrimaryKeyString()}-copy", fromNow)).Name);

    private async Task Repeats(int seed)
    {
        var user = new RandomOperator(seed, Rounds);
        var market = await silo.Create(user.Scenario);
        var rounds = new List<RoundResult>();
        for (var round = 0; round < Rounds - 2; round++)
        {
            await user.Change(market);
            rounds.AddRange(await market.Clear(1));
        }

        await user.Change(market);
        var copy = await Copy(market, fromNow: false);
        var copyOfCopy = await Copy(copy, fromNow: false);
        var downloaded = await silo.Create(await market.GetReplay());
        rounds.AddRange(await market.Clear(2));

        Assert.True(user.Accepted > 3);
        foreach (var other in new[] { copy, copyOfCopy, downloaded })
        {
            var again = await other.Clear(Rounds);
            Assert.Equal(rounds.SetPoints(), again.SetPoints());
            Assert.Equal(Figures([.. rounds]), Figures(again));
            Assert.Equal(rounds.SelectMany(round => round.Grid?.Lines ?? []), again.SelectMany(round => round.Grid?.Lines ?? []));
            Assert.Equal(await market.GetTree(), await other.GetTree());
            await other.Delete();
        }

        await market.Delete();
    }
}
