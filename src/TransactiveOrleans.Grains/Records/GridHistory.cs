using System.Runtime.InteropServices;
using TransactiveOrleans.Contracts;
using TransactiveOrleans.Core.Grids;
using TransactiveOrleans.Core.Results;
using TransactiveOrleans.Storage;

namespace TransactiveOrleans.Grains.Records;

/// <summary>Reads the buses and lines of one market with lines, as they stand and in its committed rounds.</summary>
internal sealed class GridHistory(Archive archive, long instance)
{
    private readonly Editions<Grid> _grids = new(archive, instance, RecordKind.Grids);
    private readonly Latest<Grid> _present = new();

    /// <summary>As it stands before the next round.</summary>
    public Task<Grid> Present(MarketRecord market) =>
        _present.Get(market.GridWritten, () => archive.Read<Grid>(instance, RecordKind.Grids, market.GridFrom));

    /// <summary>As it stood in a round that has been cleared.</summary>
    public Task<Grid> In(MarketRecord market, int round) => _grids.In(market.GridFrom, round);

    public async Task<GridRound> Round(MarketRecord market, int round) =>
        new GridReadings(await archive.Bytes(instance, RecordKind.Flows, round)).ToRound(await In(market, round), round);

    public Task<BusResult[]> Bus(MarketRecord market, string id, RoundRange range) => Series(
        market,
        range,
        grid => grid.FindBus(id) is { } bus ? GridReadings.BusOffset(bus) : null,
        (Grid grid, BusRow row, int round) => row.ToResult(grid.Buses[grid.FindBus(id)!.Value], round));

    public Task<LineResult[]> Line(MarketRecord market, string id, RoundRange range) => Series(
        market,
        range,
        grid => grid.FindLine(id) is { } line ? GridReadings.LineOffset(grid.Buses.Length, line) : null,
        (Grid grid, LineRow row, int round) => row.ToResult(grid.Lines[grid.FindLine(id)!.Value], round));

    /// <summary>Reads one row of each round's record, by itself.</summary>
    private async Task<TResult[]> Series<TRow, TResult>(
        MarketRecord market, RoundRange range, Func<Grid, int?> offsetIn, Func<Grid, TRow, int, TResult> read)
        where TRow : unmanaged
    {
        List<TResult> found = [];
        await foreach (var (grid, rounds) in _grids.Stretches(market.GridFrom, range.FullRounds(market, RecordKind.Flows)))
        {
            var entries = offsetIn(grid) is { } offset
                ? await archive.Use(store => store.ReadSlices(rounds, [offset], Marshal.SizeOf<TRow>()))
                : [];
            found.AddRange(entries.Select(entry => read(grid, MemoryMarshal.Read<TRow>(entry.Data), (int)entry.Number)));
        }

        return [.. found];
    }
}
