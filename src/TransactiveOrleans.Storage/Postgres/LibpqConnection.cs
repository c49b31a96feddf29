using System.Text.RegularExpressions;
using Npgsql;
using static TransactiveOrleans.Storage.Postgres.PostgresConnectionString;

namespace TransactiveOrleans.Storage.Postgres;

/// <summary>Turns psql's two forms of a connection, a URL and "host=db dbname=grid", into Npgsql's settings.</summary>
internal static partial class LibpqConnection
{
    /// <summary>Npgsql's name for each of libpq's.</summary>
    private static readonly Dictionary<string, string> Names = new(StringComparer.OrdinalIgnoreCase)
    {
        ["user"] = "Username",
        ["password"] = "Password",
        ["dbname"] = "Database",
        ["connect_timeout"] = "Timeout",
        ["target_session_attrs"] = "Target Session Attributes",
        ["keepalives"] = "TCP Keepalive",
        ["keepalives_idle"] = "TCP Keepalive Time",
        ["keepalives_interval"] = "TCP Keepalive Interval",
        ["channel_binding"] = "Channel Binding",
        ["gssencmode"] = "GSS Encryption Mode",
        ["sslmode"] = "SSL Mode",
        ["sslrootcert"] = "Root Certificate",
        ["sslcert"] = "SSL Certificate",
        ["sslkey"] = "SSL Key",
    };

    /// <summary>
    /// Npgsql has none of these. A silent server is found sooner by <see cref="PostgresDatabase"/>, and only one takes writes.
    /// </summary>
    private static readonly string[] Needless =
        ["keepalives_count", "tcp_user_timeout", "load_balance_hosts", "fallback_application_name"];

    private static readonly string[] Unsupported =
    [
        "hostaddr", "service", "replication", "requirepeer", "requiressl", "gsslib", "gssdelegation", "sslcertmode", "sslcompression",
        "sslcrl", "sslcrldir", "sslsni", "ssl_min_protocol_version", "ssl_max_protocol_version",
    ];

    /// <summary>Null if it is in neither form.</summary>
    /// <exception cref="FormatException">It has a setting that can't be used.</exception>
    public static NpgsqlConnectionStringBuilder? Read(string text)
    {
        if (Scheme().Match(text) is { Success: true } scheme)
        {
            return Translate(UrlSettings(UrlParts().Match(text[scheme.Length..]) is { Success: true } url ? url : throw Unreadable()));
        }

        if (SpacedPairs().Match(text) is not { Success: true } pairs)
        {
            return null;
        }

        var values = pairs.Groups["value"].Captures.Select(value => Escaped().Replace(value.Value, "$1"));
        return Translate(pairs.Groups["name"].Captures.Select(name => name.Value).Zip(values));
    }

    [GeneratedRegex("^postgres(ql)?://", RegexOptions.IgnoreCase)]
    private static partial Regex Scheme();

    [GeneratedRegex(@"^(?:(?<user>[^:@/?#]*)(?::(?<password>[^@/?#]*))?@)?(?<hosts>[^@/?#]*)(?:/(?<dbname>[^?#]*))?(?:\?(?<query>[^#]*))?$")]
    private static partial Regex UrlParts();

    [GeneratedRegex(@"^(?>(?<name>\w+)\s*=\s*(?:'(?<value>(?:\\.|[^'\\])*)'|(?<value>[^\s;']+))(?:\s+|$))+$")]
    private static partial Regex SpacedPairs();

    [GeneratedRegex(@"\\([\\'])")]
    private static partial Regex Escaped();

    private static IEnumerable<(string Name, string Value)> UrlSettings(Match url)
    {
        var servers = Array.ConvertAll(url.Groups["hosts"].Value.Split(','), SplitAddress);
        var query = url.Groups["query"].Value.Split('&').Select(pair => pair.Split('=', 2));
        (string Name, string Value)[] encoded =
        [
            ("host", string.Join(',', servers.Select(server => server.Host))),
            ("port", string.Join(',', servers.Select(server => server.Port))),
            ("dbname", url.Groups["dbname"].Value),
            ("user", url.Groups["user"].Value),
            ("password", url.Groups["password"].Value),
            .. query.Select(pair => (pair[0], pair.ElementAtOrDefault(1) ?? "")),
        ];
        return encoded.Select(setting => (setting.Name, Uri.UnescapeDataString(setting.Value)));
    }

    private static NpgsqlConnectionStringBuilder Translate(IEnumerable<(string Name, string Value)> given)
    {
        var settings = new NpgsqlConnectionStringBuilder();
        var (hosts, ports) = ("", "");
        foreach (var (name, value) in given.Where(setting => setting.Value.Length > 0 && !Needless.Contains(setting.Name)))
        {
            switch (name.ToLowerInvariant())
            {
                case "host":
                    hosts = value;
                    break;
                case "port":
                    ports = value;
                    break;
                default:
                    Set(settings, name, value);
                    break;
            }
        }

        settings.Host = hosts.Length == 0 ? settings.Host : Addresses(hosts.Split(','), ports.Split(','));
        return settings;
    }

    /// <summary>One port holds for every host.</summary>
    private static string Addresses(string[] hosts, string[] ports)
    {
        if (ports.Length != 1 && ports.Length != hosts.Length)
        {
            throw new FormatException(
                $"The connection has {hosts.Length} hosts and {ports.Length} ports. Give one port, or one for each host.");
        }

        return string.Join(',', hosts.Select((host, place) =>
            ports[place % ports.Length] is { Length: > 0 } port ? $"[{host.Trim()}]:{port}" : host));
    }

    private static void Set(NpgsqlConnectionStringBuilder settings, string name, string value)
    {
        if (Unsupported.Contains(name))
        {
            throw new FormatException($"The connection's setting {name} is not supported. Leave it out.");
        }

        try
        {
            settings[Names.GetValueOrDefault(name) ?? name.Replace('_', ' ')] = name switch
            {
                "sslmode" => value.Replace("-", ""),
                "keepalives" => (value != "0").ToString(),
                _ => value,
            };
        }
        catch (Exception error) when (error is ArgumentException or FormatException or KeyNotFoundException or OverflowException)
        {
            // A name that is not known may be a piece of a password.
            throw Unreadable(Names.ContainsKey(name) ? name : null);
        }
    }
}
