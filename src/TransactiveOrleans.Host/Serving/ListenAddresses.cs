using System.Net;
using TransactiveOrleans.Core.Markets;

namespace TransactiveOrleans.Host.Serving;

/// <summary>Works out where the web server will listen, from every setting that can say so, before anything is opened.</summary>
internal static class ListenAddresses
{
    public const string Default = "http://localhost:5080";

    private const StringSplitOptions Tidy = StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries;

    /// <summary>
    /// The addresses to listen on. The first of these that is set counts: the option, ASP.NET Core's URLs, its ports.
    /// </summary>
    /// <exception cref="InvalidInputException">One is malformed, or lies beyond loopback with no token.</exception>
    public static string[] Choose(string? option, IConfiguration configuration, bool hasToken)
    {
        Source[] sources =
        [
            new("--urls", Split(option)),
            new("ASPNETCORE_URLS", Split(configuration[WebHostDefaults.ServerUrlsKey])),
            new("ASPNETCORE_HTTP_PORTS", Split(configuration[WebHostDefaults.HttpPortsKey], "http://*:")),
            new("ASPNETCORE_HTTPS_PORTS", Split(configuration[WebHostDefaults.HttpsPortsKey], "https://*:")),
        ];
        var chosen = Array.Find(sources, source => source.Urls.Length > 0) ?? new Source("--urls", [Default]);

        // Kestrel listens on its own named endpoints in place of any of the above.
        var endpoints = configuration.GetSection("Kestrel:Endpoints").GetChildren()
            .Select(endpoint => new Source($"Kestrel__Endpoints__{endpoint.Key}__Url", [endpoint["Url"] ?? ""]));
        InvalidInputException.ThrowIfAny([.. endpoints.Prepend(chosen).SelectMany(source => source.Check(hasToken))]);

        // Kestrel can't pick one free port for both of the addresses that "localhost" stands for.
        return Array.ConvertAll(chosen.Urls, url =>
            Parse(url) is { Port: 0, IdnHost: "localhost" } any ? $"{any.Scheme}://127.0.0.1:0" : url);
    }

    public static bool IsLoopback(string url)
    {
        // Read as Kestrel reads it: any other host name means every interface.
        var host = BindingAddress.Parse(url).Host;
        return host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
            || (IPAddress.TryParse(host, out var address) && IPAddress.IsLoopback(address));
    }

    private static string[] Split(string? list, string prefix = "") =>
        Array.ConvertAll(list?.Split([';', ','], Tidy) ?? [], item => prefix + item);

    private static Uri? Parse(string url)
    {
        var named = url.Replace("://*", "://0.0.0.0", StringComparison.Ordinal).Replace("://+", "://0.0.0.0", StringComparison.Ordinal);
        var sound = Uri.TryCreate(named, UriKind.Absolute, out var uri)
            && uri is { Scheme: "http" or "https", PathAndQuery: "/", Fragment: "", UserInfo: "" }
            && url.Contains("://", StringComparison.Ordinal);
        return sound ? uri : null;
    }

    private sealed record Source(string Name, string[] Urls)
    {
        public IEnumerable<Problem> Check(bool hasToken)
        {
            foreach (var url in Urls)
            {
                if (Parse(url) is null)
                {
                    yield return new Problem(Name, $"'{url}' is not an address to listen on; write one like {Default}, with no path");
                }
                else if (!hasToken && !IsLoopback(url))
                {
                    yield return new Problem(Name,
                        $"{url} lies beyond loopback, where anyone who can reach it could run and delete your markets; " +
                        $"set a token with --token or TRANSACTIVE_TOKEN, or use --urls {Default}");
                }
            }
        }
    }
}
