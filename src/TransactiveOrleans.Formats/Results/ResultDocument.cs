using System.Buffers;
using System.Diagnostics.CodeAnalysis;
using System.Text.Json;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Core.Results;
using TransactiveOrleans.Formats.Scenarios;

namespace TransactiveOrleans.Formats.Results;

/// <summary>
/// Writes the result of a run while it goes on, one round a line, holding only a small buffer however large the market.
/// </summary>
/// <remarks>Without <see cref="Finish"/> the text stays incomplete, so no program can take a broken-off run for a whole one.</remarks>
public sealed class ResultDocument : IDisposable
{
    private const int Format = 1;
    private const int BufferBytes = 64 * 1024;

    private readonly Stream _output;
    private readonly ArrayBufferWriter<byte> _buffer = new(BufferBytes);
    private readonly Utf8JsonWriter _writer;
    private bool _hasRounds;

    public ResultDocument(Stream output, MarketSettings settings)
    {
        _output = output;
        _writer = new Utf8JsonWriter(_buffer, ScenarioWriter.Readable);
        _writer.WriteStartObject();
        _writer.WriteNumber("format", Format);
        _writer.WriteString("name", settings.Name);
        _writer.WriteString("unit", settings.Unit.Spelt());
        _writer.WriteString("method", settings.Method.Spelt());
        _writer.WriteString("consensus", settings.Consensus.Spelt());
        _writer.WriteNumber("minutesPerRound", settings.MinutesPerRound);
        _writer.WriteNumber("horizon", settings.Horizon);
        _writer.WriteNumber("replanEvery", settings.ReplanEvery);
        if (settings.Currency is { } currency)
        {
            _writer.WriteString("currency", currency);
        }

        Layout(",\n\"rounds\":["u8);
    }

    /// <param name="agents">Null leaves <c>agents</c> out.</param>
    public void Add(RoundSummary round, IEnumerable<SetPoint>? agents, GridRound? grid = null)
    {
        Open(round, agents, grid);
        Layout("}"u8);
        DrainIfFull();
    }

    /// <summary>Adds a round with the plan that it made.</summary>
    /// <param name="writePlan">Writes the plan's JSON straight to the output.</param>
    public async Task AddWithPlan(RoundSummary round, IEnumerable<SetPoint>? agents, GridRound? grid, Func<Stream, Task> writePlan)
    {
        Open(round, agents, grid);
        Layout(",\"plan\":"u8);
        Drain();
        await writePlan(_output);
        Layout("}"u8);
    }

    public void Finish(IEnumerable<Link> tree, Settlement settlement, SavingsReport? savings = null)
    {
        Layout("\n],\n\"tree\":"u8);
        ResultJson.WriteTree(_writer, Draining(tree));
        Layout(",\n\"settlement\":"u8);
        ResultJson.WriteAccounts(_writer, Draining(settlement.Accounts));
        Layout(",\n\"totals\":"u8);
        ResultJson.WriteTotals(_writer, settlement);
        if (savings is not null)
        {
            Layout(",\n\"owners\":"u8);
            SavingsJson.WriteOwners(_writer, Draining(savings.Owners));
            Layout(",\n\"savings\":"u8);
            SavingsJson.WriteSummary(_writer, savings);
        }

        Layout("}\n"u8);
        Drain();
        _output.Flush();
    }

    public void Dispose() => _writer.Dispose();

    private void Open(RoundSummary round, IEnumerable<SetPoint>? agents, GridRound? grid)
    {
        Layout(_hasRounds ? ",\n"u8 : "\n"u8);
        _hasRounds = true;
        _writer.WriteStartObject();
        ResultJson.WriteRoundProperties(_writer, round, Draining(agents), Draining(grid?.Buses), Draining(grid?.Lines));
    }

    /// <summary>Ends the value being written and puts text of our own after it.</summary>
    private void Layout(ReadOnlySpan<byte> text)
    {
        _writer.Flush();
        _writer.Reset();
        _buffer.Write(text);
    }

    [return: NotNullIfNotNull(nameof(items))]
    private IEnumerable<T>? Draining<T>(IEnumerable<T>? items) => items?.Select(item =>
    {
        DrainIfFull();
        return item;
    });

    private void DrainIfFull()
    {
        if (_buffer.WrittenCount + _writer.BytesPending >= BufferBytes)
        {
            Drain();
        }
    }

    private void Drain()
    {
        _writer.Flush();
        _output.Write(_buffer.WrittenSpan);
        _buffer.ResetWrittenCount();
    }
}
