using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Core.Results;
using TransactiveOrleans.Formats.Results;

namespace TransactiveOrleans.Formats.Exports;

/// <summary>Streams a table with one row for each agent in each round.</summary>
public sealed class SetPointsCsv(Stream stream, MarketSettings settings) : IRoundTable
{
    public const string FileName = "set-points.csv";

    private readonly CsvTable<SetPoint> _table = new(
        stream,
        [
            new("round", point => point.Round),
            new("time", (csv, point) => csv.ClockTime(settings.TimeOf(point.Round))),
            new("id", point => point.Id),
            .. Outputs.SetPoint.Columns("kind", "power", "price"),
            new("energy", point => point.Power * settings.HoursPerRound),
            new("payment", point => point.Power * settings.HoursPerRound * point.Price),
            .. Outputs.SetPoint.Columns("cost", "utility", "curtailed", "stored", "needed", "reason", "temperature"),
        ]);

    public ValueTask Write(RoundResult round, CancellationToken cancellation = default) => Write(round.Agents, cancellation);

    public ValueTask Write(IEnumerable<SetPoint> points, CancellationToken cancellation = default) =>
        _table.WriteAll(points, cancellation);

    public ValueTask DisposeAsync() => _table.DisposeAsync();
}
