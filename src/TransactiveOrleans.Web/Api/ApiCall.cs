using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.Extensions.DependencyInjection;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Web.Markets;

namespace TransactiveOrleans.Web.Api;

/// <summary>One request to a route, with its path and query read and checked.</summary>
internal sealed class ApiCall
{
    private readonly string[] _pattern;
    private readonly string[] _segments;
    private readonly Dictionary<QueryParameter, object> _values = [];

    /// <exception cref="InvalidInputException">The path or the query is faulty.</exception>
    public ApiCall(HttpContext http, ApiRoute route)
    {
        Http = http;
        _pattern = route.Path.Split('/');
        _segments = SegmentsOf(http);
        InvalidInputException.ThrowIfAny([.. CheckPath(), .. ReadQuery(route.Query)]);
    }

    public HttpContext Http { get; }

    public MarketDirectory Markets => Http.RequestServices.GetRequiredService<MarketDirectory>();

    public MarketHandle Market => Markets.Open(Segment("market"));

    /// <summary>The part of the path that the route calls {name}.</summary>
    public string Segment(string name) => _segments[Array.IndexOf(_pattern, $"{{{name}}}")];

    public T? Get<T>(QueryParameter<T> parameter) => (T?)_values.GetValueOrDefault(parameter);

    // From the target as sent: in the decoded path, "a%2Fb" and "a%252Fb" have become the same.
    private static string[] SegmentsOf(HttpContext http)
    {
        var target = http.Features.GetRequiredFeature<IHttpRequestFeature>().RawTarget;
        var path = target.StartsWith('/') ? target.Split('?')[0] : new Uri(target).AbsolutePath;
        return Array.ConvertAll(path.Split('/'), Uri.UnescapeDataString);
    }

    // Clients and servers turn "/markets/m/agents/.." into "/markets/m/", and that must not delete the market.
    private IEnumerable<Problem> CheckPath()
    {
        var harmlessSlash = HttpMethods.IsGet(Http.Request.Method)
            && _segments.Length == _pattern.Length + 1
            && _segments[^1].Length == 0;
        if ((_segments.Length != _pattern.Length && !harmlessSlash) || _segments.Any(segment => segment is "." or ".."))
        {
            yield return new Problem("Address", "it may not end in '/' or have '.' or '..' for a part");
        }
    }

    private List<Problem> ReadQuery(QueryParameter[] parameters)
    {
        var problems = new List<Problem>();
        foreach (var (name, values) in Http.Request.Query)
        {
            var place = $"Parameter '{name}'";
            var parameter = Array.Find(parameters, known => known.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
            if (parameter is null)
            {
                // A misspelt range would otherwise give a plausible answer for the wrong rounds. Scripts add "_" to get past caches.
                if (!name.StartsWith('_'))
                {
                    var known = parameters.Length == 0 ? "none" : string.Join(", ", parameters.Select(other => other.Name));
                    problems.Add(new Problem(place, $"there is no such parameter; this route takes {known}", name));
                }
            }
            else if (values.Count > 1)
            {
                problems.Add(new Problem(place, "it is given more than once", parameter.Name));
            }
            else if (values[0] is { Length: > 0 } text)
            {
                if (parameter.Read(text) is { } value)
                {
                    _values[parameter] = value;
                }
                else
                {
                    problems.Add(new Problem(place, $"it must be {parameter.Rule}, not '{text}'", parameter.Name));
                }
            }
        }

        return problems;
    }
}
