using System.Globalization;
using Npgsql;

namespace TransactiveOrleans.Storage.Postgres;

/// <summary>Reads a connection in either usual form. No message repeats any of the text, which may hold a password.</summary>
internal static class PostgresConnectionString
{
    private const string Forms = "Write it as \"Host=HOST;Port=5432;Database=NAME;Username=USER;Password=SECRET\" or as "
        + "postgres://USER:SECRET@HOST:5432/NAME. Quote a password that holds a semicolon; in a URL, percent-encode it.";

    /// <summary>The settings whose names in a URL are not Npgsql's with underscores for spaces.</summary>
    private static readonly Dictionary<string, string> UrlNames = new()
    {
        ["user"] = "Username",
        ["dbname"] = "Database",
        ["connect_timeout"] = "Timeout",
        ["sslrootcert"] = "Root Certificate",
        ["sslcert"] = "SSL Certificate",
        ["sslkey"] = "SSL Key",
    };

    /// <exception cref="FormatException">It is in neither form, or names no host.</exception>
    public static NpgsqlConnectionStringBuilder Parse(string text)
    {
        NpgsqlConnectionStringBuilder settings;
        try
        {
            text = text.Trim();
            var isUrl = text.StartsWith("postgres://", StringComparison.OrdinalIgnoreCase) || text.StartsWith("postgresql://", StringComparison.OrdinalIgnoreCase);
            settings = isUrl ? FromUrl(new Uri(text)) : new NpgsqlConnectionStringBuilder(text);
        }
        catch (Exception error) when (error is ArgumentException or FormatException or KeyNotFoundException)
        {
            throw new FormatException($"The connection can't be read. {Forms}");
        }

        return string.IsNullOrWhiteSpace(settings.Host) ? throw new FormatException($"The connection names no host. {Forms}") : settings;
    }

    private static NpgsqlConnectionStringBuilder FromUrl(Uri url)
    {
        var settings = new NpgsqlConnectionStringBuilder();
        var login = url.UserInfo.Split(':', 2);
        Set("Host", url.IdnHost);
        Set("Port", url.Port > 0 ? url.Port.ToString(CultureInfo.InvariantCulture) : null);
        Set("Database", url.AbsolutePath.TrimStart('/'));
        Set("Username", login[0]);
        Set("Password", login.ElementAtOrDefault(1));
        foreach (var pair in url.Query.TrimStart('?').Split('&', StringSplitOptions.RemoveEmptyEntries))
        {
            var parts = pair.Split('=', 2);
            var value = parts.ElementAtOrDefault(1);
            Set(UrlNames.GetValueOrDefault(parts[0]) ?? parts[0].Replace('_', ' '), parts[0] == "sslmode" ? value?.Replace("-", "") : value);
        }

        return settings;

        void Set(string name, string? escaped)
        {
            if (!string.IsNullOrEmpty(escaped))
            {
                settings[name] = Uri.UnescapeDataString(escaped);
            }
        }
    }
}
