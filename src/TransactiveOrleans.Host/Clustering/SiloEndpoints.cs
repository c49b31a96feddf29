using System.Net;
using System.Net.Sockets;
using TransactiveOrleans.Core.Markets;

namespace TransactiveOrleans.Host.Clustering;

/// <summary>
/// Where a silo listens: for other silos, and for clients if it takes any. The ports are reserved until this is disposed of.
/// </summary>
/// <remarks>
/// Orleans binds them seconds after they are chosen, and lets a port be shared. Were they free meanwhile, a silo that starts at the
/// same time could be given the same one, and each would then get some of the other's connections.
/// </remarks>
internal sealed class SiloEndpoints : IDisposable
{
    public const int UsualSiloPort = 11111;
    public const int UsualGatewayPort = 30000;

    private readonly List<Socket> _reserved = [];

    private SiloEndpoints(ClusterSettings settings)
    {
        var anyPort = IPAddress.IsLoopback(settings.Address);
        var takesClients = settings.Postgres is not null || settings.GatewayPort is not null;
        try
        {
            Silo = Reserve(settings.Address, settings.SiloPort ?? (anyPort ? 0 : UsualSiloPort), "--silo-port");
            Gateway = takesClients
                ? Reserve(settings.Address, settings.GatewayPort ?? (anyPort ? 0 : UsualGatewayPort), "--gateway-port")
                : null;
        }
        catch (InvalidInputException)
        {
            Dispose();
            throw;
        }

        // Only Linux is known to pass connections by a socket that is bound and does not listen.
        if (!OperatingSystem.IsLinux())
        {
            Dispose();
        }
    }

    public IPEndPoint Silo { get; }

    public IPEndPoint? Gateway { get; }

    /// <summary>
    /// On loopback any free port will do, so several servers on one machine never collide. Beyond it a firewall needs to know them.
    /// A gateway asks for no token, so a silo on SQLite, which has no front ends, opens one only when told to.
    /// </summary>
    /// <exception cref="InvalidInputException">A port is taken, or the address is not this machine's.</exception>
    public static SiloEndpoints Choose(ClusterSettings settings) => new(settings);

    public void Dispose() => _reserved.ForEach(socket => socket.Dispose());

    private IPEndPoint Reserve(IPAddress address, int port, string option)
    {
        var socket = new Socket(address.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
        _reserved.Add(socket);
        try
        {
            socket.Bind(new IPEndPoint(address, port));

            // Only now, so that a port in use was refused above.
            socket.SetSocketOption(SocketOptionLevel.Socket, SocketOptionName.ReuseAddress, true);
            return (IPEndPoint)socket.LocalEndPoint!;
        }
        catch (SocketException error)
        {
            throw new InvalidInputException(error.SocketErrorCode == SocketError.AddressNotAvailable
                ? new Problem("--advertise", $"{address} is not an address of this machine.")
                : new Problem(option, $"port {port} on {address} is in use or not allowed. Choose another."));
        }
    }
}
