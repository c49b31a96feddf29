using TransactiveOrleans.Core.Results;
using TransactiveOrleans.Formats.Results;

namespace TransactiveOrleans.Formats.Exports;

/// <summary>Streams a table with one row a round. Dispose of it to write the last rows; the stream stays open.</summary>
public sealed class RoundsCsv(Stream stream) : IAsyncDisposable
{
    public const string FileName = "rounds.csv";

    private static readonly Column<RoundSummary>[] Columns =
    [
        .. Outputs.Round.Columns("round", "time"),
        new("instant", (csv, round) => csv.Instant(round.Time)),
        .. Outputs.Round.Columns("status", "price", "generation", "demand", "imbalance", "shortage", "surplus", "curtailed", "stored"),
        .. Outputs.Round.Columns("cost", "utility", "welfare"),
        .. Outputs.Round.Columns("agentCount", "islands", "treeDiameter", "sweeps", "messages", "milliseconds"),
        .. Outputs.Convergence.Columns("distance", "limitBreach", "rampBreach").Within((RoundSummary round) => round.Convergence),
        .. Outputs.Round.Columns("iterations", "plannedIn"),
        .. Outputs.Grid.Columns("lowestPrice", "highestPrice", "congestion", "bindingCount").Within((RoundSummary round) => round.Grid),
    ];

    private readonly CsvTable<RoundSummary> _table = new(stream, Columns);

    public ValueTask Write(RoundSummary round, CancellationToken cancellation = default) => _table.Write(round, cancellation);

    public ValueTask DisposeAsync() => _table.DisposeAsync();
}
