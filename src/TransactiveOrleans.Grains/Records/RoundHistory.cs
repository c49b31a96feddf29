using TransactiveOrleans.Contracts;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Core.Results;
using TransactiveOrleans.Grains.Agents;
using TransactiveOrleans.Storage;

namespace TransactiveOrleans.Grains.Records;

/// <summary>Reads the committed rounds of one market, keeping the roster and the readings that it read last.</summary>
internal sealed class RoundHistory(Archive archive, long instance)
{
    private const int MostIds = 64;

    /// <summary>About how many readings are fetched at a time.</summary>
    private const int ReadingsAtOnce = 500_000;

    private readonly Latest<Roster> _roster = new();
    private readonly Latest<Readings> _readings = new();

    public long Instance => instance;

    public Task<Readings> Readings(int round) => _readings.Get(round, () => archive.Readings(instance, round));

    public async Task<RoundSummary[]> Rounds(MarketRecord market, RoundRange range)
    {
        var state = market.State;
        var entries = Entries(range, RecordKind.Rounds, state.FirstRound, state.NextRound);
        if (entries.From >= entries.Until)
        {
            return [];
        }

        // Only the network grain knows yet how long the last round's commit took.
        var onlyLast = entries is { Stride: 1, Limit: > 0 } && entries.From == state.NextRound - 1;
        var rounds = onlyLast ? [state.LastRound!] : await archive.Read<RoundSummary>(entries);
        return [.. rounds.Select(round => round.Round == state.NextRound - 1 ? state.LastRound! : round)];
    }

    public async Task<RoundResult> Round(MarketRecord market, int round)
    {
        var state = market.State;
        if (round < state.FirstFullRound || round >= state.NextRound)
        {
            throw new NotFoundException(round >= 0 && round < state.NextRound
                ? $"The set points of round {round} are no longer kept; the oldest are of round {state.FirstFullRound}."
                : $"Market '{state.Name}' has not cleared round {round}; its next round is {state.NextRound}.");
        }

        var summary = await Rounds(market, new RoundRange { From = round, Until = round + 1 }) is [var found] ? found : throw Overtaken();
        var roster = await Roster(market, round);
        return new RoundResult(summary, [.. SetPoints(roster, await Readings(round), round, Enumerable.Range(0, roster.Ids.Length)).OfType<SetPoint>()]);
    }

    public async Task<SetPoint[][]> SetPoints(MarketRecord market, string[] ids, RoundRange range)
    {
        if (ids.Length > MostIds)
        {
            throw new InvalidInputException(new Problem("Set points", $"{ids.Length} agents were asked for; the limit is {MostIds}"));
        }

        var entries = Entries(range, RecordKind.Readings, market.State.FirstFullRound, market.State.NextRound);
        var found = ids.Distinct().ToDictionary(id => id, _ => new List<SetPoint>());
        var first = (entries.From + entries.Stride - 1) / entries.Stride * entries.Stride;
        var until = Math.Min(entries.Until, first + ((long)entries.Limit * entries.Stride));
        await foreach (var stretch in Stretches(market, entries with { From = first, Until = until }))
        {
            int[] slots = [.. Enumerable.Range(0, stretch.Roster.Ids.Length).Where(slot => stretch.Roster.Ids[slot] is { } id && found.ContainsKey(id))];
            int[] offsets = [.. slots.Select(slot => slot * ReadingRow.Bytes)];
            foreach (var entry in slots.Length == 0 ? [] : await archive.Use(store => store.ReadSlices(stretch.Rounds, offsets, ReadingRow.Bytes)))
            {
                foreach (var point in SetPoints(stretch.Roster, new Readings(entry.Data), (int)entry.Number, slots))
                {
                    found[point!.Id].Add(point);
                }
            }
        }

        return [.. ids.Select(id => found[id].ToArray())];
    }

    /// <summary>The accounts from round 0, rolled forward from where they were last stored.</summary>
    public async Task<Ledger> Ledger(MarketRecord market) =>
        await RollForward(market, await archive.Read<LedgerRecord>(instance, RecordKind.Ledger), market.State.NextRound);

    public async Task<Settlement> Settlement(MarketRecord market, int? from, int? until)
    {
        var state = market.State;
        var end = Math.Min(until ?? state.NextRound, state.NextRound);
        var start = from ?? 0;
        if (start == 0 && end == state.NextRound)
        {
            return (await Ledger(market)).ToSettlement();
        }

        if (start < 0 || start > (until ?? int.MaxValue) || end < 0)
        {
            throw new InvalidInputException(new Problem("Settlement", $"from {start} and until {until ?? end} make no range; give 0 ≤ from ≤ until", "from"));
        }

        if (start < state.FirstFullRound)
        {
            throw new NotFoundException($"The set points before round {state.FirstFullRound} are no longer kept. Settle from there on, or the whole run.");
        }

        start = Math.Min(start, end);
        return (await RollForward(market, LedgerRecord.Empty(start), end)).ToSettlement();
    }

    public async Task<Roster> Roster(MarketRecord market, int round) => await Roster(await RosterStart(market, round));

    private static IEnumerable<SetPoint?> SetPoints(Roster roster, Readings readings, int round, IEnumerable<int> slotOfEachRow) =>
        slotOfEachRow.Select((slot, row) => roster.Ids[slot] is { } id ? readings.Rows[row].ToSetPoint(id, Core.Agents.AgentKind.All[roster.Kinds[slot]], round) : null);

    private static StaleException Overtaken() => new("Rounds left the history while they were being read.");

    private EntryRange Entries(RoundRange range, RecordKind kind, int first, int next) =>
        range is { Stride: >= 1, Limit: >= 0 and <= RoundRange.MostRounds }
            ? new EntryRange(instance, kind, Math.Max(range.From, first), Math.Min(range.Until, next)) { Stride = range.Stride, Limit = range.Limit }
            : throw new InvalidInputException(new Problem("Rounds", $"give a limit of 0 to {RoundRange.MostRounds:N0} and a stride of 1 or more", "limit"));

    private async Task<Ledger> RollForward(MarketRecord market, LedgerRecord opening, int until)
    {
        var ledger = new Ledger(opening, market.State.Settings.HoursPerRound);
        await foreach (var stretch in Stretches(market, new EntryRange(instance, RecordKind.Readings, ledger.Until, until)))
        {
            var atOnce = 1 + (ReadingsAtOnce / (1 + stretch.Roster.Ids.Length));
            while (ledger.Until < stretch.Rounds.Until)
            {
                var entries = await archive.Entries(stretch.Rounds with { From = ledger.Until, Limit = atOnce });
                foreach (var entry in entries is [var first, ..] && first.Number == ledger.Until ? entries : throw Overtaken())
                {
                    ledger.Enter(stretch.Roster, new Readings(entry.Data));
                }
            }
        }

        return ledger;
    }

    /// <summary>Splits a range of rounds where the roster changes, leaving out parts that its stride skips.</summary>
    private async IAsyncEnumerable<(Roster Roster, EntryRange Rounds)> Stretches(MarketRecord market, EntryRange rounds)
    {
        if (rounds.From >= rounds.Until)
        {
            yield break;
        }

        var first = await RosterStart(market, (int)rounds.From);
        int[] starts = first == market.RosterFrom ? [first] : await archive.Numbers(new EntryRange(instance, RecordKind.Rosters, first, rounds.Until));
        for (var i = 0; i < starts.Length; i++)
        {
            var part = rounds with { From = Math.Max(rounds.From, starts[i]), Until = i + 1 < starts.Length ? starts[i + 1] : rounds.Until };
            if ((part.Until - 1) / part.Stride * part.Stride >= part.From)
            {
                yield return (await Roster(starts[i]), part);
            }
        }
    }

    private async Task<int> RosterStart(MarketRecord market, int round)
    {
        var atOrBefore = new EntryRange(instance, RecordKind.Rosters, 0, round + 1) { Descending = true, Limit = 1 };
        return round >= market.RosterFrom ? market.RosterFrom : await archive.Numbers(atOrBefore) is [var start] ? start : throw Overtaken();
    }

    private Task<Roster> Roster(int start) => _roster.Get(start, () => archive.Read<Roster>(instance, RecordKind.Rosters, start));
}
