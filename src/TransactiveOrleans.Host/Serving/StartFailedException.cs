namespace TransactiveOrleans.Host.Serving;

/// <summary>The server could not start, for a reason that the message gives in plain words.</summary>
internal sealed class StartFailedException(string message, Exception cause) : Exception(message, cause);
