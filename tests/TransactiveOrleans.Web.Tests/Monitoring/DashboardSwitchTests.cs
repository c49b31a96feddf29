using System.Diagnostics;
using Orleans.Dashboard;
using TransactiveOrleans.Contracts;
using TransactiveOrleans.Grains;
using TransactiveOrleans.Storage;
using TransactiveOrleans.Web.Monitoring;

namespace TransactiveOrleans.Web.Tests.Monitoring;

public sealed class DashboardSwitchTests : IIncomingGrainCallFilter
{
    private volatile bool _calledThroughProfiler;

    [Fact]
    public async Task While_nobody_looks_calls_do_not_pass_through_the_dashboard_s_filter()
    {
        await CallUntil(silo => silo.AddDashboard(), throughProfiler: true);
        await CallUntil(OrleansDashboard.AddTo, throughProfiler: false);
    }

    // This filter comes after the dashboard's, which is on the stack if it is in the path at all.
    Task IIncomingGrainCallFilter.Invoke(IIncomingGrainCallContext context)
    {
        _calledThroughProfiler = new StackTrace().ToString().Contains("GrainProfilerFilter");
        return context.Invoke();
    }

    private async Task CallUntil(Action<ISiloBuilder> addDashboard, bool throughProfiler)
    {
        await using var silo = await PrivateSilo.Start(new MemoryMarketStore(), configure: silo =>
        {
            addDashboard(silo);
            silo.AddIncomingGrainCallFilter(this);
        });
        await Eventually(async () =>
        {
            await silo.Grains.GetGrain<IClusterGrain>(0).ListMarkets();
            return _calledThroughProfiler == throughProfiler;
        });
    }
}
