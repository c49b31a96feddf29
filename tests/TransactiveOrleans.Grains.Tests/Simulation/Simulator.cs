using Orleans.Serialization;
using TransactiveOrleans.Contracts;
using TransactiveOrleans.Grains.Records;
using TransactiveOrleans.Storage;

namespace TransactiveOrleans.Grains.Tests.Simulation;

/// <param name="Failure">Null if every promise held.</param>
/// <param name="Report">The seed, its schedule and what happened.</param>
internal sealed record Verdict(int Seed, FaultKind[] Fired, Exception Failure, string Report);

/// <summary>Runs seeds, one at a time: a market on a cluster with faults, and then its audit.</summary>
internal sealed class Simulator(Sabotage sabotage = Sabotage.None) : IAsyncDisposable
{
    /// <summary>Dead silos pile up in a cluster's membership.</summary>
    private const int SeedsPerCluster = 50;

    /// <summary>In real time, for a hang that the simulated clock does not see.</summary>
    private static readonly TimeSpan LongestRun = TimeSpan.FromMinutes(5);

    private readonly SimulatedClock _clock = new();
    private readonly MemoryMarketStore _calmStore = new();
    private PrivateSilo _calm;
    private SimulatedCluster _cluster;
    private int _runs;

    public async Task<Verdict> Run(int seed)
    {
        _calm ??= await PrivateSilo.Start(_calmStore);
        _cluster ??= new SimulatedCluster(_clock, sabotage);
        await _cluster.Reset().WaitAsync(LongestRun);

        var schedule = new Schedule(seed);
        var name = $"run-{++_runs}";
        await _cluster.Silo(0).Get<IGrainFactory>().Create(schedule.Scenario, name);
        var faults = _cluster.Faults = new Injector(_cluster, schedule, name);
        var failure = await Record.ExceptionAsync(() => RunAndAudit(schedule, faults, name).WaitAsync(LongestRun));
        var stored = await new Archive(_cluster.Store.Present, _cluster.Silo(0).Get<Serializer>()).Get(name);
        faults.Tell($"the stored market is {(stored.State.Running ? "running" : "paused")}");
        var report = Report(schedule, faults, failure);
        _cluster.Faults = null;
        faults.Dispose();

        if (failure is not null || _runs % SeedsPerCluster == 0)
        {
            await _cluster.DisposeAsync();
            _cluster = null;
        }
        else
        {
            await _cluster.Silo(0).Get<IGrainFactory>().GetGrain<IMarketGrain>(name).Delete();
        }

        return new Verdict(seed, [.. faults.Fired], failure, report);
    }

    public async ValueTask DisposeAsync()
    {
        await (_cluster?.DisposeAsync() ?? default);
        await (_calm?.DisposeAsync() ?? default);
        _clock.Stop();
    }

    private async Task RunAndAudit(Schedule schedule, Injector faults, string name)
    {
        var user = new SimulatedOperator(_cluster, faults, schedule, name);
        await user.Work();
        await user.SeeItMove();
        await new Audit(_cluster.Store, _cluster.Silo(0).Get<Serializer>(), schedule, user).Run(name, _calm.Grains, _calmStore);
    }

    private static string Report(Schedule schedule, Injector faults, Exception failure)
    {
        string[] lines =
        [
            $"Seed {schedule.Seed}: {(failure is BrokenPromiseException ? failure.Message : failure?.ToString() ?? "every promise held")}",
            $"Market: {schedule}",
            "Faults:",
            .. schedule.Faults.Select(fault => $"  {fault}"),
            "What happened:",
            .. faults.Story,
            .. faults.UnderWay.Keys
                .Select(call => $"Unanswered: {call.MethodName} from {call.SourceId} to {call.TargetId}")
                .Distinct()
                .Order(),
        ];
        return string.Join(Environment.NewLine, lines);
    }
}
