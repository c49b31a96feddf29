using System.Net.Http.Json;
using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using TransactiveOrleans.Host.Serving;
using TransactiveOrleans.Testing;

namespace TransactiveOrleans.Cluster.Tests.Releases;

/// <summary>Runs the program on a scenario, as a command and as a server, and lists the names that it offers.</summary>
internal sealed partial class InterfaceSurvey
{
    private const string Market = "/api/markets/kept";

    /// <summary>The keys of these objects are the user's ids and names, and are listed as '*'.</summary>
    private static readonly string[] KeyedByName = ["agents", "kinds", "profiles", "settlement"];

    /// <summary>What the OpenAPI document leaves out.</summary>
    private static readonly string[] OtherPaths = ["/", "/dashboard", "/openapi/v1.json", "/metrics", "/healthz", "/readyz"];

    private readonly InterfaceNames _names = new();
    private readonly string _scenario;

    private InterfaceSurvey(string scenario) => _scenario = scenario;

    /// <param name="scenario">The path of a scenario of at least 12 rounds, with an agent called "battery".</param>
    public static async Task<InterfaceNames> Take(string scenario)
    {
        var survey = new InterfaceSurvey(scenario);
        await using var server = await ServerProcess.Start();
        await survey.Commands();
        survey.Variables();
        await survey.Results(Path.Combine(server.Folder, "tables"));

        var description = (await server.Http.GetFromJsonAsync<JsonNode>("/openapi/v1.json"))!;
        await survey.ClearRounds(server.Http);
        await survey.Routes(server.Http, description["paths"].AsObject());
        survey.Schemas(description["components"]["schemas"].AsObject());
        await survey.Monitoring(server.Http);
        return survey._names;
    }

    private static async Task<string> Output(params string[] arguments)
    {
        var result = await TransactiveProgram.Run(arguments);
        Assert.True(result.ExitCode == 0, result.Error);
        return result.Output;
    }

    private static async Task<string> Text(Task<HttpResponseMessage> sent)
    {
        using var response = await sent;
        var text = await response.Content.ReadAsStringAsync();
        Assert.True(response.IsSuccessStatusCode, $"{response.RequestMessage?.RequestUri} gave {response.StatusCode}: {text}");
        return text;
    }

    private static IEnumerable<string> Matches(Regex pattern, string text) => pattern.Matches(text).Select(match => match.Value);

    private static string[] Header(string table) => table[..table.IndexOf('\r')].TrimStart('\uFEFF').Split(',');

    /// <summary>The path to every value, such as <c>rounds[].agents.*.power</c>.</summary>
    private static IEnumerable<string> Keys(JsonNode node, string path, string parentKey) => node switch
    {
        JsonArray items => items.SelectMany(item => Keys(item, $"{path}[]", parentKey: "")),
        JsonObject members => members.SelectMany(member =>
        {
            var key = KeyedByName.Contains(parentKey) ? "*" : member.Key;
            return Keys(member.Value, path.Length == 0 ? key : $"{path}.{key}", key);
        }),
        _ => [path],
    };

    /// <summary>The fields and the allowed words of a schema, at any depth. These include the keys that are seldom sent.</summary>
    private static IEnumerable<string> Words(JsonNode schema) => schema switch
    {
        JsonArray parts => parts.SelectMany(Words),
        JsonObject keywords => keywords.SelectMany(keyword => (keyword.Key, keyword.Value) switch
        {
            ("properties", JsonObject fields) => fields.SelectMany(field => Words(field.Value).Prepend(field.Key)),
            ("enum", JsonArray words) => words.Select(word => $"={word}"),
            _ => Words(keyword.Value),
        }),
        _ => [],
    };

    [GeneratedRegex(@"(?<=\nCommands:(?s:.*)\n  )[a-z-]+")]
    private static partial Regex CommandName();

    [GeneratedRegex(@"(?m)^  (-\S+, )*(?<flag>--[a-z-]+)( <((?<choice>[\w-]+)\|)+(?<choice>[\w-]+)>)?")]
    private static partial Regex FlagLine();

    [GeneratedRegex("TRANSACTIVE_[A-Z_]+")]
    private static partial Regex VariableName();

    [GeneratedRegex(@"(?<=# TYPE )transactive_\w+")]
    private static partial Regex MetricName();

    private async Task Commands()
    {
        var help = await Output("--help");
        AddFlags("transactive", help);
        foreach (var command in Matches(CommandName(), help))
        {
            AddFlags($"transactive {command}", await Output(command, "--help"));
        }
    }

    private void AddFlags(string command, string help)
    {
        foreach (Match line in FlagLine().Matches(help))
        {
            var flag = line.Groups["flag"].Value;
            _names.Add(command, [flag, .. line.Groups["choice"].Captures.Select(choice => $"{flag}={choice.Value}")]);
        }

        _names.Add(command, Matches(VariableName(), help));
    }

    /// <summary>The help of serve does not list its variables, so this notes the ones that it looks up.</summary>
    private void Variables() => OptionVariables.Apply(new ServeCommand().Parse([]), variable =>
    {
        _names.Add("transactive serve", [variable]);
        return null;
    });

    private async Task Results(string folder)
    {
        // Only the iterative methods report their convergence.
        AddKeys("run --json", await Output("run", _scenario, "--json", "--method", "projected", "--csv", folder));
        AddKeys("convert", await Output("convert", _scenario));
        foreach (var table in Directory.GetFiles(folder).Order(StringComparer.Ordinal))
        {
            _names.Add($"{InterfaceNames.Columns}run --csv {Path.GetFileName(table)}", Header(await File.ReadAllTextAsync(table)));
        }
    }

    private async Task ClearRounds(HttpClient http)
    {
        using var scenario = new StringContent(await File.ReadAllTextAsync(_scenario), Encoding.UTF8, "application/json");
        AddKeys("PUT /api/markets/{market}", await Text(http.PutAsync(Market, scenario)));
        AddKeys("POST /api/markets/{market}/step", await Text(http.PostAsync($"{Market}/step?rounds=12", null)));
    }

    private async Task Routes(HttpClient http, JsonObject paths)
    {
        foreach (var (path, operations) in paths)
        {
            foreach (var (method, operation) in operations.AsObject())
            {
                var queries = (operation["parameters"]?.AsArray() ?? []).Where(parameter => (string)parameter["in"] == "query");
                _names.Add($"{method.ToUpperInvariant()} {path}", queries.Select(parameter => $"?{parameter["name"]}"));
            }

            if (operations["get"]?["responses"]?["200"]?["content"] is JsonObject content)
            {
                await Read(http, path, mediaType: content.First().Key);
            }
        }
    }

    private async Task Read(HttpClient http, string path, string mediaType)
    {
        if (mediaType is not ("application/json" or "text/csv"))
        {
            return;
        }

        // A later release may have routes with nothing to say about this market. They add no names.
        var address = path.Replace("{market}", "kept").Replace("{round}", "8").Replace("{id}", "battery");
        using var response = await http.GetAsync(address);
        if (!response.IsSuccessStatusCode)
        {
            return;
        }

        var answer = await response.Content.ReadAsStringAsync();
        if (mediaType == "application/json")
        {
            var resource = path.Split('/')[^1];
            AddKeys($"GET {path}", answer, rootKey: resource is "settlement" or "profiles" ? resource : "");
        }
        else if (path.Contains("{market}"))
        {
            _names.Add($"{InterfaceNames.Columns}GET {path}", Header(answer));
        }
    }

    private void Schemas(JsonObject schemas)
    {
        foreach (var (name, schema) in schemas)
        {
            _names.Add($"schema {name}", Words(schema));
        }
    }

    private async Task Monitoring(HttpClient http)
    {
        foreach (var path in OtherPaths)
        {
            using var response = await http.GetAsync(path);
            var answersOrRedirects = (int)response.StatusCode < 400;
            _names.Add("other paths", answersOrRedirects ? [path] : []);
        }

        _names.Add("metrics", Matches(MetricName(), await http.GetStringAsync("/metrics")).Order(StringComparer.Ordinal));
    }

    private void AddKeys(string subject, string json, string rootKey = "") =>
        _names.Add($"keys of {subject}", Keys(JsonNode.Parse(json), path: "", rootKey));
}
