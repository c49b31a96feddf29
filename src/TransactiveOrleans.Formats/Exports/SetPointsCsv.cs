using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Core.Results;

namespace TransactiveOrleans.Formats.Exports;

/// <summary>Streams a table with one row for each agent in each round. Dispose of it to write the last rows; the stream stays open.</summary>
public sealed class SetPointsCsv(Stream stream, MarketSettings settings) : IAsyncDisposable
{
    public const string FileName = "set-points.csv";

    private readonly CsvTable<SetPoint> _table = new(
        stream,
        [
            new("round", point => point.Round),
            new("time", (csv, point) => csv.ClockTime(settings.TimeOf(point.Round))),
            new("id", point => point.Id),
            new("kind", point => point.Kind),
            new("power", point => point.Power),
            new("price", point => point.Price),
            new("energy", point => point.Power * settings.HoursPerRound),
            new("payment", point => point.Power * settings.HoursPerRound * point.Price),
            new("cost", point => point.Cost),
            new("utility", point => point.Utility),
            new("curtailed", point => point.Curtailed),
            new("stored", point => point.Stored),
            new("needed", point => point.Needed),
            new("reason", point => point.Reason.Spelt()),
        ]);

    public ValueTask Write(RoundResult round, CancellationToken cancellation = default) => Write(round.Agents, cancellation);

    public async ValueTask Write(IEnumerable<SetPoint> points, CancellationToken cancellation = default)
    {
        foreach (var point in points)
        {
            await _table.Write(point, cancellation);
        }
    }

    public ValueTask DisposeAsync() => _table.DisposeAsync();
}
