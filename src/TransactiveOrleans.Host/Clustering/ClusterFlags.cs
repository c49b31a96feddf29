using System.CommandLine;
using System.Globalization;
using System.Net;
using System.Net.Sockets;
using TransactiveOrleans.Core.Markets;

namespace TransactiveOrleans.Host.Clustering;

/// <summary>The options of <c>serve</c> that make up its <see cref="ClusterSettings"/>.</summary>
internal sealed class ClusterFlags
{
    private readonly Option<string> _data = Text("--data", "DIR",
        "The folder of the SQLite database. [default: 'transactive' in your application data folder]");

    private readonly Option<string> _postgres = Text("--postgres", "CONNECTION",
        "Join the cluster in this PostgreSQL database: a connection string or a postgres:// URL.");

    private readonly Option<bool> _frontEnd = new("--frontend")
    {
        Description = "Serve console and API for a cluster, with no silo in this process.",
    };

    private readonly Option<string> _advertise = Text("--advertise", "ADDRESS",
        "The address or host name at which other machines reach this silo. [default: loopback]");

    private readonly Option<string> _siloPort = Text("--silo-port", "N",
        $"The port for other silos. [default: a free one on loopback, else {SiloEndpoints.UsualSiloPort}]");

    private readonly Option<string> _gatewayPort = Text("--gateway-port", "N",
        $"The port for front ends and .NET clients. [default: none on SQLite, a free one on loopback, else {SiloEndpoints.UsualGatewayPort}]");

    private readonly Option<string> _siloTls = Text(
        "--silo-tls", "DIR", "Use mutual TLS on both ports, with tls.crt, tls.key and ca.crt from this folder.");

    private readonly Option<bool> _noSiloTls = new("--no-silo-tls")
    {
        Description = "Go beyond loopback without TLS. Whoever reaches the two ports controls every market.",
    };

    public Option[] Options => [_data, _postgres, _frontEnd, _advertise, _siloPort, _gatewayPort, _siloTls, _noSiloTls];

    /// <exception cref="InvalidInputException">With every option that is wrong.</exception>
    public ClusterSettings Read(ParseResult parsed)
    {
        // An empty value is most often a script's unset variable, and must not fall back to other storage.
        var empty = Options.OfType<Option<string>>()
            .Where(option => parsed.GetValue(option) is { } text && string.IsNullOrWhiteSpace(text));
        InvalidInputException.ThrowIfAny([.. empty.Select(option => new Problem(option.Name, "its value is empty."))]);

        var problems = new List<Problem>();
        var settings = new ClusterSettings
        {
            DataFolder = parsed.GetValue(_data) ?? ClusterSettings.DefaultDataFolder,
            Postgres = parsed.GetValue(_postgres),
            FrontEnd = parsed.GetValue(_frontEnd),
            Address = parsed.GetValue(_advertise) is { } address ? ReadAddress(address, problems) : IPAddress.Loopback,
            SiloPort = ReadPort(parsed, _siloPort, problems),
            GatewayPort = ReadPort(parsed, _gatewayPort, problems),
            Tls = parsed.GetValue(_siloTls) is { } folder
                ? SiloTls.Load(folder, reason => problems.Add(new Problem(_siloTls.Name, reason)))
                : null,
        };
        InvalidInputException.ThrowIfAny([.. problems, .. Conflicts(settings, parsed)]);
        return settings;
    }

    private static Option<string> Text(string name, string valueName, string description) =>
        new(name) { HelpName = valueName, Description = description };

    private static int? ReadPort(ParseResult parsed, Option<string> option, List<Problem> problems)
    {
        if (parsed.GetValue(option) is not { } text)
        {
            return null;
        }

        if (ushort.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var port) && port > 0)
        {
            return port;
        }

        problems.Add(new Problem(option.Name, $"'{text}' is not a port. Give a whole number from 1 to {IPEndPoint.MaxPort}."));
        return null;
    }

    private IPAddress ReadAddress(string text, List<Problem> problems)
    {
        try
        {
            var addresses = IPAddress.TryParse(text, out var literal) ? [literal]
                : Uri.CheckHostName(text) == UriHostNameType.Dns ? Dns.GetHostAddresses(text)
                : [];
            var usable = addresses.Except([IPAddress.Any, IPAddress.IPv6Any]);
            if (usable.OrderBy(address => address.AddressFamily != AddressFamily.InterNetwork).FirstOrDefault() is { } chosen)
            {
                return chosen;
            }
        }
        catch (Exception error) when (error is SocketException or ArgumentException)
        {
            // Refused below, like a name that has no address.
        }

        problems.Add(new Problem(
            _advertise.Name,
            $"'{text}' is not an address at which others can reach this machine. Give one IP address or host name, with no port."));
        return IPAddress.Loopback;
    }

    private IEnumerable<Problem> Conflicts(ClusterSettings settings, ParseResult parsed)
    {
        var wantsTls = parsed.GetValue(_siloTls) is not null;
        var wantsNoTls = parsed.GetValue(_noSiloTls);
        var beyondLoopback = !settings.FrontEnd && !IPAddress.IsLoopback(settings.Address);
        if (settings.FrontEnd && settings.Postgres is null)
        {
            yield return new Problem(_frontEnd.Name, "a front end finds its cluster in PostgreSQL. Give --postgres as well.");
        }

        if (beyondLoopback && settings.Postgres is null)
        {
            yield return new Problem(_advertise.Name, "a silo on SQLite stays on loopback. To span machines, give --postgres as well.");
        }
        else if (beyondLoopback && !wantsTls && !wantsNoTls)
        {
            yield return new Problem(_advertise.Name,
                "whoever reaches a silo's ports controls every market. Give --silo-tls DIR, or --no-silo-tls on a network that you trust.");
        }

        if (wantsTls && wantsNoTls)
        {
            yield return new Problem(_noSiloTls.Name, "it contradicts --silo-tls. Give one of them.");
        }

        if (settings.SiloPort is not null && settings.SiloPort == settings.GatewayPort)
        {
            yield return new Problem(_gatewayPort.Name, "it must differ from --silo-port.");
        }
    }
}
