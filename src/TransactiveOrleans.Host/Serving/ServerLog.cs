using System.Globalization;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Logging.Console;

namespace TransactiveOrleans.Host.Serving;

/// <summary>
/// The server's log on standard error: one line an entry, and by default only what an operator should act on or know.
/// </summary>
internal sealed class ServerLog(bool verbose, CancellationToken stopping) : ConsoleFormatter(FormatName)
{
    private const string FormatName = "transactive";
    private const string OwnCategory = "TransactiveOrleans";

    public static void Configure(ILoggingBuilder logging, bool verbose, CancellationToken stopping)
    {
        logging.Services.AddSingleton<ConsoleFormatter>(new ServerLog(verbose, stopping));
        logging.AddConsole(console =>
        {
            console.FormatterName = FormatName;
            console.LogToStandardErrorThreshold = LogLevel.Trace;

            // A terminal that is paused, or a pipe that nobody reads, must not stop the markets.
            console.QueueFullMode = ConsoleLoggerQueueFullMode.DropWrite;
        });

        // The keys last as long as the process, so after a restart every browser brings a stale antiforgery cookie, and gets a new one.
        logging.AddFilter("Microsoft.AspNetCore.Antiforgery", LogLevel.None);
        if (verbose)
        {
            logging.SetMinimumLevel(LogLevel.Information);
            logging.AddFilter(OwnCategory, LogLevel.Debug);
            return;
        }

        logging.SetMinimumLevel(LogLevel.Warning);
        logging.AddFilter(OwnCategory, LogLevel.Information);

        // Orleans tells of this service's start and stop in its name.
        logging.AddFilter("TransactiveOrleans.Grains.Silos.SiloService", LogLevel.Warning);

        // Orleans warns of each message that a lost silo drops; the engine says once what that means for a market.
        logging.AddFilter("Orleans", LogLevel.Error);
        logging.AddFilter("Polly", LogLevel.Error);

        // A failure to start is reported by the command, in its own words.
        logging.AddFilter("Microsoft.Extensions.Hosting", LogLevel.Critical);
        logging.AddFilter(typeof(Silo).FullName, LogLevel.Critical);
    }

    public override void Write<TState>(in LogEntry<TState> logEntry, IExternalScopeProvider? scopeProvider, TextWriter textWriter)
    {
        // Calls that are under way when the last silo stops have nowhere to go.
        // Nothing is lost: their round is cleared after a restart.
        if (stopping.IsCancellationRequested && !verbose && logEntry.Exception is OrleansException)
        {
            return;
        }

        var time = DateTimeOffset.Now.ToString("yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture);
        var own = logEntry.Category.StartsWith(OwnCategory, StringComparison.Ordinal);
        var source = own && !verbose ? "" : $"{logEntry.Category}: ";
        var cause = logEntry.Exception is { } error ? $" ({error.Message})" : "";
        textWriter.WriteLine($"{time} {LabelOf(logEntry.LogLevel)} {source}{OneLine(logEntry.Formatter(logEntry.State, logEntry.Exception) + cause)}");

        // An error of our own is a fault in the program, and a report of it needs the trace.
        if (logEntry.Exception is not null && (verbose || (own && logEntry.LogLevel >= LogLevel.Error)))
        {
            foreach (var line in logEntry.Exception.ToString().Split('\n'))
            {
                textWriter.WriteLine($"    {OneLine(line)}");
            }
        }
    }

    private static string LabelOf(LogLevel level) => level switch
    {
        >= LogLevel.Error => "error  ",
        LogLevel.Warning => "warning",
        LogLevel.Information => "info   ",
        _ => "debug  ",
    };

    // Messages may quote what users sent, which must not start a line of its own or steer the terminal.
    private static string OneLine(string text) => string.Concat(text.Select(letter => char.IsControl(letter) ? ' ' : letter));
}
