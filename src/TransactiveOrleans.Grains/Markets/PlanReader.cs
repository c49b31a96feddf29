using TransactiveOrleans.Contracts;
using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Clearing;
using TransactiveOrleans.Core.Grids;
using TransactiveOrleans.Core.Results;
using TransactiveOrleans.Grains.Records;
using TransactiveOrleans.Storage;

namespace TransactiveOrleans.Grains.Markets;

/// <summary>Reads the plan in force from storage. A read that a new plan overtakes throws <see cref="StaleException"/>.</summary>
internal sealed class PlanReader(Archive archive, RoundHistory history)
{
    /// <summary>For more agents than this, whole rounds are quicker to read than each agent's row.</summary>
    private const int MostSliced = 256;

    public async Task<Plan?> Plan(MarketRecord market, PlanQuery query)
    {
        if (market.State.LastRound is not { } last)
        {
            return null;
        }

        // A plan of one round is stored as that round alone.
        var plan = market.Plan;
        var rounds = new EntryRange(
            history.Instance, RecordKind.PlannedReadings, plan?.From ?? last.Round, plan?.Until ?? last.Round + 1);
        var agents = await Agents(market, plan is null ? rounds with { Kind = RecordKind.Readings } : rounds, query.Agents);
        var flows = rounds with { Kind = plan is null ? RecordKind.Flows : RecordKind.PlannedFlows };
        var grid = market.State.HasLines ? await Grid(market, flows, query) : null;

        // These go with the plan, so if they are still there, all that was read before them was of it.
        var summaries = plan is null ? [last] : await archive.Read<RoundSummary[]>(history.Instance, RecordKind.Plans, plan.From);
        return new Plan { From = (int)rounds.From, Rounds = summaries, Agents = agents, Grid = grid };
    }

    public async Task<GridRound> GridRound(MarketRecord market, int round)
    {
        if (round >= market.State.NextRound && round < market.Plan?.Until)
        {
            var grid = await history.Grids.In(market, market.State.NextRound - 1);
            var flows = new GridReadings(await archive.Bytes(history.Instance, RecordKind.PlannedFlows, round));
            var isSamePlan = await archive.Numbers(new EntryRange(history.Instance, RecordKind.Plans)) is [var from]
                && from == market.Plan!.From;
            return isSamePlan ? flows.ToRound(grid, round) : throw Overtaken();
        }

        market.State.RequireInFull(round);
        return await history.Grids.Round(market, round);
    }

    /// <summary>Some set points of the last round, each with the later round that its reason looks to.</summary>
    public async Task<SetPoint?[]> WithRoundsLookedTo(MarketRecord market, SetPoint?[] points)
    {
        string[] ids =
        [
            .. points.OfType<SetPoint>().Where(point => point.Reason >= Reason.WaitingForCheaper).Select(point => point.Id),
        ];
        if (market.Plan is not { } plan || ids.Length == 0)
        {
            return points;
        }

        // Where a new plan overtakes this read, the set points are still right without it.
        var rest = new EntryRange(history.Instance, RecordKind.PlannedReadings, market.State.NextRound - 1, plan.Until);
        try
        {
            var plans = (await Agents(market, rest, ids)).ToDictionary(agent => agent.Id);
            return
            [
                .. points.Select(point =>
                    point is not null && plans.TryGetValue(point.Id, out var own)
                        ? point with { LooksTo = point.Round + own.LooksTo(0) }
                        : point),
            ];
        }
        catch (StaleException)
        {
            return points;
        }
    }

    private static StaleException Overtaken() => new("A new plan was made while the old one was being read.");

    private static AgentPlan PlanOf(string id, AgentKind kind, ReadingRow[] rows)
    {
        double[]? Levels(Level meaning) => kind.Reports.Level == meaning ? Array.ConvertAll(rows, row => row.Level) : null;

        return new AgentPlan
        {
            Id = id,
            Kind = kind.Name,
            Power = Array.ConvertAll(rows, row => row.Power),
            Price = Array.ConvertAll(rows, row => row.Price),
            Reason = Array.ConvertAll(rows, row => row.Reason),
            Stored = Levels(Level.StoredEnergy),
            Needed = Levels(Level.NeededEnergy),
            Temperature = Levels(Level.Temperature),
        };
    }

    private static IReadOnlyList<Entry> Whole(EntryRange rounds, IReadOnlyList<Entry> entries) =>
        entries.Count == rounds.Until - rounds.From ? entries : throw Overtaken();

    private static int[] Places(string[]? ids, int count, Func<string, int?> find) =>
        [.. ids?.Select(find).OfType<int>() ?? Enumerable.Range(0, count)];

    private async Task<AgentPlan[]> Agents(MarketRecord market, EntryRange rounds, string[]? ids)
    {
        if (ids is [])
        {
            return [];
        }

        var roster = await history.Roster(market, market.State.NextRound - 1);
        var wanted = ids?.ToHashSet();
        int[] slots =
        [
            .. Enumerable.Range(0, roster.Ids.Length).Where(slot => roster.Ids[slot] is { } id && wanted?.Contains(id) != false),
        ];
        if (slots.Length == 0)
        {
            return [];
        }

        var isSliced = slots.Length <= MostSliced;
        int[] offsets = [.. slots.Select(slot => slot * ReadingRow.Bytes)];
        var entries = Whole(
            rounds,
            await archive.Use(store => isSliced ? store.ReadSlices(rounds, offsets, ReadingRow.Bytes) : store.Read(rounds)));
        return
        [
            .. slots.Select((slot, place) => PlanOf(
                roster.Ids[slot]!,
                AgentKind.All[roster.Kinds[slot]],
                [.. entries.Select(entry => new Readings(entry.Data).Rows[isSliced ? place : slot])])),
        ];
    }

    private async Task<GridRound[]> Grid(MarketRecord market, EntryRange rounds, PlanQuery query)
    {
        if (query is { Buses: [], Lines: [] })
        {
            return
            [
                .. Enumerable.Range((int)rounds.From, (int)(rounds.Until - rounds.From))
                    .Select(round => new GridRound(round, [], [])),
            ];
        }

        var grid = await history.Grids.In(market, market.State.NextRound - 1);
        var (buses, lines) =
            (Places(query.Buses, grid.Buses.Length, grid.FindBus), Places(query.Lines, grid.Lines.Length, grid.FindLine));
        return
        [
            .. Whole(rounds, await archive.Entries(rounds))
                .Select(entry => new GridReadings(entry.Data).ToRound(grid, (int)entry.Number, buses, lines)),
        ];
    }
}
