using System.Globalization;
using System.Text.RegularExpressions;
using Npgsql;

namespace TransactiveOrleans.Storage.Postgres;

/// <summary>Reads a connection as .NET spells it, or in either of psql's forms. No message repeats any of the text, which may hold a password.</summary>
internal static partial class PostgresConnectionString
{
    private const string Forms = "Write it as \"Host=HOST;Port=5432;Database=NAME;Username=USER;Password=SECRET\" or as "
        + "postgres://USER:SECRET@HOST:5432/NAME. Quote a password that holds a semicolon; in a URL, percent-encode it.";

    /// <summary>The settings whose names in psql are not Npgsql's with underscores for spaces.</summary>
    private static readonly Dictionary<string, string> PsqlNames = new(StringComparer.OrdinalIgnoreCase)
    {
        ["user"] = "Username",
        ["dbname"] = "Database",
        ["connect_timeout"] = "Timeout",
        ["sslrootcert"] = "Root Certificate",
        ["sslcert"] = "SSL Certificate",
        ["sslkey"] = "SSL Key",
    };

    /// <exception cref="FormatException">It is in none of the forms, or names no host.</exception>
    public static NpgsqlConnectionStringBuilder Parse(string text)
    {
        NpgsqlConnectionStringBuilder settings;
        try
        {
            settings = Read(text.Trim());
        }
        catch (Exception error) when (error is ArgumentException or FormatException or KeyNotFoundException)
        {
            throw new FormatException($"The connection can't be read. {Forms}");
        }

        // A slip of a separator can push the password into a setting that later messages do show.
        var slipped = $"{settings.Host}{settings.Database}{settings.Username}".Contains('=') || settings.Database?.Contains('@') == true;
        return slipped || string.IsNullOrWhiteSpace(settings.Host) ? throw new FormatException($"The connection names no clear host and database. {Forms}") : settings;
    }

    [GeneratedRegex(@"^(?:(?<name>\w+)=(?:'(?<value>[^']*)'|(?<value>[^\s;']+))(?:\s+|$))+$")]
    private static partial Regex SpacedPairs();

    private static NpgsqlConnectionStringBuilder Read(string text)
    {
        if (text.StartsWith("postgres://", StringComparison.OrdinalIgnoreCase) || text.StartsWith("postgresql://", StringComparison.OrdinalIgnoreCase))
        {
            return FromPsql(UrlSettings(new Uri(text)).Select(setting => (setting.Name, Uri.UnescapeDataString(setting.Value))));
        }

        return SpacedPairs().Match(text) is { Success: true } pairs
            ? FromPsql(pairs.Groups["name"].Captures.Zip(pairs.Groups["value"].Captures, (name, value) => (name.Value, value.Value)))
            : new NpgsqlConnectionStringBuilder(text);
    }

    private static IEnumerable<(string Name, string Value)> UrlSettings(Uri url)
    {
        var login = url.UserInfo.Split(':', 2);
        yield return ("host", url.IdnHost);
        yield return ("port", url.Port > 0 ? url.Port.ToString(CultureInfo.InvariantCulture) : "");
        yield return ("dbname", url.AbsolutePath.TrimStart('/'));
        yield return ("user", login[0]);
        yield return ("password", login.ElementAtOrDefault(1) ?? "");
        foreach (var pair in url.Query.TrimStart('?').Split('&').Select(pair => pair.Split('=', 2)))
        {
            yield return (pair[0], pair.ElementAtOrDefault(1) ?? "");
        }
    }

    private static NpgsqlConnectionStringBuilder FromPsql(IEnumerable<(string Name, string Value)> given)
    {
        var settings = new NpgsqlConnectionStringBuilder();
        foreach (var (name, value) in given.Where(setting => setting.Value.Length > 0))
        {
            settings[PsqlNames.GetValueOrDefault(name) ?? name.Replace('_', ' ')] = name == "sslmode" ? value.Replace("-", "") : value;
        }

        return settings;
    }
}
