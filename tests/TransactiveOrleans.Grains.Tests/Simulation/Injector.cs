using System.Collections.Concurrent;

namespace TransactiveOrleans.Grains.Tests.Simulation;

/// <summary>Counts a run's messages, says which of them a fault strikes at, and keeps the story of the run.</summary>
internal sealed class Injector(SimulatedCluster cluster, Schedule schedule, string market) : IDisposable
{
    /// <summary>Longer than the engine waits before it tries again, so that what is late can arrive after its repetition.</summary>
    private const double MostSecondsLate = 30;

    private readonly Lock _lock = new();
    private readonly DateTimeOffset _began = cluster.Clock.GetUtcNow();
    private readonly List<Waiting> _waiting = [.. schedule.Faults.Select(fault => new Waiting(fault))];
    private readonly List<(long Due, TaskCompletionSource Release)> _held = [];
    private readonly CancellationTokenSource _over = new();
    private long _messages;
    private int _holds;

    public SecondNetworkGrain Second { get; } = new(cluster, market);

    public ConcurrentQueue<FaultKind> Fired { get; } = [];

    public ConcurrentQueue<string> Story { get; } = [];

    /// <summary>The calls that have had no answer yet.</summary>
    public ConcurrentDictionary<IOutgoingGrainCallContext, bool> UnderWay { get; } = [];

    /// <summary>When a fault last struck or ended.</summary>
    public DateTimeOffset LastFault { get; private set; } = cluster.Clock.GetUtcNow();

    /// <summary>Whether something is still being held up, or a silo is still coming or going.</summary>
    public bool IsBusy => _holds > 0 || cluster.IsChanging;

    public void Tell(string what) =>
        Story.Enqueue($"{(cluster.Clock.GetUtcNow() - _began).TotalSeconds,7:0.0} s, before round {cluster.Store.NextRound}: {what}");

    /// <summary>
    /// Counts a message. Returns the fault that it is to suffer, if any; a fault of the whole cluster is carried out here.
    /// </summary>
    public Fault At(Site site, string message)
    {
        lock (_lock)
        {
            _messages++;
            _held.RemoveAll(held => held.Due <= _messages && held.Release.TrySetResult());
            var armed = _waiting.FindAll(waiting => waiting.Fault.Site == site && waiting.Fault.Round <= cluster.Store.NextRound);
            armed.ForEach(waiting => waiting.Seen++);
            if (armed.Find(waiting => waiting.Seen >= waiting.Fault.Nth) is not { Fault: var fault } due)
            {
                return null;
            }

            _waiting.Remove(due);
            var strikesCluster = StrikeCluster(fault);
            if (strikesCluster != false)
            {
                Fired.Enqueue(fault.Kind);
                LastFault = cluster.Clock.GetUtcNow();
                Tell($"FAULT {fault.Kind} at {message}");
            }

            return strikesCluster is null ? fault : null;
        }
    }

    /// <summary>Completes once the fault's number of messages have gone by, or at the latest after half a minute.</summary>
    public Task Hold(Fault fault) => Hold(fault, then: () => Task.CompletedTask);

    /// <summary>Does something after such a wait, with nobody waiting for its result.</summary>
    public void Later(Fault fault, Func<Task> action) => Hold(fault, action).Ignore();

    /// <summary>What the caller of a lost message sees: nothing, until Orleans gives up on it.</summary>
    public async Task Lose(TimeSpan timeout)
    {
        await Task.WhenAny(cluster.Clock.Delay(timeout.TotalSeconds, _over.Token));
        throw new TimeoutException("The message was lost.");
    }

    /// <summary>No more faults strike.</summary>
    public void Stop()
    {
        lock (_lock)
        {
            _waiting.Clear();
        }
    }

    // The source is not disposed of, since calls that are still under way may yet ask for its token.
    public void Dispose() => _over.Cancel();

    private async Task Hold(Fault fault, Func<Task> then)
    {
        var release = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        lock (_lock)
        {
            _holds++;
            _held.Add((_messages + fault.Size, release));
        }

        await Task.WhenAny(release.Task, cluster.Clock.Delay(MostSecondsLate, _over.Token)).ConfigureAwait(false);
        Tell($"{fault.Kind} ends");
        then().Ignore();
        lock (_lock)
        {
            _holds--;
            LastFault = cluster.Clock.GetUtcNow();
        }
    }

    /// <summary>Whether it could be done; null for a fault that strikes the message itself.</summary>
    private bool? StrikeCluster(Fault fault)
    {
        switch (fault.Kind)
        {
            case FaultKind.SiloDies or FaultKind.SiloLeaves:
                return cluster.Remove(choice: fault.Size, politely: fault.Kind == FaultKind.SiloLeaves);
            case FaultKind.SiloJoins:
                return cluster.Add();
            case FaultKind.StoreGoesBack:
                return cluster.Store.GoBack(writes: 1 + (fault.Size % 12));
            case FaultKind.SecondNetworkGrain:
                Second.Wake();
                Later(fault with { Size = 10 * fault.Size }, Second.Retire);
                return true;
            default:
                return null;
        }
    }

    private sealed record Waiting(Fault Fault)
    {
        public int Seen { get; set; }
    }
}
