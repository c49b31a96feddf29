using System.Diagnostics;
using System.Diagnostics.Metrics;
using Microsoft.Extensions.DependencyInjection;
using Orleans.Dashboard;
using TransactiveOrleans.Contracts;
using TransactiveOrleans.Grains;
using TransactiveOrleans.Storage;
using TransactiveOrleans.Web.Monitoring;

namespace TransactiveOrleans.Web.Tests.Monitoring;

public sealed class DashboardSwitchTests : IIncomingGrainCallFilter
{
    private volatile bool _calledThroughProfiler;
    private Counter<int> _counter;

    [Fact]
    public async Task While_nobody_looks_calls_are_neither_profiled_nor_counted()
    {
        await CallUntil(silo => silo.AddDashboard(), watched: true);
        await CallUntil(OrleansDashboard.AddTo, watched: false);
    }

    // This filter comes after the dashboard's, which is on the stack if it is in the path at all.
    Task IIncomingGrainCallFilter.Invoke(IIncomingGrainCallContext context)
    {
        _counter ??= context.TargetContext.ActivationServices.GetRequiredService<OrleansInstruments>().Meter
            .CreateCounter<int>("listened-to");
        _calledThroughProfiler = new StackTrace().ToString().Contains("GrainProfilerFilter");
        return context.Invoke();
    }

    private async Task CallUntil(Action<ISiloBuilder> addDashboard, bool watched)
    {
        _counter = null;
        await using var silo = await PrivateSilo.Start(new MemoryMarketStore(), configure: silo =>
        {
            addDashboard(silo);
            silo.AddIncomingGrainCallFilter(this);
        });
        await Eventually(async () =>
        {
            await silo.Grains.GetGrain<IClusterGrain>(0).ListMarkets();
            return _calledThroughProfiler == watched && _counter.Enabled == watched;
        });
    }
}
