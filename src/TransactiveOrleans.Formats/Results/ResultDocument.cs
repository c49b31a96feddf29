using System.Buffers;
using System.Text.Json;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Core.Results;
using TransactiveOrleans.Formats.Scenarios;

namespace TransactiveOrleans.Formats.Results;

/// <summary>Writes the result of a run while it goes on, one round a line, holding only a small buffer however large the market.</summary>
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
        Layout(",\n\"rounds\":["u8);
    }

    /// <param name="agents">Null leaves <c>agents</c> out.</param>
    public void Add(RoundSummary round, IEnumerable<SetPoint>? agents)
    {
        Layout(_hasRounds ? ",\n"u8 : "\n"u8);
        _hasRounds = true;
        ResultJson.WriteRound(_writer, round, agents is null ? null : Draining(agents));
        DrainIfFull();
    }

    public void Finish(IEnumerable<Link> tree, Settlement settlement)
    {
        Layout("\n],\n\"tree\":"u8);
        ResultJson.WriteTree(_writer, Draining(tree));
        Layout(",\n\"settlement\":"u8);
        ResultJson.WriteAccounts(_writer, Draining(settlement.Accounts));
        Layout(",\n\"totals\":"u8);
        ResultJson.WriteTotals(_writer, settlement);
        Layout("}\n"u8);
        Drain();
        _output.Flush();
    }

    public void Dispose() => _writer.Dispose();

    /// <summary>Ends the value being written and puts text of our own after it.</summary>
    private void Layout(ReadOnlySpan<byte> text)
    {
        _writer.Flush();
        _writer.Reset();
        _buffer.Write(text);
    }

    private IEnumerable<T> Draining<T>(IEnumerable<T> items)
    {
        foreach (var item in items)
        {
            yield return item;
            DrainIfFull();
        }
    }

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
