using Npgsql;

namespace TransactiveOrleans.Storage.Postgres;

/// <summary>
/// Reads a connection as .NET spells it, or in either of libpq's forms. No message repeats a value, which may be a password.
/// </summary>
internal static class PostgresConnectionString
{
    public const string Forms = "Write it as \"Host=HOST;Port=5432;Database=NAME;Username=USER;Password=SECRET\" or as "
        + "postgres://USER:SECRET@HOST:5432/NAME. Quote a password that holds a semicolon; in a URL, percent-encode it.";

    /// <summary>Returns the settings for each server that it names, in order.</summary>
    /// <exception cref="FormatException">It is in none of the forms, names no host, or has a setting that can't work.</exception>
    public static NpgsqlConnectionStringBuilder[] Parse(string text)
    {
        var settings = Read(text.Trim());

        // A slip of a separator can push the password into a setting that later messages do show.
        var slipped = $"{settings.Host}{settings.Database}{settings.Username}".Contains('=')
            || settings.Database?.Contains('@') == true;
        if (slipped || string.IsNullOrWhiteSpace(settings.Host))
        {
            throw new FormatException($"The connection names no clear host and database. {Forms}");
        }

        if (settings.TargetSessionAttributes is not (null or "any" or "primary" or "prefer-primary" or "read-write"))
        {
            throw new FormatException(
                "The connection's target_session_attrs asks for a standby, but markets must write. Set it to read-write.");
        }

        settings.TargetSessionAttributes = null;
        return [.. settings.Host.Split(',', StringSplitOptions.TrimEntries).Select(host => At(settings, host))];
    }

    public static FormatException Unreadable(string? setting = null) =>
        new(setting is null ? $"The connection can't be read. {Forms}" : $"The connection's {setting} can't be read. {Forms}");

    /// <summary>Splits "db:5432" or "[::1]:5432". The port is empty if none is given.</summary>
    public static (string Host, string Port) SplitAddress(string address)
    {
        var colon = address.LastIndexOf(':');
        var hasPort = colon >= 0 && (address.StartsWith('[') ? address[colon - 1] == ']' : address.IndexOf(':') == colon);
        return hasPort ? (address[..colon].Trim('[', ']'), address[(colon + 1)..]) : (address.Trim('[', ']'), "");
    }

    private static NpgsqlConnectionStringBuilder Read(string text)
    {
        if (LibpqConnection.Read(text) is { } settings)
        {
            return settings;
        }

        try
        {
            return new NpgsqlConnectionStringBuilder(text);
        }
        catch (Exception error) when (error is ArgumentException or FormatException or KeyNotFoundException or OverflowException)
        {
            throw Unreadable();
        }
    }

    private static NpgsqlConnectionStringBuilder At(NpgsqlConnectionStringBuilder settings, string address)
    {
        var (host, port) = SplitAddress(address);
        return new NpgsqlConnectionStringBuilder(settings.ConnectionString)
        {
            Host = host.Length > 0 ? host : throw Unreadable("host"),
            Port = port.Length == 0 ? settings.Port
                : ushort.TryParse(port, out var number) && number > 0 ? number
                : throw Unreadable("port"),
        };
    }
}
