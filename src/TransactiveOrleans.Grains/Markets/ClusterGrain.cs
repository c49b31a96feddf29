using Orleans.Concurrency;
using TransactiveOrleans.Contracts;
using TransactiveOrleans.Grains.Records;
using TransactiveOrleans.Grains.Recovery;
using TransactiveOrleans.Grains.Silos;

namespace TransactiveOrleans.Grains.Markets;

[StatelessWorker(1), Reentrant, GrainType("cluster")]
internal sealed class ClusterGrain(
    Archive archive, IClusterMembershipService membership, SiloServices silos, Stalls stalls, TimeProvider time)
    : Grain, IClusterGrain
{
    private const int MostDeadShown = 5;
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(3);

    public async Task<MarketState[]> ListMarkets() =>
        [.. (await archive.Use(store => store.List())).Select(head => stalls.StateOf(archive.Decode<MarketRecord>(head.Data)))];

    public async Task<ClusterView> GetCluster()
    {
        var members = membership.CurrentSnapshot.Members.Values.OrderByDescending(member => member.SiloAddress.Generation).ToList();

        // A silo that was started again at the same address stands for its dead forerunners.
        var dead = members.DistinctBy(member => member.SiloAddress.Endpoint)
            .Where(member => member.Status == SiloStatus.Dead)
            .Take(MostDeadShown);
        var reports =
            await Task.WhenAll(members.Where(member => member.Status != SiloStatus.Dead).Reverse().Concat(dead).Select(Report));
        return new ClusterView(
            [.. reports.SelectMany(report => report.Silos)],
            reports.Sum(report => report.TreeLinks),
            reports.Sum(report => report.CrossingLinks));
    }

    public async Task<string?> CheckStorage()
    {
        try
        {
            await archive.Find("");
            return null;
        }
        catch (MarketUnavailableException error)
        {
            return error.Message;
        }
    }

    private static ClusterView Silent(ClusterMember member, string status) =>
        new([new SiloView { Address = member.SiloAddress.Endpoint.ToString(), Status = status }], 0, 0);

    private async Task<ClusterView> Report(ClusterMember member)
    {
        if (member.Status != SiloStatus.Active)
        {
            return Silent(
                member, member.Status == SiloStatus.Dead ? "dead" : member.Status < SiloStatus.Active ? "joining" : "stopping");
        }

        try
        {
            return await silos.On(member.SiloAddress).Report().WaitAsync(Patience, time);
        }
        catch (Exception error) when (error is TimeoutException or OrleansException)
        {
            return Silent(member, "unreachable");
        }
    }
}
