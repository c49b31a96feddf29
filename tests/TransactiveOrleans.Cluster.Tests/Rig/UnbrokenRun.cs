using System.Text.Json;
using TransactiveOrleans.Contracts;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Core.Results;
using TransactiveOrleans.Grains;
using TransactiveOrleans.Storage;

namespace TransactiveOrleans.Cluster.Tests.Rig;

/// <summary>What a market should have done: the same scenario on one silo, in memory, with nothing going wrong.</summary>
internal static class UnbrokenRun
{
    /// <summary>Pauses a market, and checks every round of it and its accounts, to the last bit.</summary>
    /// <param name="repeat">Makes an operator's change, as the market's log has it, to the unbroken market.</param>
    public static async Task AssertEquals(IMarketGrain market, Scenario scenario, Func<IMarketGrain, LogEntry, Task>? repeat = null)
    {
        var rounds = (await Persistence.Retry(market.Pause)).NextRound;
        var changes = (await Log(market))
            .Where(entry => entry.Agent is not null && (!entry.Scripted || repeat is not null))
            .ToLookup(entry => entry.Round);
        await using var silo = await PrivateSilo.Start(new MemoryMarketStore());
        var unbroken = silo.Grains.GetGrain<IMarketGrain>("unbroken");

        // An operator's change comes before its round's events, unless that round was cut short after playing them.
        // The order decides slots, and so the order of sums, so with an operator about the log gives the order of both.
        await unbroken.Create(repeat is null ? scenario : scenario with { Events = [] });
        Assert.NotEqual(0, rounds);
        var played = changes.SelectMany(round => round).Count(change => change.Scripted && change.Round < rounds);
        Assert.Equal(repeat is null ? 0 : scenario.Events.Count(change => change.Round < rounds), played);
        for (var round = 0; round < rounds; round++)
        {
            foreach (var change in changes[round])
            {
                await (change.Scripted ? Play(unbroken, scenario, change) : repeat!(unbroken, change));
            }

            await unbroken.Step(1);
            AssertSame(await unbroken.GetRound(round), await Persistence.Retry(() => market.GetRound(round)));
        }

        Assert.Equal(
            (await unbroken.GetSettlement(null, null)).Accounts,
            (await Persistence.Retry(() => market.GetSettlement(null, null))).Accounts.AsEnumerable());
        TestContext.Current.TestOutputHelper?.WriteLine($"{rounds} rounds equal the unbroken run's.");
    }

    /// <summary>A round that is run again may take other sweeps, messages and time. All else must be the same.</summary>
    public static void AssertSame(RoundResult expected, RoundResult actual)
    {
        Assert.True(
            Outcome(expected.Summary) == Outcome(actual.Summary),
            $"Expected {Outcome(expected.Summary)}\nbut got  {Outcome(actual.Summary)}");
        Assert.Equal(expected.Agents, actual.Agents);
        Assert.Equal(expected.Grid?.Buses, actual.Grid?.Buses);
        Assert.Equal(expected.Grid?.Lines, actual.Grid?.Lines);

        static string Outcome(RoundSummary summary) =>
            JsonSerializer.Serialize(summary with { Sweeps = 0, Messages = 0, TreeMessages = 0, Milliseconds = 0 });
    }

    private static Task Play(IMarketGrain market, Scenario scenario, LogEntry entry) =>
        scenario.Events.Single(change => change.Round == entry.Round && ((change as AddEvent)?.Agent.Id ?? (change as RemoveEvent)?.Id) == entry.Agent) is AddEvent joining
            ? market.PutAgent(joining.Agent, joining.Links)
            : market.RemoveAgent(entry.Agent!);

    private static async Task<List<LogEntry>> Log(IMarketGrain market)
    {
        var log = new List<LogEntry>();
        while (await Persistence.Retry(() => market.GetLog(log.LastOrDefault()?.Number, 500)) is { Length: > 0 } older)
        {
            log.AddRange(older);
        }

        log.Reverse();
        return log;
    }
}
