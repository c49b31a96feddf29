using Microsoft.Extensions.Hosting;

namespace TransactiveOrleans.Grains.Silos;

/// <summary>Follows which silos are in the cluster.</summary>
internal sealed class SiloWatch(IClusterMembershipService membership) : BackgroundService
{
    private volatile TaskCompletionSource _death = new(TaskCreationOptions.RunContinuationsAsynchronously);

    /// <summary>The silos that take agents, in the same order on every silo.</summary>
    public SiloAddress[] Active => [.. Alive(membership.CurrentSnapshot, SiloStatus.Active).Order()];

    /// <summary>Changes whenever <see cref="Active"/> may have.</summary>
    public MembershipVersion Version => membership.CurrentSnapshot.Version;

    /// <summary>Completes when the next silo is declared dead. Work that may be waiting on it is given up then.</summary>
    public Task NextDeath => _death.Task;

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        HashSet<SiloAddress> before = [];
        await foreach (var snapshot in membership.MembershipUpdates.WithCancellation(stoppingToken))
        {
            HashSet<SiloAddress> now = [.. Alive(snapshot, SiloStatus.Stopping)];
            if (!before.IsSubsetOf(now))
            {
                Interlocked.Exchange(ref _death, new(TaskCreationOptions.RunContinuationsAsynchronously)).SetResult();
            }

            before = now;
        }
    }

    private static IEnumerable<SiloAddress> Alive(ClusterMembershipSnapshot snapshot, SiloStatus upTo) =>
        snapshot.Members.Values
            .Where(member => member.Status >= SiloStatus.Active && member.Status <= upTo)
            .Select(member => member.SiloAddress);
}
