namespace TransactiveOrleans.Host.Serving;

/// <summary>The server could not start or go on, for a reason that the message gives in plain words.</summary>
internal sealed class ServerFailedException(string message, Exception? cause = null) : Exception(message, cause);
