using TransactiveOrleans.Contracts;
using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Core.Results;
using TransactiveOrleans.Formats.Results;
using TransactiveOrleans.Grains;
using TransactiveOrleans.Storage;

namespace TransactiveOrleans.Host.Running;

/// <summary>A market on a silo of this process's own, which begins to start as soon as this is made.</summary>
internal sealed class InProcessMarket : IRunningMarket
{
    // Each round is written out as it clears, so a run of any length needs little history.
    private const int RoundsKept = 64;

    private readonly Task<IMarketGrain> _market = Task.Run(async () =>
    {
        var silo = await PrivateSilo.Start(new MemoryMarketStore(), new EngineOptions { KeepRounds = RoundsKept });
        return silo.Grains.GetGrain<IMarketGrain>("run");
    });

    public Task Create(Scenario scenario, CancellationToken cancellation) => Call(market => market.Create(scenario), cancellation);

    public Task<RoundSummary> Step(bool keepPlan, CancellationToken cancellation) => Call(market => market.Step(1), cancellation);

    public Task<RoundResult> GetRound(int round, CancellationToken cancellation) =>
        Call(market => market.GetRound(round), cancellation);

    public async Task WritePlan(Stream output, CancellationToken cancellation) =>
        await PlanJson.WriteAsync((await Call(market => market.GetPlan(PlanQuery.Everything), cancellation))!, output, cancellation);

    public async Task<AgentPlan?> GetPlan(Agent agent, CancellationToken cancellation) =>
        (await Call(market => market.GetPlan(PlanQuery.RoundsOnly with { Agents = [agent.Id] }), cancellation))?.Agents.FirstOrDefault();

    public async Task<PlanProgress?> GetPlanning(CancellationToken cancellation) =>
        (await Call(market => market.GetState(), cancellation)).Planning;

    public Task<Link[]> GetTree(CancellationToken cancellation) => Call(market => market.GetTree(), cancellation);

    public Task<Settlement> GetSettlement(CancellationToken cancellation) =>
        Call(market => market.GetSettlement(null, null), cancellation);

    public Task<SavingsReport> GetSavings(CancellationToken cancellation) =>
        Call(market => SavingsReport.CatchUp(market.GetSavings, cancellation), cancellation);

    // The silo holds nothing outside the process, which is about to end. Stopping it would put each grain to sleep first.
    public ValueTask DisposeAsync() => ValueTask.CompletedTask;

    private async Task<T> Call<T>(Func<IMarketGrain, Task<T>> call, CancellationToken cancellation) =>
        await call(await _market.WaitAsync(cancellation)).WaitAsync(cancellation);
}
