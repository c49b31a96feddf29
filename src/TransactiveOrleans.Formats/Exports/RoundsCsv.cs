using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Core.Results;

namespace TransactiveOrleans.Formats.Exports;

/// <summary>Streams a table with one row a round. Dispose of it to write the last rows; the stream stays open.</summary>
public sealed class RoundsCsv(Stream stream) : IAsyncDisposable
{
    public const string FileName = "rounds.csv";

    private static readonly Column<RoundSummary>[] Columns =
    [
        new("round", round => round.Round),
        new("time", (csv, round) => csv.ClockTime(round.Time)),
        new("instant", (csv, round) => csv.Instant(round.Time)),
        new("status", round => round.Status.Spelt()),
        new("price", round => round.Price),
        new("generation", round => round.Generation),
        new("demand", round => round.Demand),
        new("imbalance", round => round.Imbalance),
        new("shortage", round => round.Shortage),
        new("surplus", round => round.Surplus),
        new("curtailed", round => round.Curtailed),
        new("stored", round => round.Stored),
        new("cost", round => round.Cost),
        new("utility", round => round.Utility),
        new("welfare", round => round.Welfare),
        new("agentCount", round => round.AgentCount),
        new("islands", round => round.Islands),
        new("treeDiameter", round => round.TreeDiameter),
        new("sweeps", round => round.Sweeps),
        new("messages", round => round.Messages),
        new("milliseconds", round => round.Milliseconds),
        new("distance", round => round.Convergence?.Distance),
        new("limitBreach", round => round.Convergence?.LimitBreach),
        new("rampBreach", round => round.Convergence?.RampBreach),
    ];

    private readonly CsvTable<RoundSummary> _table = new(stream, Columns);

    public ValueTask Write(RoundSummary round, CancellationToken cancellation = default) => _table.Write(round, cancellation);

    public ValueTask DisposeAsync() => _table.DisposeAsync();
}
