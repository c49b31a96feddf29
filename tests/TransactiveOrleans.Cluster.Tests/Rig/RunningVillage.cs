using TransactiveOrleans.Contracts;
using TransactiveOrleans.Core.Markets;

namespace TransactiveOrleans.Cluster.Tests.Rig;

/// <summary>
/// A <see cref="Village"/> that runs on a cluster, so fast that whatever happens to a silo is likely to
/// happen in the middle of a round.
/// </summary>
internal sealed record RunningVillage(LocalCluster Cluster, Scenario Scenario)
{
    public const string Name = "village";

    public static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(20);

    public IMarketGrain Market => Cluster.Market(Name);

    public static async Task<RunningVillage> Start(LocalCluster cluster, int seed)
    {
        var village = new RunningVillage(cluster, Village.Create(seed));
        await village.Market.Create(village.Scenario);
        await village.Market.Start(Interval);
        await village.SpreadsOverAllSilos();
        return village;
    }

    public Task<TimeSpan> GoesOn() => Cluster.RoundsGoOn(Name);

    public async Task SpreadsOverAllSilos()
    {
        await Cluster.ViewWhen(
            view => view.Silos.Length == Cluster.Silos.Length && view.Silos.All(silo => silo.Agents > 0), "every silo has agents");
        await GoesOn();
    }

    public Task AssertUnbroken() => UnbrokenRun.AssertEquals(Market, Scenario);
}
