using System.Runtime.InteropServices;

namespace TransactiveOrleans.Host.Terminal;

/// <summary>Whoever was reading standard output has closed it.</summary>
internal sealed class OutputClosedException() : IOException("Standard output was closed.");

/// <summary>
/// Standard output, which stops a command whose reader has gone. .NET's own stream drops such writes and lets it go on.
/// </summary>
internal sealed class StandardOutput : Stream
{
    private const int Descriptor = 1;
    private const short Writable = 0x4;
    private const short ErrorOrHangUp = 0x8 | 0x10;

    private readonly Stream _console = Console.OpenStandardOutput();

    private StandardOutput()
    {
    }

    public static Stream Stream { get; } = new StandardOutput();

    public override bool CanRead => false;

    public override bool CanSeek => false;

    public override bool CanWrite => true;

    public override long Length => throw new NotSupportedException();

    public override long Position { get => throw new NotSupportedException(); set => throw new NotSupportedException(); }

    /// <summary>Writes text for people, in the terminal's encoding.</summary>
    public static Task WriteLines(IEnumerable<string> lines) =>
        Console.Out.WriteLineAsync(string.Join(Environment.NewLine, lines.Select(StandardError.Printable)));

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        var request = new PollRequest { Descriptor = Descriptor, Wanted = Writable };
        if (!OperatingSystem.IsWindows() && Poll(ref request, count: 1, milliseconds: 0) > 0 && (request.Found & ErrorOrHangUp) != 0)
        {
            throw new OutputClosedException();
        }

        _console.Write(buffer);
    }

    public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

    public override void Flush() => _console.Flush();

    public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    [DllImport("libc", EntryPoint = "poll")]
    private static extern int Poll(ref PollRequest request, nuint count, int milliseconds);

    private struct PollRequest
    {
        public int Descriptor;
        public short Wanted;
        public short Found;
    }
}
