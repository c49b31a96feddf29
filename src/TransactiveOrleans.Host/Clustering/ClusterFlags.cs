using System.CommandLine;
using System.Globalization;
using System.Net;
using System.Net.Sockets;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Grains;

namespace TransactiveOrleans.Host.Clustering;

/// <summary>The options of <c>serve</c> that make up its <see cref="ClusterSettings"/>. Each is also an environment variable; the command line wins.</summary>
internal sealed class ClusterFlags
{
    private readonly List<Option> _all = [];
    private readonly Option<string> _data;
    private readonly Option<string> _postgres;
    private readonly Option<bool> _frontEnd;
    private readonly Option<string> _advertise;
    private readonly Option<string> _siloPort;
    private readonly Option<string> _gatewayPort;
    private readonly Option<string> _siloTls;
    private readonly Option<bool> _noSiloTls;
    private readonly Option<string> _keepRounds;
    private readonly Option<string> _keepAgents;

    public ClusterFlags()
    {
        var engine = new EngineOptions();
        _data = Add<string>("--data", "DIR", "The folder of the SQLite database. Default: 'transactive' in your application data folder.");
        _postgres = Add<string>("--postgres", "CONNECTION", "Join the cluster in this PostgreSQL database: a connection string or a postgres:// URL.");
        _frontEnd = Add<bool>("--frontend", null, "Serve console and API for a cluster, with no silo in this process.");
        _advertise = Add<string>("--advertise", "ADDRESS", "The address or host name at which other machines reach this silo. Default: loopback.");
        _siloPort = Add<string>("--silo-port", "N", $"The port for other silos. Default: a free one on loopback, else {SiloEndpoints.UsualSiloPort}.");
        _gatewayPort = Add<string>("--gateway-port", "N", $"The port for front ends and .NET clients. Default: none on SQLite, a free one on loopback, else {SiloEndpoints.UsualGatewayPort}.");
        _siloTls = Add<string>("--silo-tls", "DIR", "Use mutual TLS on both ports, with tls.crt, tls.key and ca.crt from this folder.");
        _noSiloTls = Add<bool>("--no-silo-tls", null, "Go beyond loopback without TLS. Whoever reaches the two ports controls every market.");
        _keepRounds = Add<string>("--keep-rounds", "N", $"How many rounds of history each market keeps. Default: {engine.KeepRounds}.");
        _keepAgents = Add<string>("--keep-agents", "N", $"Markets of up to N agents keep all those rounds in full, larger ones fewer. Default: {engine.KeepAgents}.");
    }

    public void AddTo(Command command) => _all.ForEach(command.Options.Add);

    /// <param name="environment">Looks up a variable; the process's own by default.</param>
    /// <exception cref="InvalidInputException">With every option that is wrong.</exception>
    public ClusterSettings Read(ParseResult parsed, Func<string, string?>? environment = null)
    {
        var given = new Given(parsed, environment ?? Environment.GetEnvironmentVariable);
        var engine = new EngineOptions();
        engine.KeepRounds = given.Number(_keepRounds, Limits.Rounds) ?? engine.KeepRounds;
        engine.KeepAgents = given.Number(_keepAgents, Limits.Agents) ?? engine.KeepAgents;
        var settings = new ClusterSettings
        {
            DataFolder = given.Text(_data) ?? ClusterSettings.DefaultDataFolder,
            Postgres = given.Text(_postgres),
            FrontEnd = given.Switch(_frontEnd),
            Address = ReadAddress(given),
            SiloPort = given.Number(_siloPort, IPEndPoint.MaxPort),
            GatewayPort = given.Number(_gatewayPort, IPEndPoint.MaxPort),
            Tls = given.Text(_siloTls) is { } folder ? SiloTls.Load(folder, reason => given.Refuse(_siloTls, reason)) : null,
            Engine = engine,
        };
        CheckTogether(settings, given);
        InvalidInputException.ThrowIfAny(given.Problems);
        return settings;
    }

    private static string VariableOf(Option option) => "TRANSACTIVE_" + option.Name.TrimStart('-').Replace('-', '_').ToUpperInvariant();

    private Option<T> Add<T>(string name, string? valueName, string description)
    {
        var option = new Option<T>(name) { HelpName = valueName };
        option.Description = $"{description} [{VariableOf(option)}]";
        _all.Add(option);
        return option;
    }

    private IPAddress ReadAddress(Given given)
    {
        if (given.Text(_advertise) is not { } text)
        {
            return IPAddress.Loopback;
        }

        try
        {
            var addresses = IPAddress.TryParse(text, out var literal) ? [literal] : Dns.GetHostAddresses(text);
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

        given.Refuse(_advertise, $"'{text}' is not an address at which others can reach this machine. Give one IP address or host name, with no port.");
        return IPAddress.Loopback;
    }

    private void CheckTogether(ClusterSettings settings, Given given)
    {
        var wantsTls = given.Text(_siloTls) is not null;
        var wantsNoTls = given.Switch(_noSiloTls);
        var beyondLoopback = !settings.FrontEnd && !IPAddress.IsLoopback(settings.Address);
        if (settings.FrontEnd && settings.Postgres is null)
        {
            given.Refuse(_frontEnd, "a front end finds its cluster in PostgreSQL. Give --postgres as well.");
        }

        if (beyondLoopback && settings.Postgres is null)
        {
            given.Refuse(_advertise, "a silo on SQLite stays on loopback. To span machines, give --postgres as well.");
        }
        else if (beyondLoopback && !wantsTls && !wantsNoTls)
        {
            given.Refuse(_advertise, "whoever reaches a silo's ports controls every market. Give --silo-tls DIR, or --no-silo-tls on a network that you trust.");
        }

        if (wantsTls && wantsNoTls)
        {
            given.Refuse(_noSiloTls, "it contradicts --silo-tls. Give one of them.");
        }

        if (settings.SiloPort is not null && settings.SiloPort == settings.GatewayPort)
        {
            given.Refuse(_gatewayPort, "it must differ from --silo-port.");
        }
    }

    /// <summary>One command line with its environment, and what is wrong with them.</summary>
    private sealed class Given(ParseResult parsed, Func<string, string?> environment)
    {
        public List<Problem> Problems { get; } = [];

        public void Refuse(Option option, string reason) => Problems.Add(new Problem(IsTyped(option) ? option.Name : VariableOf(option), reason));

        public string? Text(Option<string> option)
        {
            // An empty variable is an unset one. An empty argument is most often a script's mistake, and must not fall back to other storage.
            var text = IsTyped(option) ? parsed.GetValue(option) : environment(VariableOf(option));
            if (string.IsNullOrWhiteSpace(text) && IsTyped(option) && !Problems.Exists(problem => problem.Place == option.Name))
            {
                Refuse(option, "its value is empty.");
            }

            return string.IsNullOrWhiteSpace(text) ? null : text.Trim();
        }

        public int? Number(Option<string> option, int most)
        {
            if (Text(option) is not { } text)
            {
                return null;
            }

            if (int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var number) && number >= 1 && number <= most)
            {
                return number;
            }

            Refuse(option, $"'{text}' is not a whole number from 1 to {most}.");
            return null;
        }

        public bool Switch(Option<bool> option)
        {
            var text = IsTyped(option) ? parsed.GetValue(option).ToString() : environment(VariableOf(option)) ?? "";
            var word = text.Trim().ToLowerInvariant();
            var on = word is "true" or "1" or "yes" or "on";
            if (!on && word is not ("" or "false" or "0" or "no" or "off"))
            {
                Refuse(option, $"'{text}' is neither true nor false.");
            }

            return on;
        }

        private bool IsTyped(Option option) => parsed.GetResult(option) is { Implicit: false };
    }
}
