using TransactiveOrleans.Contracts;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Core.Results;
using TransactiveOrleans.Web.Live;
using TransactiveOrleans.Web.Markets;
using TransactiveOrleans.Web.Wording;

namespace TransactiveOrleans.Web.Plots;

/// <summary>The rounds in a window, those of the plan that follow them, and the changes to mark among them.</summary>
/// <param name="Log">The latest entries, newest first.</param>
internal sealed record PlottedRounds(MarketState State, Trail<RoundSummary> Trail, LogEntry[] Log)
{
    private const int EntriesKept = 500;
    private const int MostMarks = 40;
    private const int LinesInMark = 6;

    /// <summary>Null until <see cref="WithPlan"/> has found one.</summary>
    public Plan? Plan { get; private init; }

    /// <summary>The plan's rounds that are in view: none in a window of the past, and no more than the window is long.</summary>
    public RoundSummary[] Planned { get; private init; } = [];

    /// <summary>Those that have cleared, then those that are planned.</summary>
    public RoundSummary[] Rounds { get; private init; } = Trail.Items;

    /// <summary>Null for another market that is read alongside.</summary>
    public Imbalances? Imbalances { get; private init; }

    public MarketSettings Settings => State.Settings;

    public static async Task<PlottedRounds> Read(MarketHandle market, MarketState state, RoundWindow window, PlottedRounds? last)
    {
        // Every round goes by while it is thinned, and those out of balance are kept as they do.
        var range = window.In(state, Pace.MostPoints);
        var imbalances = new Imbalances(
            state.Settings, range, last?.Imbalances, readFrom: last?.Trail.Missing(range).From ?? range.From);
        var trail = await Thinning.Read(range, last?.Trail, async part => imbalances.Note(await market.GetRounds(part)));
        var newEntries = (int)Math.Min(EntriesKept, state.LogLength - (last?.State.LogLength ?? 0));
        var log = newEntries > 0 ? await market.GetLog(state.LogLength, newEntries) : [];
        return new PlottedRounds(state, trail, [.. log.Concat(last?.Log ?? []).Take(EntriesKept)]) { Imbalances = imbalances };
    }

    /// <summary>Runs on into the plan in force, in a market with a horizon.</summary>
    public async Task<PlottedRounds> WithPlan(MarketHandle market, RoundWindow window, PlanQuery query)
    {
        if (Settings.Horizon == 1 || await market.GetPlan(query) is not { } plan)
        {
            return this;
        }

        var shown = Trail.Range;
        var roundsAhead = shown.Until == State.NextRound ? window.Length : 0;
        var planned = Array.FindAll(plan.Rounds, round => round.Round >= shown.Until && round.Round - shown.Until < roundsAhead);
        return this with { Plan = plan, Planned = planned, Rounds = [.. Trail.Items, .. planned] };
    }

    /// <summary>The plan's buses and lines in the rounds of <see cref="Planned"/>.</summary>
    public IEnumerable<GridRound> PlannedGrid() =>
        Plan?.Grid is { } grid ? Planned.Select(round => grid[round.Round - Plan.From]) : [];

    /// <summary>The same rounds of another market, as far as it has them.</summary>
    public async Task<PlottedRounds> ReadAlongside(MarketHandle other, PlottedRounds? last)
    {
        var state = await other.GetState();
        var range = Trail.Range with { Until = Math.Min(Trail.Range.Until, state.NextRound) };
        var known = last?.State.Instance == state.Instance && last.State.LastLoss == state.LastLoss ? last.Trail : null;
        return new PlottedRounds(state, await ReadRounds(other, range, known), []);
    }

    /// <summary>A figure over these rounds, with the changes marked.</summary>
    public Figure Plot(string summary, string unit, params Series[] series) => new(
        summary, unit, [.. Rounds.Select(round => (double)round.Round)], series)
    {
        Clock = FigureClock.Of(Settings, Planned.Length > 0 ? Planned[^1].Round : Trail.Range.Until),
        Now = Planned.Length > 0 ? State.NextRound : null,
        Marks = MarkChanges(),
        Zooms = true,
    };

    public Series Line(string name, string colour, Func<RoundSummary, double?> value) =>
        new(name, colour, Series.Values(Rounds, value));

    public static Task<Trail<RoundSummary>> ReadRounds(MarketHandle market, RoundRange range, Trail<RoundSummary>? last) =>
        Thinning.Read(range, last, market.GetRounds);

    private Mark[] MarkChanges() =>
    [
        .. Log.Where(entry => entry.Action is not (LogAction.Created or LogAction.Started or LogAction.Paused))
            .Where(entry =>
                Rounds.Length > 0 && entry.Round >= Rounds[0].Round && entry.Round <= Math.Min(State.NextRound, Rounds[^1].Round))
            .GroupBy(entry => entry.Round)
            .Take(MostMarks)
            .Select(changes => new Mark(changes.Key, MarkShape.Event, Describe(changes.Key, [.. changes.Reverse()]))),
    ];

    private static string[] Describe(int round, LogEntry[] changes)
    {
        string[] more = changes.Length > LinesInMark ? [$"and {changes.Length - LinesInMark} more"] : [];
        return [$"Before round {Numbers.Count(round)}", .. changes.Take(LinesInMark).Select(change => change.Text), .. more];
    }
}
