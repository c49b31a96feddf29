using System.Runtime.InteropServices;

namespace TransactiveOrleans.Host.Serving;

/// <summary>
/// Takes Ctrl-C, SIGTERM and SIGHUP from the first moment, also while the database is awaited.
/// A second Ctrl-C ends the process at once.
/// </summary>
/// <remarks>It stands in for the host's own lifetime, which listens only once the host starts, and swallows the second.</remarks>
internal sealed class StopSignals : IHostLifetime, IDisposable
{
    private readonly CancellationTokenSource _stop = new();
    private readonly PosixSignalRegistration[] _registrations;

    public StopSignals()
    {
        PosixSignal[] signals = [PosixSignal.SIGINT, PosixSignal.SIGTERM, PosixSignal.SIGHUP, PosixSignal.SIGQUIT];
        _registrations = Array.ConvertAll(signals, signal => PosixSignalRegistration.Create(signal, Take));
    }

    public CancellationToken Token => _stop.Token;

    public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public void Dispose()
    {
        Array.ForEach(_registrations, registration => registration.Dispose());
        _stop.Dispose();
    }

    private void Take(PosixSignalContext signal)
    {
        // "dotnet run" passes SIGTERM on, so a signal to the whole process group arrives twice. Only a person presses twice.
        signal.Cancel = !(_stop.IsCancellationRequested && signal.Signal == PosixSignal.SIGINT);
        _ = _stop.CancelAsync();
    }
}
