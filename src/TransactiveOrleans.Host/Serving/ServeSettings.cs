using TransactiveOrleans.Grains;
using TransactiveOrleans.Host.Clustering;

namespace TransactiveOrleans.Host.Serving;

/// <summary>What <c>serve</c> was asked for, by options or variables. Not a record, whose text would show the token.</summary>
internal sealed class ServeSettings
{
    /// <summary>As given, if at all; <see cref="ListenAddresses"/> knows the other places to look.</summary>
    public string? Urls { get; init; }

    public string? Token { get; init; }

    public bool Demo { get; init; }

    public bool Verbose { get; init; }

    public required ClusterSettings Cluster { get; init; }

    public required EngineOptions Engine { get; init; }
}
