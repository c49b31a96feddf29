using System.Net;

namespace TransactiveOrleans.Host.Clustering;

/// <summary>
/// Where a server keeps its markets and how it meets the others. Not a record, whose text would show the connection's password.
/// </summary>
internal sealed class ClusterSettings
{
    public static string DefaultDataFolder =>
        Path.Combine(
            Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify),
            "transactive");

    /// <summary>Used only without <see cref="Postgres"/>.</summary>
    public string DataFolder { get; init; } = DefaultDataFolder;

    public string? Postgres { get; init; }

    /// <summary>Console and API only: an Orleans client with no silo.</summary>
    public bool FrontEnd { get; init; }

    /// <summary>The one address on which the silo listens, and at which the others reach it.</summary>
    public IPAddress Address { get; init; } = IPAddress.Loopback;

    public int? SiloPort { get; init; }

    public int? GatewayPort { get; init; }

    public SiloTls? Tls { get; init; }
}
