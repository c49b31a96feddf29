using System.Net;
using System.Net.Sockets;

namespace TransactiveOrleans.Testing;

/// <summary>
/// Passes a loopback port's connections on to another, and can stall them all without closing any, as a hung peer does.
/// </summary>
public sealed class Relay : IDisposable
{
    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly CancellationTokenSource _closing = new();
    private readonly int _target;
    private volatile TaskCompletionSource _resumed = new();
    private volatile TaskCompletionSource _stalled = new();
    private long _allowance = long.MaxValue;

    public Relay(int target)
    {
        _target = target;
        _listener.Start();
        _ = Task.Run(Accept);
    }

    public int Port => ((IPEndPoint)_listener.LocalEndpoint).Port;

    /// <summary>Lets about so many more bytes through, then none. The task ends when the first are held back.</summary>
    public Task StallAfter(long bytes)
    {
        _resumed = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        _stalled = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        Interlocked.Exchange(ref _allowance, bytes);
        return _stalled.Task;
    }

    public void Resume()
    {
        ResumeNewConnections();
        _resumed.TrySetResult();
    }

    /// <summary>Connections that have been held back stay so.</summary>
    public void ResumeNewConnections() => Interlocked.Exchange(ref _allowance, long.MaxValue);

    public void Dispose()
    {
        _closing.Cancel();
        _listener.Dispose();
    }

    private async Task Accept()
    {
        while (true)
        {
            _ = Serve(await _listener.AcceptTcpClientAsync(_closing.Token));
        }
    }

    private async Task Serve(TcpClient caller)
    {
        using (caller)
        {
            using var target = new TcpClient { NoDelay = true };
            caller.NoDelay = true;
            await target.ConnectAsync(IPAddress.Loopback, _target, _closing.Token);
            await Task.WhenAny(Pass(caller.GetStream(), target.GetStream()), Pass(target.GetStream(), caller.GetStream()));
        }
    }

    private async Task Pass(Stream from, Stream to)
    {
        var buffer = new byte[4096];
        while (await from.ReadAsync(buffer, _closing.Token) is > 0 and var count)
        {
            if (Interlocked.Add(ref _allowance, -count) < 0)
            {
                _stalled.TrySetResult();
                await _resumed.Task.WaitAsync(_closing.Token);
            }

            await to.WriteAsync(buffer.AsMemory(0, count), _closing.Token);
        }
    }
}
