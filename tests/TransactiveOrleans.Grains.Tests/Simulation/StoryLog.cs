using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;

namespace TransactiveOrleans.Grains.Tests.Simulation;

/// <summary>Puts the engine's warnings into the story of the run under way.</summary>
internal sealed class StoryLog(SimulatedCluster cluster) : ILoggerProvider, ILogger
{
    public ILogger CreateLogger(string categoryName) =>
        categoryName.StartsWith(nameof(TransactiveOrleans), StringComparison.Ordinal) ? this : NullLogger.Instance;

    public bool IsEnabled(LogLevel logLevel) => logLevel >= LogLevel.Warning;

    public void Log<TState>(
        LogLevel logLevel, EventId eventId, TState state, Exception exception, Func<TState, Exception, string> formatter)
    {
        if (IsEnabled(logLevel))
        {
            cluster.Faults?.Tell($"{formatter(state, exception)} {exception}");
        }
    }

    public IDisposable BeginScope<TState>(TState state) => null;

    public void Dispose()
    {
    }
}
