namespace TransactiveOrleans.Core.Clearing;

/// <summary>
/// A message belongs to a session, tree or round that is over, or its receiver has lost its part in it. The round is run again.
/// </summary>
[GenerateSerializer, Alias("transactive.error.stale")]
internal sealed class StaleException(string message, Exception? cause = null) : Exception(message, cause);
