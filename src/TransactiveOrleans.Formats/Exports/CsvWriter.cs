using System.Buffers;
using System.Globalization;
using System.Text;

namespace TransactiveOrleans.Formats.Exports;

/// <summary>
/// Writes CSV in UTF-8, a block at a time. It writes only asynchronously, as an HTTP response demands, and leaves its stream open.
/// </summary>
internal sealed class CsvWriter : IAsyncDisposable
{
    private const int BlockBytes = 64 * 1024;
    private const int LongestValue = 40;

    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\"\t\r\n");

    private readonly ArrayBufferWriter<byte> _block = new(2 * BlockBytes);
    private readonly Stream _stream;
    private bool _inRow;

    public CsvWriter(Stream stream, IEnumerable<string> header)
    {
        _stream = stream;

        // Without the byte-order mark Excel reads the file in the machine's code page, and garbles accents.
        _block.Write(Encoding.UTF8.Preamble);
        foreach (var name in header)
        {
            Text(name);
        }

        _block.Write("\r\n"u8);
        _inRow = false;
    }

    /// <summary>Writes text so that a spreadsheet never takes it for a formula.</summary>
    public void Text(string text)
    {
        Separate();
        if (text.AsSpan().TrimStart() is ['=' or '+' or '-' or '@', ..])
        {
            text = $"'{text}";
        }

        if (text.AsSpan().ContainsAny(NeedQuotes))
        {
            text = $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";
        }

        Encoding.UTF8.GetBytes(text, _block);
    }

    /// <summary>Writes the shortest digits that read back as the same number, or an empty cell.</summary>
    public void Number(double? number)
    {
        Separate();
        if (number == 0)
        {
            // Negative zero too, which would print as -0.
            _block.Write("0"u8);
        }
        else if (number is { } value && double.IsFinite(value))
        {
            Format(value, format: default);
        }
    }

    /// <summary>Writes a time without its offset, the form that Excel takes for a date.</summary>
    public void ClockTime(DateTimeOffset? time) => Time(time, "yyyy-MM-dd HH:mm:ss.FFF");

    public void Instant(DateTimeOffset? time) => Time(time, "yyyy-MM-ddTHH:mm:ss.FFFzzz");

    public ValueTask EndRow(CancellationToken cancellation)
    {
        _block.Write("\r\n"u8);
        _inRow = false;
        return _block.WrittenCount < BlockBytes ? ValueTask.CompletedTask : Send(cancellation);
    }

    public async ValueTask DisposeAsync()
    {
        await Send(CancellationToken.None);
        await _stream.FlushAsync();
    }

    private async ValueTask Send(CancellationToken cancellation)
    {
        try
        {
            await _stream.WriteAsync(_block.WrittenMemory, cancellation);
        }
        finally
        {
            // Part of a block that failed may have gone out, so it is never sent again.
            _block.ResetWrittenCount();
        }
    }

    private void Time(DateTimeOffset? time, string format)
    {
        Separate();
        if (time is { } value)
        {
            Format(value, format);
        }
    }

    private void Format<T>(T value, ReadOnlySpan<char> format)
        where T : IUtf8SpanFormattable
    {
        value.TryFormat(_block.GetSpan(LongestValue), out var written, format, CultureInfo.InvariantCulture);
        _block.Advance(written);
    }

    private void Separate()
    {
        if (_inRow)
        {
            _block.Write(","u8);
        }

        _inRow = true;
    }
}
