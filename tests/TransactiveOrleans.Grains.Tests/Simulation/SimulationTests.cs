using System.Diagnostics;
using System.Globalization;

namespace TransactiveOrleans.Grains.Tests.Simulation;

/// <summary>Seeded faults against real grains. docs/simulation.md says how it works, and how to run a thousand seeds.</summary>
/// <remarks>No other test runs beside these, since their clock leaps only while the process is idle.</remarks>
[CollectionDefinition(DisableParallelization = true), Collection(typeof(SimulationTests))]
public sealed class SimulationTests(ITestOutputHelper output)
{
    private const string UsualSeeds = "1-24";

    [Fact]
    public async Task Every_promise_holds_through_seeded_faults()
    {
        var clock = Stopwatch.StartNew();
        var verdicts = await Run(Seeds(Environment.GetEnvironmentVariable("FAULT_SEEDS") ?? UsualSeeds));

        var fired = verdicts.SelectMany(verdict => verdict.Fired).ToList();
        output.WriteLine($"{verdicts.Count} seeds and {fired.Count} faults in {clock.Elapsed.TotalSeconds:0} s");
        foreach (var kind in Enum.GetValues<FaultKind>())
        {
            output.WriteLine($"{fired.Count(other => other == kind),7} {kind}");
        }

        AssertNoneFailed(verdicts);
        if (verdicts.DistinctBy(verdict => verdict.Seed).Count() >= Seeds(UsualSeeds).Count())
        {
            Assert.Empty(Enum.GetValues<FaultKind>().Except(fired));
        }
    }

    [Long]
    [Theory]
    [InlineData("A change that was sent again was made twice", "38,83")]
    [InlineData("A change whose call or reply was lost waited for five minutes", "20,62,97,117")]
    [InlineData("An agent that waited for a lost reply could not move, and held the market up", "3,15,37,64")]
    [InlineData("A sweep that came twice spoiled a plan", "61,90,112")]
    [InlineData("The simulation itself repeated a call without its arguments, and missed a lost start", "836,1192,1201")]
    public async Task What_these_seeds_found_stays_mended(string found, string seeds)
    {
        output.WriteLine(found);
        AssertNoneFailed(await Run(Seeds(seeds)));
    }

    [Fact, Long]
    public Task A_store_that_does_not_check_revisions_is_caught() => AssertCaught(Sabotage.NoRevisionCheck);

    [Fact, Long]
    public Task Agents_that_take_stale_messages_are_caught() => AssertCaught(Sabotage.NoStaleCheck);

    /// <summary>Reads "7", "1-1000" or "7,7,12".</summary>
    private static IEnumerable<int> Seeds(string text) =>
        from part in text.Split(',')
        let ends = Array.ConvertAll(part.Split('-'), end => int.Parse(end, CultureInfo.InvariantCulture))
        from seed in Enumerable.Range(ends[0], ends[^1] - ends[0] + 1)
        select seed;

    private static void AssertNoneFailed(List<Verdict> verdicts)
    {
        var failed = verdicts.FindAll(verdict => verdict.Failure is not null);
        Assert.True(
            failed is [],
            $"Seeds {string.Join(",", failed.Select(verdict => verdict.Seed))} failed. The output has their schedules.");
    }

    private async Task AssertCaught(Sabotage sabotage)
    {
        await using var simulator = new Simulator(sabotage);
        foreach (var seed in Seeds("1-300"))
        {
            if (await simulator.Run(seed) is { Failure: BrokenPromiseException } caught)
            {
                output.WriteLine(caught.Report);
                return;
            }
        }

        Assert.Fail($"No seed noticed {sabotage}.");
    }

    private async Task<List<Verdict>> Run(IEnumerable<int> seeds)
    {
        await using var simulator = new Simulator();
        List<Verdict> verdicts = [];
        foreach (var seed in seeds)
        {
            TestContext.Current.CancellationToken.ThrowIfCancellationRequested();
            var verdict = await simulator.Run(seed);
            verdicts.Add(verdict);
            if (verdict.Failure is not null)
            {
                output.WriteLine(verdict.Report);
            }

            if (verdicts.Count % 100 == 0)
            {
                output.WriteLine($"{verdicts.Count} seeds are done.");
            }
        }

        return verdicts;
    }
}
