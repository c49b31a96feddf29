using TransactiveOrleans.Contracts;
using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Curves;
using TransactiveOrleans.Core.Grids;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Core.Plans;
using TransactiveOrleans.Grains.Agents;
using TransactiveOrleans.Storage;
using static TransactiveOrleans.Grains.Tests.Given;

namespace TransactiveOrleans.Grains.Tests;

/// <summary>A round that can't be cleared, and a plan that takes long.</summary>
public sealed class FaultTests(SharedSilo shared)
{
    private static readonly Scenario Planned = Market(Seller("plant", 10, 20), Load("town", 5)).Over(4).Ahead(2);

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public async Task An_exception_in_an_agent_stops_its_market_by_name_and_the_operator_can_go_on(int horizon)
    {
        var market = await shared.Create(Planned.Ahead(horizon));
        await market.Step(1);
        await market.PutAgent(new Generator("broken") { Max = 1, Cost = new BrokenCurve() }, null);
        await market.Start(TimeSpan.Zero);
        var stopped = await market.Until(state => state.Fault is not null);
        var again = await Assert.ThrowsAsync<MarketFaultException>(() => market.Step(1));

        Assert.Equal((false, 1, null), (stopped.Running, stopped.NextRound, stopped.Trouble));
        Assert.Equal(("InternalError", 1), (stopped.Fault.Name, stopped.Fault.Round));
        Assert.StartsWith("Generator 'broken' threw ArithmeticException", stopped.Fault.Message);
        Assert.Equal(stopped.Fault, again.Fault);
        Assert.Equal(LogAction.Failed, (await market.GetLog(null, 1))[0].Action);

        await market.RemoveAgent("broken");
        Assert.Equal(20, (await market.Step(1)).Price);
        Assert.Null((await market.GetState()).Fault);
    }

    [Fact]
    public async Task A_plan_that_does_not_converge_stores_nothing_and_its_fault_outlasts_a_restart()
    {
        var store = new MemoryMarketStore();
        await using (var first = await PrivateSilo.Start(store, new EngineOptions { MostPlanIterations = 2 }))
        {
            var failing = await first.Grains.Create(Planned);
            Assert.Equal("PlanNotConverged", (await Assert.ThrowsAsync<MarketFaultException>(() => failing.Step(1))).Fault.Name);
        }

        await using var second = await PrivateSilo.Start(store);
        var market = second.Grains.GetGrain<IMarketGrain>("market");
        var state = await market.GetState();

        Assert.Equal((0, "PlanNotConverged"), (state.NextRound, state.Fault.Name));
        Assert.Null(await market.GetPlan(PlanQuery.Everything));
        Assert.Equal((await shared.Run(Planned)).SetPoints(), (await market.Clear(4)).SetPoints());
    }

    [Fact]
    public async Task Loops_that_cannot_all_close_stop_the_market_and_name_the_lines_at_their_limits()
    {
        var wide = new Line("wide", "a", "b") { Reactance = 0.1 };
        var market = await shared.Create(Market(Load("town", 1) with { Bus = "a" }) with
        {
            Lines = [wide, wide with { Id = "narrow", Limit = 5 }, wide with { Id = "shifter", Limit = 5, Shift = 20 }],
        });
        var fault = (await Assert.ThrowsAsync<MarketFaultException>(() => market.Step(1))).Fault;

        Assert.Equal("LoopInfeasible", fault.Name);
        Assert.Matches("within the limits of lines .*'shifter'", fault.Message);
    }

    [Fact]
    public async Task A_long_plan_shows_its_progress_and_holds_up_no_read_no_pause_and_no_other_market()
    {
        var isSlow = true;
        await using var silo = await PrivateSilo.Start(new MemoryMarketStore(), configure: silo => silo.AddIncomingGrainCallFilter(async call =>
        {
            // Each iteration takes a second, and the plan would never end.
            var query = (call.Request.GetArgumentCount() > 0 ? call.Request.GetArgument(0) as PlanSweep : null)?.Query;
            await Task.Delay((isSlow, query) switch { (true, PredictQuery) => 500, (true, FinishQuery) => Timeout.Infinite, _ => 0 });
            await call.Invoke();
        }));
        var (market, other) = (await silo.Grains.Create(Planned), await silo.Grains.Create(Planned.Ahead(1), "other"));
        await market.Start(TimeSpan.Zero);

        var progress = (await market.Until(state => state.Planning is not null)).Planning;
        Assert.Equal(0, progress.Round);
        Assert.InRange(progress.Share, 0, 1);
        Assert.Equal(20, (await other.Step(1)).Price);
        Assert.Equal(2, (await market.FindAgents(new AgentQuery())).Total);
        var paused = await market.Pause();
        Assert.Equal((false, 0), (paused.Running, paused.NextRound));
        Assert.Null((await market.GetState()).Planning);

        isSlow = false;
        Assert.Equal((await shared.Run(Planned)).SetPoints(), (await market.Clear(4)).SetPoints());
    }

    /// <summary>Passes every check, and fails when its agent reads its meter.</summary>
    [GenerateSerializer, Immutable, Alias("tests.broken-curve")]
    internal sealed record BrokenCurve : Curve
    {
        public override double ValueAt(double power, PaperScale scale = default) => throw new ArithmeticException("Broken.");

        public override double SlopeAt(double power, PaperScale scale = default) => 0;

        internal override string Fault(CurveRole role) => null;
    }
}
