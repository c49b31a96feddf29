using TransactiveOrleans.Contracts;
using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Grids;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Core.Results;

namespace TransactiveOrleans.Web.Markets;

/// <summary>The calls of <see cref="IMarketGrain"/>, which documents them, for one market that may or may not exist.</summary>
/// <remarks>
/// They throw only <see cref="NotFoundException"/>, <see cref="InvalidInputException"/>, <see cref="MarketFaultException"/> and
/// <see cref="MarketUnavailableException"/>, each with a message for people.
/// </remarks>
internal sealed class MarketHandle(string name, IGrainFactory grains, GrainCalls calls)
{
    public string Name => name;

    // No market can have a faulty name, and asking would wake a grain for it.
    private IMarketGrain Grain => MarketName.Fault(name) is null
        ? grains.GetGrain<IMarketGrain>(name)
        : throw new NotFoundException("There is no market of that name.");

    public Task<MarketState> GetState() => calls.Read(() => Grain.GetState(), GrainCalls.Brief);

    public Task<MarketState> WaitForChange(MarketMark seen) => calls.Read(() => Grain.WaitForChange(seen), GrainCalls.Brief);

    public Task<AgentView> GetAgent(string id) => calls.Read(() => Grain.GetAgent(id), GrainCalls.Brief);

    public Task<LogEntry[]> GetLog(long? before, int limit) => calls.Read(() => Grain.GetLog(before, limit), GrainCalls.Brief);

    public Task<RoundSummary[]> GetRounds(RoundRange range) => calls.Read(() => Grain.GetRounds(range), GrainCalls.Brief);

    public Task<Profiles> GetProfiles() => calls.Read(() => Grain.GetProfiles(), GrainCalls.Lengthy);

    public Task<AgentPage> FindAgents(AgentQuery query) => calls.Read(() => Grain.FindAgents(query), GrainCalls.Lengthy);

    public Task<Scenario> GetScenario() => calls.Read(() => Grain.GetScenario(), GrainCalls.Lengthy);

    public Task<Scenario> GetReplay() => calls.Read(() => Grain.GetReplay(), GrainCalls.Lengthy);

    public Task<RoundResult> GetRound(int round) => calls.Read(() => Grain.GetRound(round), GrainCalls.Lengthy);

    public Task<RoundCurves?> GetCurves(int round) => calls.Read(() => Grain.GetCurves(round), GrainCalls.Lengthy);

    public Task<RoundTrace> TraceRound() => calls.Change(() => Grain.TraceRound());

    public Task<SetPoint[][]> GetSetPoints(string[] ids, RoundRange range) =>
        calls.Read(() => Grain.GetSetPoints(ids, range), GrainCalls.Lengthy);

    public Task<Settlement> GetSettlement(int? from, int? until) =>
        calls.Read(() => Grain.GetSettlement(from, until), GrainCalls.Lengthy);

    public Task<SavingsReport> GetSavings() => calls.Read(() => Grain.GetSavings(), GrainCalls.Lengthy);

    public Task<TotalSaving> GetTotalSaving(int until) => calls.Read(() => Grain.GetTotalSaving(until), GrainCalls.Lengthy);

    public Task<NetworkView> GetNetwork(int mostAgents) => calls.Read(() => Grain.GetNetwork(mostAgents), GrainCalls.Lengthy);

    public Task<Link[]> GetTree() => calls.Read(() => Grain.GetTree(), GrainCalls.Lengthy);

    public Task<Plan?> GetPlan(PlanQuery query) => calls.Read(() => Grain.GetPlan(query), GrainCalls.Lengthy);

    public Task<GridView?> GetGrid() => calls.Read(() => Grain.GetGrid(), GrainCalls.Lengthy);

    public Task<GridRound> GetGridRound(int round) => calls.Read(() => Grain.GetGridRound(round), GrainCalls.Lengthy);

    public Task<BusResult[]> GetBusHistory(string id, RoundRange range) =>
        calls.Read(() => Grain.GetBusHistory(id, range), GrainCalls.Lengthy);

    public Task<LineResult[]> GetLineHistory(string id, RoundRange range) =>
        calls.Read(() => Grain.GetLineHistory(id, range), GrainCalls.Lengthy);

    public Task<bool> PutLine(Line line) => calls.Change(() => Grain.PutLine(line));

    public Task UpdateLine(string id, FieldChange[] changes) => calls.Change(() => Grain.UpdateLine(id, changes));

    public Task RemoveLine(string id) => calls.Change(() => Grain.RemoveLine(id));

    public Task Delete() => calls.Change(() => Grain.Delete());

    /// <summary>Steps in calls of about a second or one plan, so that a caller who leaves can stop the rest.</summary>
    public async Task<RoundSummary> Step(int rounds, CancellationToken cancellation = default)
    {
        var pace = new StepPace();
        var left = rounds;
        while (true)
        {
            // A count out of range goes to the grain as it is, to be refused.
            var count = rounds > Limits.RoundsPerStep ? rounds : Math.Min(left, pace.Rounds);
            try
            {
                var last = await pace.Time(count, () => calls.Change(() => Grain.Step(count)), round => round);
                left -= count;
                if (left == 0)
                {
                    return last;
                }
            }
            catch (MarketUnavailableException error) when (left < rounds)
            {
                throw new MarketUnavailableException(
                    $"The step broke off after at least {rounds - left} of its {rounds} rounds. {error.Message}");
            }

            if (cancellation.IsCancellationRequested)
            {
                throw new MarketUnavailableException($"The step was stopped after {rounds - left} of its {rounds} rounds.");
            }
        }
    }

    /// <summary>As <see cref="Step"/>, but to a round, however far off that is. Returns the last round cleared, if any.</summary>
    public async Task<RoundSummary?> StepUntil(int round, CancellationToken cancellation = default)
    {
        var pace = new StepPace();
        var last = (await GetState()).LastRound;
        while ((last?.Round + 1 ?? 0) is var next && next < round)
        {
            if (cancellation.IsCancellationRequested)
            {
                throw new MarketUnavailableException($"The step was stopped before round {next}.");
            }

            var count = Math.Min(round - next, pace.Rounds);
            last = await pace.Time(count, () => calls.Change(() => Grain.StepUntil(next + count)), cleared => cleared!);
        }

        return last;
    }

    /// <exception cref="MarketExistsException">The name is taken.</exception>
    public Task<MarketState> Copy(string to, bool fromNow)
    {
        MarketDirectory.CheckName(to);
        return calls.Change(() => Grain.Copy(to, fromNow));
    }

    public Task UpdateSettings(FieldChange[] changes) => calls.Change(() => Grain.UpdateSettings(changes));

    public Task<MarketState> Start(TimeSpan? interval) => calls.Change(() => Grain.Start(interval));

    public Task<MarketState> Pause() => calls.Change(() => Grain.Pause());

    public Task<bool> PutAgent(Agent agent, string[]? links) => calls.Change(() => Grain.PutAgent(agent, links));

    public Task UpdateAgent(string id, FieldChange[] changes) => calls.Change(() => Grain.UpdateAgent(id, changes));

    public Task RemoveAgent(string id) => calls.Change(() => Grain.RemoveAgent(id));

    public Task Link(string a, string b) => calls.Change(() => Grain.Link(a, b));

    public Task Unlink(string a, string b) => calls.Change(() => Grain.Unlink(a, b));

    public Task PutProfiles(Profiles profiles) => calls.Change(() => Grain.PutProfiles(profiles));
}
