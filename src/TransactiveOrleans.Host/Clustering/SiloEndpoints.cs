using System.Net;
using System.Net.Sockets;
using TransactiveOrleans.Core.Markets;

namespace TransactiveOrleans.Host.Clustering;

/// <summary>Where a silo listens: for other silos, and for clients if it takes any.</summary>
internal sealed record SiloEndpoints(IPEndPoint Silo, IPEndPoint? Gateway)
{
    public const int UsualSiloPort = 11111;
    public const int UsualGatewayPort = 30000;

    /// <summary>
    /// On loopback any free port will do, so several servers on one machine never collide. Beyond it a firewall needs to know them.
    /// A gateway asks for no token, so a silo on SQLite, which has no front ends, opens one only when told to.
    /// </summary>
    /// <exception cref="InvalidInputException">A port is taken, or the address is not this machine's.</exception>
    public static SiloEndpoints Choose(ClusterSettings settings)
    {
        var anyPort = IPAddress.IsLoopback(settings.Address);
        var takesClients = settings.Postgres is not null || settings.GatewayPort is not null;
        using var silo = Bind(settings.Address, settings.SiloPort ?? (anyPort ? 0 : UsualSiloPort), "--silo-port");
        using var gateway = takesClients ? Bind(settings.Address, settings.GatewayPort ?? (anyPort ? 0 : UsualGatewayPort), "--gateway-port") : null;
        return new SiloEndpoints((IPEndPoint)silo.LocalEndPoint!, (IPEndPoint?)gateway?.LocalEndPoint);
    }

    private static Socket Bind(IPAddress address, int port, string option)
    {
        var socket = new Socket(address.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
        try
        {
            socket.Bind(new IPEndPoint(address, port));
            return socket;
        }
        catch (SocketException error)
        {
            socket.Dispose();
            throw new InvalidInputException(error.SocketErrorCode == SocketError.AddressNotAvailable
                ? new Problem("--advertise", $"{address} is not an address of this machine.")
                : new Problem(option, $"port {port} on {address} is in use or not allowed. Choose another."));
        }
    }
}
