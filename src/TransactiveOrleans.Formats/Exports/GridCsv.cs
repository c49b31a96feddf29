using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Core.Results;
using TransactiveOrleans.Formats.Results;

namespace TransactiveOrleans.Formats.Exports;

/// <summary>A table with several rows for each round. Dispose of it to write the last rows; its stream stays open.</summary>
public interface IRoundTable : IAsyncDisposable
{
    ValueTask Write(RoundResult round, CancellationToken cancellation = default);
}

/// <summary>Streams a table with one row for each bus in each round.</summary>
public sealed class BusesCsv(Stream stream, MarketSettings settings) : IRoundTable
{
    public const string FileName = "buses.csv";

    private readonly CsvTable<BusResult> _table = new(
        stream,
        [
            new("round", bus => bus.Round),
            new("time", (csv, bus) => csv.ClockTime(settings.TimeOf(bus.Round))),
            new("id", bus => bus.Id),
            .. Outputs.Bus.Columns("price", "imbalance"),
        ]);

    public ValueTask Write(RoundResult round, CancellationToken cancellation = default) =>
        _table.WriteAll(round.Grid?.Buses ?? [], cancellation);

    public ValueTask DisposeAsync() => _table.DisposeAsync();
}

/// <summary>Streams a table with one row for each line in each round.</summary>
public sealed class LinesCsv(Stream stream, MarketSettings settings) : IRoundTable
{
    public const string FileName = "lines.csv";

    private readonly CsvTable<LineResult> _table = new(
        stream,
        [
            new("round", line => line.Round),
            new("time", (csv, line) => csv.ClockTime(settings.TimeOf(line.Round))),
            new("id", line => line.Id),
            .. Outputs.Line.Columns("from", "to", "flow", "shadowPrice", "limit", "reverseLimit", "loading", "tripped"),
        ]);

    public ValueTask Write(RoundResult round, CancellationToken cancellation = default) =>
        _table.WriteAll(round.Grid?.Lines ?? [], cancellation);

    public ValueTask DisposeAsync() => _table.DisposeAsync();
}
