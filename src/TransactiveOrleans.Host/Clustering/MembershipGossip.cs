using TransactiveOrleans.Storage.Postgres;

namespace TransactiveOrleans.Host.Clustering;

/// <summary>
/// Silos also tell each other of changes to the membership.
/// This passes those on, so that they too outlast a database that goes back.
/// </summary>
internal sealed class MembershipGossip(IClusterMembershipService cluster, SteadyMembership table) : BackgroundService
{
    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        await foreach (var snapshot in cluster.MembershipUpdates.WithCancellation(stoppingToken))
        {
            var now = DateTime.UtcNow;
            var entries = snapshot.Members.Values.Select(member => new MembershipEntry
            {
                SiloAddress = member.SiloAddress,
                Status = member.Status,
                SiloName = member.Name,
                StartTime = now,
                IAmAliveTime = now,
            });
            table.NoteHeard((int)Math.Max(0, snapshot.Version.Value), entries);
        }
    }
}
