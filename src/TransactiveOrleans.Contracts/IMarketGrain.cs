using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Grids;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Core.Results;

namespace TransactiveOrleans.Contracts;

/// <summary>An operator's handle on one market. The key is the market's name; see <see cref="MarketName"/>.</summary>
/// <remarks>
/// A change is stored before its call returns, and takes effect from the next round. Reads never wait for a round.
/// Calls throw <see cref="NotFoundException"/> for a market, agent, link or round that is not there,
/// <see cref="InvalidInputException"/> for refused input, and <see cref="MarketUnavailableException"/> while storage
/// or the cluster can't serve them. A round that can't be cleared stops the market with <see cref="MarketFaultException"/>.
/// </remarks>
[Alias("transactive.market")]
public interface IMarketGrain : IGrainWithStringKey
{
    /// <summary>Creates the market, paused. Throws <see cref="MarketExistsException"/> if the name is taken.</summary>
    [Alias("create"), ResponseTimeout("1.00:00:00")]
    Task<MarketState> Create(Scenario scenario);

    /// <summary>
    /// Creates a paused copy at round 0, and returns its state. Throws <see cref="MarketExistsException"/> if the name is taken.
    /// </summary>
    /// <param name="name">The copy's name.</param>
    /// <param name="fromNow">
    /// False repeats this market's rounds, as <see cref="GetReplay"/> does; true carries on, as <see cref="GetScenario"/> does.
    /// </param>
    [Alias("copy"), ResponseTimeout("1.00:00:00")]
    Task<MarketState> Copy(string name, bool fromNow);

    /// <summary>Deletes the market with its agents, history and accounts.</summary>
    [Alias("delete")]
    Task Delete();

    [Alias("state")]
    Task<MarketState> GetState();

    /// <summary>
    /// Returns once <see cref="MarketState.Revision"/> or the trouble differs from <paramref name="seen"/>, when a long plan
    /// has made progress, or after some seconds without either.
    /// </summary>
    [Alias("wait")]
    Task<MarketState> WaitForChange(MarketMark seen);

    /// <summary>Clears up to <see cref="Limits.RoundsPerStep"/> rounds and returns the last.</summary>
    [Alias("step"), ResponseTimeout("1.00:00:00")]
    Task<RoundSummary> Step(int rounds);

    /// <summary>
    /// Clears rounds until the next is <paramref name="round"/>, and none if it has got that far.
    /// Returns the last round cleared, if any.
    /// </summary>
    [Alias("step-until"), ResponseTimeout("1.00:00:00")]
    Task<RoundSummary?> StepUntil(int round);

    /// <summary>
    /// Changes some settings, named as in <see cref="SettingField.All"/>. Refused if that would make an agent invalid.
    /// </summary>
    [Alias("update-settings")]
    Task UpdateSettings(FieldChange[] changes);

    /// <summary>
    /// Clears one round as <see cref="Step"/> does, and returns its messages. Refused above <see cref="RoundTrace.MostAgents"/>.
    /// </summary>
    [Alias("trace"), ResponseTimeout("1.00:00:00")]
    Task<RoundTrace> TraceRound();

    /// <summary>
    /// Runs it on a clock, or changes its speed. Null keeps the last interval; zero is as fast as it goes; at most a day.
    /// </summary>
    [Alias("start")]
    Task<MarketState> Start(TimeSpan? interval);

    /// <summary>Stops the clock. No round of the clock's is committed after this returns.</summary>
    [Alias("pause")]
    Task<MarketState> Pause();

    /// <summary>Adds an agent, or replaces the one with its id. Returns true if it was added.</summary>
    /// <param name="agent">
    /// A replaced agent of the same kind ramps on from its last set point, and a battery with no <c>Stored</c> keeps its charge.
    /// </param>
    /// <param name="links">
    /// All its neighbours. Null keeps those of a replaced agent, and links a new one into the island of the oldest agent.
    /// </param>
    [Alias("put-agent")]
    Task<bool> PutAgent(Agent agent, string[]? links);

    /// <summary>Changes some fields of an agent and leaves the others, its state included, as they are by then.</summary>
    [Alias("update-agent")]
    Task UpdateAgent(string id, FieldChange[] changes);

    /// <summary>Removes an agent, and links its neighbours where its island would split.</summary>
    [Alias("remove-agent")]
    Task RemoveAgent(string id);

    [Alias("link")]
    Task Link(string a, string b);

    [Alias("unlink")]
    Task Unlink(string a, string b);

    /// <summary>
    /// Adds a line, or replaces the one with its id. Returns true if it was added. Refused in a market without lines.
    /// </summary>
    [Alias("put-line")]
    Task<bool> PutLine(Line line);

    /// <summary>
    /// Changes some fields of a line, named as in <see cref="LineField.All"/>. This is also how a line trips and returns.
    /// </summary>
    [Alias("update-line")]
    Task UpdateLine(string id, FieldChange[] changes);

    [Alias("remove-line")]
    Task RemoveLine(string id);

    /// <summary>Adds profiles, replacing those of the same names. Refused if that would make an agent invalid.</summary>
    [Alias("put-profiles")]
    Task PutProfiles(Profiles profiles);

    [Alias("profiles")]
    Task<Profiles> GetProfiles();

    [Alias("agent")]
    Task<AgentView> GetAgent(string id);

    [Alias("agents")]
    Task<AgentPage> FindAgents(AgentQuery query);

    /// <summary>The market as it stands. Its round 0 is this market's next round, so running it carries on from here.</summary>
    [Alias("scenario")]
    Task<Scenario> GetScenario();

    /// <summary>
    /// The market as it was created, with every change so far and those still to come as events, so running it repeats the results.
    /// Refused unless <see cref="MarketState.CanReplay"/>.
    /// </summary>
    [Alias("replay")]
    Task<Scenario> GetReplay();

    /// <summary>The kept rounds in a range, in order.</summary>
    [Alias("rounds")]
    Task<RoundSummary[]> GetRounds(RoundRange range);

    [Alias("round")]
    Task<RoundResult> GetRound(int round);

    /// <summary>Null under method paper, in a round with no agents, and once the set points of the round before are gone.</summary>
    [Alias("curves")]
    Task<RoundCurves?> GetCurves(int round);

    /// <summary>
    /// For each of up to 64 ids, its set points that are still kept, in those rounds of a range that it took part in.
    /// </summary>
    [Alias("set-points")]
    Task<SetPoint[][]> GetSetPoints(string[] ids, RoundRange range);

    /// <summary>
    /// The plan that the last round followed; null before the first round. After a change, the next round makes a new one.
    /// In a market with neither a horizon nor lines it is the last round alone.
    /// </summary>
    [Alias("plan")]
    Task<Plan?> GetPlan(PlanQuery query);

    /// <summary>Null in a market without lines.</summary>
    [Alias("grid")]
    Task<GridView?> GetGrid();

    /// <summary>The buses and lines in a round whose set points are kept, or in a later round of the plan in force.</summary>
    [Alias("grid-round")]
    Task<GridRound> GetGridRound(int round);

    /// <summary>A bus in those rounds of a range in which it existed and whose set points are kept.</summary>
    [Alias("bus-history")]
    Task<BusResult[]> GetBusHistory(string id, RoundRange range);

    /// <summary>A line in those rounds of a range in which it existed and whose set points are kept.</summary>
    [Alias("line-history")]
    Task<LineResult[]> GetLineHistory(string id, RoundRange range);

    /// <summary>
    /// The accounts of the whole run, or of the rounds from <paramref name="from"/> and before <paramref name="until"/>,
    /// while their set points are kept.
    /// </summary>
    [Alias("settlement")]
    Task<Settlement> GetSettlement(int? from, int? until);

    /// <summary>
    /// The owners' bills and savings. A call works through new rounds for about a second, and reports as far as it has got;
    /// <see cref="SavingsReport.CatchUp"/> calls until it is done. The market's rounds never wait for it.
    /// </summary>
    [Alias("savings"), ResponseTimeout("1.00:00:00")]
    Task<SavingsReport> GetSavings();

    /// <summary>
    /// The saving of the rounds before <paramref name="until"/> that have cleared. Call it until no rounds are to go.
    /// </summary>
    [Alias("total-saving"), ResponseTimeout("1.00:00:00")]
    Task<TotalSaving> GetTotalSaving(int until);

    /// <summary>The network, or the top of its trees where it has more than <paramref name="mostAgents"/>.</summary>
    [Alias("network")]
    Task<NetworkView> GetNetwork(int mostAgents);

    /// <summary>The last round's spanning tree, each link as parent and child.</summary>
    [Alias("tree")]
    Task<Link[]> GetTree();

    /// <summary>Up to <paramref name="limit"/> entries numbered below <paramref name="before"/>, newest first.</summary>
    [Alias("log")]
    Task<LogEntry[]> GetLog(long? before, int limit);
}
