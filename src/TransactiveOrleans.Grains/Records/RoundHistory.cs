using TransactiveOrleans.Contracts;
using TransactiveOrleans.Core.Clearing;
using TransactiveOrleans.Core.Grids;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Core.Results;
using TransactiveOrleans.Storage;

namespace TransactiveOrleans.Grains.Records;

/// <summary>Reads the committed rounds of one market, keeping the roster and the readings that it read last.</summary>
internal sealed class RoundHistory(Archive archive, long instance)
{
    private const int MostIds = 64;

    /// <summary>About how many readings are fetched at a time.</summary>
    private const int ReadingsAtOnce = 500_000;

    private readonly Editions<Roster> _rosters = new(archive, instance, RecordKind.Rosters);
    private readonly Latest<Readings> _readings = new();

    public long Instance => instance;

    public GridHistory Grids { get; } = new(archive, instance);

    public Task<Readings> Readings(int round) => _readings.Get(round, () => archive.Readings(instance, round));

    public async Task<RoundSummary[]> Rounds(MarketRecord market, RoundRange range)
    {
        var state = market.State;
        var entries = range.Entries(instance, RecordKind.Rounds, state.FirstRound, state.NextRound);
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
        state.RequireInFull(round);
        var summary = await Rounds(market, new RoundRange { From = round, Until = round + 1 }) is [var found]
            ? found
            : throw Overtaken();
        var roster = await Roster(market, round);
        return new RoundResult(
            summary,
            [.. SetPoints(roster, await Readings(round), round, Enumerable.Range(0, roster.Ids.Length)).OfType<SetPoint>()])
        {
            Grid = state.HasLines ? await Grids.Round(market, round) : null,
        };
    }

    public async Task<SetPoint[][]> SetPoints(MarketRecord market, string[] ids, RoundRange range)
    {
        if (ids.Length > MostIds)
        {
            throw new InvalidInputException(new Problem("Set points", $"{ids.Length} agents were asked for; the limit is {MostIds}"));
        }

        var entries = range.FullRounds(market, RecordKind.Readings);
        var found = ids.Distinct().ToDictionary(id => id, _ => new List<SetPoint>());
        await foreach (var stretch in Stretches(market, entries))
        {
            int[] slots =
            [
                .. Enumerable.Range(0, stretch.Roster.Ids.Length)
                    .Where(slot => stretch.Roster.Ids[slot] is { } id && found.ContainsKey(id)),
            ];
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
            throw new InvalidInputException(
                new Problem("Settlement", $"from {start} and until {until ?? end} make no range; give 0 ≤ from ≤ until", "from"));
        }

        if (start < state.FirstFullRound)
        {
            throw new NotFoundException(
                $"The set points before round {state.FirstFullRound} are no longer kept. Settle from there on, or the whole run.");
        }

        start = Math.Min(start, end);
        return (await RollForward(market, LedgerRecord.Empty(start, state.HasLines), end)).ToSettlement();
    }

    public Task<Roster> Roster(MarketRecord market, int round) => _rosters.In(market.RosterFrom, round);

    private static IEnumerable<SetPoint?> SetPoints(Roster roster, Readings readings, int round, IEnumerable<int> slotOfEachRow) =>
        slotOfEachRow.Select((slot, row) =>
            roster.Ids[slot] is { } id
                ? readings.Rows[row].ToSetPoint(id, Core.Agents.AgentKind.All[roster.Kinds[slot]], round)
                : null);

    private static StaleException Overtaken() => new("Rounds left the history while they were being read.");

    private async Task<Ledger> RollForward(MarketRecord market, LedgerRecord opening, int until)
    {
        var ledger = new Ledger(opening, market.State.Settings.HoursPerRound);
        await foreach (var stretch in Stretches(market, new EntryRange(instance, RecordKind.Readings, ledger.Until, until)))
        {
            var atOnce = 1 + (ReadingsAtOnce / (1 + stretch.Roster.Ids.Length + market.State.BusCount + market.State.LineCount));
            while (ledger.Until < stretch.Rounds.Until)
            {
                var next = stretch.Rounds with { From = ledger.Until, Limit = atOnce };
                var entries = await NextEntries(next);
                var flows = market.State.HasLines ? await NextEntries(next with { Kind = RecordKind.Flows }) : null;
                foreach (var (index, entry) in entries.Index())
                {
                    ledger.Enter(stretch.Roster, new Readings(entry.Data), flows is null ? null : new GridReadings(flows[index].Data));
                }
            }
        }

        return ledger;
    }

    private async Task<IReadOnlyList<Entry>> NextEntries(EntryRange range) =>
        await archive.Entries(range) is [var first, ..] entries && first.Number == range.From ? entries : throw Overtaken();

    private IAsyncEnumerable<(Roster Roster, EntryRange Rounds)> Stretches(MarketRecord market, EntryRange rounds) =>
        _rosters.Stretches(market.RosterFrom, rounds);
}
