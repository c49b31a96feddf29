using Microsoft.Extensions.Time.Testing;

namespace TransactiveOrleans.Grains.Tests.Simulation;

/// <summary>
/// A clock that leaps ahead whenever the process has nothing to do, so that time-outs cost no time and load causes none.
/// </summary>
/// <remarks>It is not disposable, because the first silo to stop would dispose of it.</remarks>
internal sealed class SimulatedClock : FakeTimeProvider
{
    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(1);
    private static readonly TimeSpan Leap = TimeSpan.FromMilliseconds(200);

    private readonly Thread _thread;
    private volatile bool _stopped;

    public SimulatedClock()
    {
        _thread = new Thread(Run) { IsBackground = true };
        _thread.Start();
    }

    public Task Delay(double seconds, CancellationToken cancellation = default) =>
        Task.Delay(TimeSpan.FromSeconds(seconds), this, cancellation);

    /// <summary>Timers fire on the thread pool, as real ones do, and so never hold up the clock.</summary>
    public override ITimer CreateTimer(TimerCallback callback, object state, TimeSpan dueTime, TimeSpan period) =>
        base.CreateTimer(_ => ThreadPool.UnsafeQueueUserWorkItem(_ => callback(state), null), null, dueTime, period);

    public void Stop()
    {
        _stopped = true;
        _thread.Join();
    }

    private static int BusyThreads()
    {
        ThreadPool.GetMaxThreads(out var most, out _);
        ThreadPool.GetAvailableThreads(out var available, out _);
        return most - available;
    }

    private void Run()
    {
        // The test runner may keep threads of the pool blocked for good.
        var fewestBusy = int.MaxValue;
        while (!_stopped)
        {
            Thread.Sleep(Tick);
            var busy = BusyThreads();
            fewestBusy = Math.Min(fewestBusy, busy);
            Advance(busy == fewestBusy && ThreadPool.PendingWorkItemCount == 0 ? Leap : Tick);
        }
    }
}
