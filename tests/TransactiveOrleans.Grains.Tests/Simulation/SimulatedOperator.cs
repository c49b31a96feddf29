using TransactiveOrleans.Contracts;
using TransactiveOrleans.Core.Markets;

namespace TransactiveOrleans.Grains.Tests.Simulation;

internal enum Answer
{
    Acknowledged,
    Refused,

    /// <summary>The database was away, or the silo that was asked has died. It may have been stored.</summary>
    InDoubt,
}

/// <summary>Drives a market through its faults from whichever silos are up, and notes what it is told.</summary>
internal sealed class SimulatedOperator(SimulatedCluster cluster, Injector faults, Schedule schedule, string name)
{
    private const double SecondsPerRound = 5;

    /// <summary>How long after the last fault an answer or a round may take. A call that is lost thrice takes a minute more.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(90);

    /// <summary>Ends a wait however long a fault drags on.</summary>
    private static readonly TimeSpan LongestWait = TimeSpan.FromMinutes(10);

    private readonly Random _random = new(schedule.Seed);

    /// <summary>In the order in which they were made.</summary>
    public List<(string Change, Answer Answer)> Changes { get; } = [];

    /// <summary>One for each round that it asked for.</summary>
    public List<Answer> Steps { get; } = [];

    public async Task Work()
    {
        if (schedule.RunsOnItsClock)
        {
            await Start();
        }

        for (var round = 0; round < Schedule.Rounds; round++)
        {
            foreach (var change in schedule.Changes.Where(change => change.Round == round))
            {
                await cluster.Clock.Delay(schedule.RunsOnItsClock ? _random.Next(3) * SecondsPerRound / 2 : 0);
                Changes.Add((Schedule.NameOf(change), await Call(Schedule.NameOf(change), market => market.Make(change))));
            }

            await (schedule.RunsOnItsClock ? Until($"round {round}", () => cluster.Store.NextRound > round) : Step());
        }
    }

    /// <summary>Lets the faults end, and sees the market clear rounds again: by itself, if it is running. Leaves it paused.</summary>
    public async Task SeeItMove()
    {
        faults.Stop();
        await Until("the end of the faults", () => !faults.IsBusy);
        var goal = Math.Max(cluster.Store.NextRound + 2, Schedule.Rounds);
        if (schedule.RunsOnItsClock)
        {
            await Until($"round {goal - 1}, with no visitor", () => cluster.Store.NextRound >= goal);
        }

        for (var tries = 0; cluster.Store.NextRound < goal; tries++)
        {
            Promise.Moving.Require(tries < Schedule.Rounds + 3, "steps fail after the last fault");
            await Step();
        }

        await Insist("pause", market => market.Pause());
    }

    /// <summary>A market whose start the store has lost is rightly paused, so it is started again.</summary>
    private async Task Start()
    {
        int lostBefore;
        do
        {
            lostBefore = cluster.Store.Lost.Count;
            await Insist("start", market => market.Start(TimeSpan.FromSeconds(SecondsPerRound)));
            cluster.Store.KeepForGood();
        }
        while (cluster.Store.Lost.Count > lostBefore);
    }

    private async Task Step() => Steps.Add(await Call("step", market => market.Step(1)));

    private async Task Insist(string what, Func<IMarketGrain, Task> call)
    {
        for (var tries = 0; await Call(what, call) != Answer.Acknowledged; tries++)
        {
            Promise.Moving.Require(tries < 10, $"'{what}' fails again and again");
        }
    }

    private async Task<Answer> Call(string what, Func<IMarketGrain, Task> call)
    {
        var silo = cluster.Silo(_random.Next(12));
        var answered = Task.Run(() => call(silo.Get<IGrainFactory>().GetGrain<IMarketGrain>(name)));
        answered.Ignore();
        var ended = Task.WhenAny(answered, silo.CutOff);
        await Until($"an answer to '{what}'", () => ended.IsCompleted, wake: ended);

        var error = answered.Exception?.InnerException;
        var answer = answered.IsCompletedSuccessfully ? Answer.Acknowledged
            : error is InvalidInputException or NotFoundException && !silo.CutOff.IsCompleted ? Answer.Refused
            : Answer.InDoubt;
        faults.Tell($"{what}: {answer}{(answer == Answer.InDoubt ? $" ({error?.Message ?? "its silo died"})" : "")}");
        Promise.Moving.Require(error is not MarketFaultException, $"the market has stopped: {error?.Message}");
        return answer;
    }

    private async Task Until(string what, Func<bool> isDone, Task wake = null)
    {
        var clock = cluster.Clock;
        var began = clock.GetUtcNow();
        var calmSince = began;
        while (!isDone())
        {
            var now = clock.GetUtcNow();
            calmSince = faults.IsBusy ? now : new[] { calmSince, faults.LastFault }.Max();
            Promise.Moving.Require(
                now - calmSince < Patience && now - began < LongestWait, $"waited {(now - began).TotalSeconds:0} s for {what}");
            var pause = clock.Delay(0.5);
            await Task.WhenAny(pause, wake ?? pause);
        }
    }
}
