using Orleans.Concurrency;
using TransactiveOrleans.Contracts;
using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Clearing;
using TransactiveOrleans.Core.Grids;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Core.Results;
using TransactiveOrleans.Grains.Networks;
using TransactiveOrleans.Grains.Records;
using TransactiveOrleans.Grains.Recovery;
using TransactiveOrleans.Grains.Savings;

namespace TransactiveOrleans.Grains.Markets;

/// <summary>
/// The operator's door to a market, on whichever silo is asked.
/// It hands changes to the network grain and reads from storage itself.
/// </summary>
[StatelessWorker(1), Reentrant, GrainType("market")]
internal sealed class MarketGrain(Archive archive, SeenMarkets seenMarkets, Stalls stalls, TimeProvider time) : Grain, IMarketGrain
{
    private static readonly TimeSpan LongestInterval = TimeSpan.FromDays(1);
    private static readonly TimeSpan LookAtStoreAfter = TimeSpan.FromSeconds(4);

    private readonly Retries _retries = new(time);
    private MarketReader? _reader;
    private (long, DataLoss?) _readerIsOf;

    private string Name => this.GetPrimaryKeyString();

    private INetworkGrain Network => field ??= GrainFactory.GetGrain<INetworkGrain>(Name);

    public Task<MarketState> Create(Scenario scenario)
    {
        var name = Name;
        return Task.Run(() => MarketCreation.Create(archive, name, scenario, time.GetUtcNow()));
    }

    public async Task<MarketState> Copy(string name, bool fromNow)
    {
        var (source, scenario) = (Name, await (fromNow ? GetScenario() : Replay()));
        await Task.Run(() => MarketCreation.Create(archive, name, scenario, time.GetUtcNow(), (source, fromNow)));

        // What the operator did before round 0 is done now, so that it does not undo what is changed in the copy.
        var copy = GrainFactory.GetGrain<INetworkGrain>(name);
        await _retries.Run(copy.RepeatChanges);
        return (await _retries.Run(copy.GetRecord)).State;
    }

    public Task Delete()
    {
        _reader = null;
        return _retries.Removing(Network.Delete);
    }

    public Task<MarketState> GetState() => UnlessStalled(_retries.Send(async () => (await Network.GetRecord()).State));

    public Task<MarketState> WaitForChange(MarketMark seen) => UnlessStalled(_retries.Send(() => Network.WaitForChange(seen)));

    public async Task<RoundSummary> Step(int rounds)
    {
        if (rounds is < 1 or > Limits.RoundsPerStep)
        {
            throw new InvalidInputException(
                new Problem("Step", $"rounds is {rounds}; give between 1 and {Limits.RoundsPerStep:N0}", "rounds"));
        }

        return (await Follow(new StepOrder(Guid.NewGuid(), rounds)))!;
    }

    public async Task<RoundSummary?> StepUntil(int round)
    {
        var state = await GetState();
        if (round < 0 || round - state.NextRound > Limits.RoundsPerStep)
        {
            var fault = $"until is {round}; give a round from 0 to {Limits.RoundsPerStep:N0} past the next, which is {state.NextRound}";
            throw new InvalidInputException(new Problem("Step", fault, "until"));
        }

        return round <= state.NextRound
            ? state.LastRound
            : await Follow(new StepOrder(Guid.NewGuid(), round - state.NextRound) { Until = round });
    }

    public Task UpdateSettings(FieldChange[] changes) => Change(new SettingsEvent(0, changes));

    public async Task<RoundTrace> TraceRound()
    {
        var orderId = Guid.NewGuid();
        while (true)
        {
            if (await _retries.Run(() => Network.Trace(orderId)) is { } trace)
            {
                return trace;
            }
        }
    }

    public Task<MarketState> Start(TimeSpan? interval) => interval < TimeSpan.Zero || interval > LongestInterval
        ? throw new InvalidInputException(
            new Problem("Start", $"the interval is {interval.Value.TotalMilliseconds} ms; give between 0 and a day", "intervalMs"))
        : _retries.SendOnce(ticket => Network.SetClock(ticket, running: true, interval));

    public Task<MarketState> Pause() => _retries.SendOnce(ticket => Network.SetClock(ticket, running: false, interval: null));

    public Task<bool> PutAgent(Agent agent, string[]? links) => _retries.SendOnce(ticket => Network.PutAgent(ticket, agent, links));

    public Task UpdateAgent(string id, FieldChange[] changes) => Change(new UpdateEvent(0, id, changes));

    public Task RemoveAgent(string id) => Change(new RemoveEvent(0, id));

    public Task Link(string a, string b) => Change(new LinkEvent(0, new Link(a, b)));

    public Task Unlink(string a, string b) => Change(new UnlinkEvent(0, new Link(a, b)));

    public Task<bool> PutLine(Line line) => _retries.SendOnce(ticket => Network.PutLine(ticket, line));

    public Task UpdateLine(string id, FieldChange[] changes) => Change(new UpdateLineEvent(0, id, changes));

    public Task RemoveLine(string id) => Change(new RemoveLineEvent(0, id));

    public Task PutProfiles(Profiles profiles) => Change(new ProfilesEvent(0, profiles));

    public Task<Profiles> GetProfiles() => Read((reader, _) => reader.Profiles());

    public Task<AgentView> GetAgent(string id) => Read((reader, market) => reader.Agent(market, id));

    public Task<AgentPage> FindAgents(AgentQuery query) => Read((reader, market) => reader.Find(market, query));

    public Task<Scenario> GetScenario() => ReadWhole((reader, market) => reader.Scenario(market), Network.GetScenario);

    public async Task<Scenario> GetReplay()
    {
        var round = (await GetState()).NextRound;
        var replay = await Replay();
        return await Task.Run(() => replay with { Events = [.. Continuation.StillFitting(replay, round)] });
    }

    public Task<RoundSummary[]> GetRounds(RoundRange range) => Read((reader, market) => reader.History.Rounds(market, range));

    public Task<RoundResult> GetRound(int round) => Read((reader, market) => reader.History.Round(market, round));

    public Task<RoundCurves?> GetCurves(int round) =>
        Read((reader, market) => new CurveReader(archive, reader.History).Read(market, round));

    public Task<SetPoint[][]> GetSetPoints(string[] ids, RoundRange range) =>
        Read((reader, market) => reader.History.SetPoints(market, ids, range));

    public Task<Plan?> GetPlan(PlanQuery query) => Read((reader, market) => reader.Plans.Plan(market, query));

    public Task<GridView?> GetGrid() => Read((reader, market) => reader.Grid(market));

    public Task<GridRound> GetGridRound(int round) => Read((reader, market) => reader.Plans.GridRound(WithLines(market), round));

    public Task<BusResult[]> GetBusHistory(string id, RoundRange range) =>
        Read((reader, market) => reader.History.Grids.Bus(WithLines(market), id, range));

    public Task<LineResult[]> GetLineHistory(string id, RoundRange range) =>
        Read((reader, market) => reader.History.Grids.Line(WithLines(market), id, range));

    public Task<Settlement> GetSettlement(int? from, int? until) =>
        Read((reader, market) => reader.History.Settlement(market, from, until));

    public Task<SavingsReport> GetSavings() => _retries.Run(GrainFactory.GetGrain<ISavingsGrain>(Name).Report);

    public Task<TotalSaving> GetTotalSaving(int until) => _retries.Run(() => GrainFactory.GetGrain<ISavingsGrain>(Name).Total(until));

    public Task<NetworkView> GetNetwork(int mostAgents) =>
        Read(async (reader, market) => NetworkPicture.Of(await reader.Members(market), mostAgents));

    public Task<Link[]> GetTree() => Read((reader, market) => reader.Tree(market));

    public Task<LogEntry[]> GetLog(long? before, int limit) => Read((reader, market) => reader.Log(market, before, limit));

    private static MarketRecord WithLines(MarketRecord market) =>
        market.State.HasLines ? market : throw new NotFoundException($"Market '{market.State.Name}' has no buses or lines.");

    /// <summary>
    /// Waits for the network grain's answer. If none comes and the market has stalled, the stored state says so instead.
    /// </summary>
    private async Task<MarketState> UnlessStalled(Task<MarketState> answer)
    {
        const ConfigureAwaitOptions Quietly = ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext;
        answer.Ignore();
        while (true)
        {
            await ((Task)answer).WaitAsync(LookAtStoreAfter, time).ConfigureAwait(Quietly);
            if (answer.IsCompleted)
            {
                return await answer;
            }

            if (stalls.StateOf(await archive.Get(Name)) is { StalledSince: not null } stalled)
            {
                return stalled;
            }
        }
    }

    private Task<bool> Change(MarketEvent change) => _retries.SendOnce(ticket => Network.Change(ticket, change));

    private async Task<RoundSummary?> Follow(StepOrder order)
    {
        while (true)
        {
            (order, var last) = await _retries.Send(() => Network.Step(order));
            if (order.IsDone((last?.Round ?? -1) + 1))
            {
                return last;
            }
        }
    }

    private Task<Scenario> Replay() => ReadWhole((reader, market) => reader.Replay(market), Network.GetReplay);

    /// <param name="inTurn">The same read between two of the network grain's turns, for a market that changes meanwhile.</param>
    private Task<Scenario> ReadWhole(Func<MarketReader, MarketRecord, Task<Scenario>> read, Func<Task<Scenario>> inTurn) => Read(async (reader, market) =>
    {
        try
        {
            return await read(reader, market);
        }
        catch (StaleException)
        {
            return await inTurn();
        }
    });

    /// <summary>Reads as of the last commit, off this grain's thread so that a large read holds up no other call.</summary>
    private Task<T> Read<T>(Func<MarketReader, MarketRecord, Task<T>> read) => _retries.Run(async () =>
    {
        var market = await _retries.UntilAnswered(Network.GetRecord);
        seenMarkets.Note(market);
        var reader = _reader = _reader is not null && _readerIsOf == market.Timeline
            ? _reader
            : new MarketReader(archive, market.State.Instance);
        _readerIsOf = market.Timeline;
        return await Task.Run(() => read(reader, market));
    });
}
