using System.Net;

namespace TransactiveOrleans.Host.Clustering;

/// <summary>Tells the operator, a line each, which other silos come and go.</summary>
internal sealed partial class MembershipLog(
    IClusterMembershipService cluster, ILocalSiloDetails self, ILogger<MembershipLog> logger) : BackgroundService
{
    [LoggerMessage(LogLevel.Warning, "The database had gone back in time. This silo has written back what it knew of the cluster's members.")]
    public static partial void LogRestored(ILogger logger);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        HashSet<SiloAddress> before = [];
        await foreach (var snapshot in cluster.MembershipUpdates.WithCancellation(stoppingToken))
        {
            HashSet<SiloAddress> now =
            [
                .. snapshot.Members.Values.Where(member => member.Status == SiloStatus.Active).Select(member => member.SiloAddress),
            ];
            foreach (var silo in now.Except(before).Where(silo => !silo.Equals(self.SiloAddress)))
            {
                LogPresent(logger, silo.Endpoint, now.Count);
            }

            foreach (var silo in before.Except(now).Where(silo => !silo.Equals(self.SiloAddress)))
            {
                LogGone(logger, silo.Endpoint, now.Count);
            }

            before = now;
        }
    }

    [LoggerMessage(LogLevel.Information, "Silo {Address} is in the cluster. Active silos: {Count}.")]
    private static partial void LogPresent(ILogger logger, IPEndPoint address, int count);

    [LoggerMessage(LogLevel.Information, "Silo {Address} has left the cluster. Active silos: {Count}.")]
    private static partial void LogGone(ILogger logger, IPEndPoint address, int count);
}
