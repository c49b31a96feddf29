namespace TransactiveOrleans.Contracts;

/// <summary>The market, agent, link or round is not there. The message says which.</summary>
[GenerateSerializer, Alias("transactive.error.not-found")]
public sealed class NotFoundException(string message) : Exception(message);

[GenerateSerializer, Alias("transactive.error.exists")]
public sealed class MarketExistsException(string message) : Exception(message);

/// <summary>Storage or the cluster can't serve the call for now. Nothing was acknowledged; try again.</summary>
[GenerateSerializer, Alias("transactive.error.unavailable")]
public sealed class MarketUnavailableException(string message) : Exception(message);

/// <summary>
/// A round could not be cleared, and trying again would not help. The market has stopped, and nothing of the round was stored.
/// </summary>
[GenerateSerializer, Alias("transactive.error.fault")]
public sealed class MarketFaultException(MarketFault fault) : Exception(fault.ToString())
{
    [Id(0)]
    public MarketFault Fault { get; } = fault;
}
