using TransactiveOrleans.Contracts;
using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Curves;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Core.Results;

namespace TransactiveOrleans.Grains.Tests;

/// <summary>Short ways to write markets and to look at their rounds.</summary>
internal static class Given
{
    public static readonly MarketSettings Megawatts = new() { Unit = PowerUnit.Megawatt };

    public static Generator Seller(string id, double max, double linear, double quadratic = 0) =>
        new(id) { Max = max, Cost = new QuadraticCurve(0, linear, quadratic) };

    public static Consumer Buyer(string id, double max, double linear, double quadratic = 0) =>
        new(id) { Max = max, Utility = new QuadraticCurve(0, linear, quadratic) };

    public static Consumer Load(string id, double baseLoad) => new(id) { BaseLoad = baseLoad };

    public static Scenario Market(params Agent[] agents) => new() { Settings = Megawatts, Agents = agents };

    public static UpdateEvent Set(int round, string id, string field, double value) =>
        new(round, id, [new FieldChange(field, new FieldValue(value))]);

    /// <summary>Links written "a-b b-c".</summary>
    public static Scenario Linked(this Scenario scenario, string links) =>
        scenario with
        {
            Links =
            [
                .. links.Split(' ', StringSplitOptions.RemoveEmptyEntries)
                    .Select(link => new Link(link.Split('-')[0], link.Split('-')[1])),
            ],
        };

    public static Scenario Over(this Scenario scenario, int rounds, params MarketEvent[] events) =>
        scenario with { Settings = scenario.Settings with { Rounds = rounds }, Events = [.. scenario.Events, .. events] };

    public static Scenario Ahead(this Scenario scenario, int horizon, int replanEvery = 1) =>
        scenario with { Settings = scenario.Settings with { Horizon = horizon, ReplanEvery = replanEvery } };

    public static Scenario With(this Scenario scenario, string profile, params double[] values) =>
        scenario with { Profiles = new Profiles([.. scenario.Profiles.All, new Profile(profile, values)]) };

    public static Scenario By(this Scenario scenario, Method method, Consensus consensus = Consensus.Sweep, double? stepSize = null) =>
        scenario with { Settings = scenario.Settings with { Method = method, Consensus = consensus, StepSize = stepSize } };

    public static async Task<IMarketGrain> Create(this IGrainFactory grains, Scenario scenario, string name = "market")
    {
        var market = grains.GetGrain<IMarketGrain>(name);
        await market.Create(scenario);
        return market;
    }

    /// <summary>Makes a change now, as an operator. An agent or a line that is added replaces one with its id.</summary>
    public static Task Make(this IMarketGrain market, MarketEvent change) => change switch
    {
        AddEvent add => market.PutAgent(add.Agent, add.Links),
        RemoveEvent remove => market.RemoveAgent(remove.Id),
        UpdateEvent update => market.UpdateAgent(update.Id, update.Set),
        LinkEvent link => market.Link(link.Between.A, link.Between.B),
        UnlinkEvent unlink => market.Unlink(unlink.Between.A, unlink.Between.B),
        ProfilesEvent set => market.PutProfiles(set.Profiles),
        SettingsEvent set => market.UpdateSettings(set.Set),
        AddLineEvent add => market.PutLine(add.Line),
        UpdateLineEvent update => market.UpdateLine(update.Id, update.Set),
        RemoveLineEvent remove => market.RemoveLine(remove.Id),
        _ => throw new ArgumentException($"No call makes a {change.GetType().Name}.", nameof(change)),
    };

    public static async Task<RoundResult[]> Clear(this IMarketGrain market, int rounds)
    {
        var results = new RoundResult[rounds];
        for (var i = 0; i < rounds; i++)
        {
            results[i] = await market.GetRound((await market.Step(1)).Round);
        }

        return results;
    }

    public static async Task<MarketState> Until(this IMarketGrain market, Func<MarketState, bool> condition)
    {
        using var deadline = new CancellationTokenSource(TimeSpan.FromMinutes(2));
        var state = await market.GetState();
        while (!condition(state))
        {
            state = await market.WaitForChange(state.Mark).WaitAsync(deadline.Token);
        }

        return state;
    }

    public static SetPoint Of(this RoundResult round, string id) => round.Agents.Single(agent => agent.Id == id);

    public static double Power(this RoundResult round, string id) => round.Of(id).Power;

    /// <summary>An agent's power in each round, to the digits that a plan promises.</summary>
    public static double[] Powers(this IEnumerable<RoundResult> rounds, string id) =>
        [.. rounds.Select(round => Math.Round(round.Power(id), 6) + 0.0)];

    /// <summary>Every bit of every set point and price.</summary>
    public static SetPoint[] SetPoints(this IEnumerable<RoundResult> rounds) => [.. rounds.SelectMany(round => round.Agents)];
}
