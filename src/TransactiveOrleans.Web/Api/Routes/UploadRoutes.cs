using System.Text.Json;
using Microsoft.AspNetCore.Http;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Formats.Examples;
using TransactiveOrleans.Formats.Scenarios;
using TransactiveOrleans.Formats.Tables;
using TransactiveOrleans.Formats.Text;
using TransactiveOrleans.Web.Markets;
using static TransactiveOrleans.Web.Api.Routes.MarketRoutes;

namespace TransactiveOrleans.Web.Api.Routes;

/// <summary>The routes that take files: creating a market, and its profiles.</summary>
internal static class UploadRoutes
{
    private static readonly QueryParameter<string?> Example = QueryParameter.Choice(
        "example", "Create it from this bundled example, with no body.", [.. BundledExamples.Names]);
    private static readonly QueryParameter<int?> Generate = QueryParameter.Whole(
        "generate", "Create it from this many synthetic agents, with no body.", 1, Limits.Agents);
    private static readonly QueryParameter<int?> Seed = QueryParameter.Whole("seed", "The seed of the synthetic agents; 1 by default.");
    private static readonly QueryParameter<Method?> Method = QueryParameter.Choice<Method>(
        "method", "In place of the scenario's method.");
    private static readonly QueryParameter<Consensus?> Consensus = QueryParameter.Choice<Consensus>(
        "consensus", "In place of the scenario's consensus.");

    private static readonly QueryParameter<bool?> Lines =
        QueryParameter.Switch("lines", "Read a MATPOWER case's branches too, for line limits and a price at every bus.");

    private static readonly QueryParameter<bool?> Approximate =
        QueryParameter.Switch("approximate", "Leave out, with a notice, what a PyPSA network holds that a market can't model.");

    private static readonly QueryParameter<int?> Horizon = QueryParameter.Whole(
        "horizon", "In place of the scenario's horizon. One below its replanEvery lowers that too.", 1, Limits.Horizon);

    private static readonly QueryParameter<string?> Currency = QueryParameter.Text(
        "currency", "In place of the scenario's label for money.");

    private static readonly QueryParameter<int?> ReplanEvery =
        QueryParameter.Whole("replanEvery", "In place of the scenario's replanEvery.", 1, Limits.Horizon);

    private static readonly TableParameter[] TableParameters = [.. TableOption.All.Select(option => new TableParameter(option))];

    private static readonly Content[] Tables = [Content.Csv, new(Uploads.Workbook), new(Uploads.Multipart, "Files")];

    public static IEnumerable<ApiRoute> All =>
    [
        new(HttpMethods.Put, Market, "createMarket",
            "Creates a paused market from a scenario, a MATPOWER case, a zipped PyPSA folder, a table of agents, an example or synthetic agents.", Create)
        {
            Query = [Example, Generate, Seed, Method, Consensus, Horizon, ReplanEvery, Currency, Lines, Approximate,
                .. TableParameters.Select(table => table.Parameter)],
            Takes = [Content.Json("Scenario"), new("text/plain"), new(Uploads.Zip), .. Tables],
            BodyIsOptional = true,
            Gives = Content.Json("Market"),
            Statuses = [StatusCodes.Status201Created, StatusCodes.Status409Conflict],
        },
        new(HttpMethods.Get, $"{Market}/profiles", "getProfiles", "The market's profiles.", GetProfiles)
        {
            Gives = Content.Json("Profiles"),
        },
        new(HttpMethods.Put, $"{Market}/profiles", "putProfiles", "Adds profiles, in place of those of the same names.", PutProfiles)
        {
            Query = [.. TableParameters.Where(table => !table.Option.ForAgentTable).Select(table => table.Parameter)],
            Takes = [Content.Json("Profiles"), .. Tables],
            Gives = Content.Json("StoredProfiles"),
        },
    ];

    private static async Task<IResult> Create(ApiCall call)
    {
        var name = call.Market.Name;
        MarketDirectory.CheckName(name);
        var options = new InputOptions
        {
            UnnamedTable = name,
            Method = call.Get(Method),
            Consensus = call.Get(Consensus),
            Currency = call.Get(Currency),
            Horizon = call.Get(Horizon),
            ReplanEvery = call.Get(ReplanEvery),
            Lines = call.Get(Lines) ?? false,
            Approximate = call.Get(Approximate) ?? false,
            Tables = TableOptionsOf(call),
        };
        var files = await Uploads.ReadFiles(call.Http, name);
        var loaded = (files, call.Get(Example), call.Get(Generate)) switch
        {
            ([_, ..], null, null) => Uploaded(call, files, options),
            ([], { } example, null) => ScenarioSources.Example(example, options),
            ([], null, { } agents) => ScenarioSources.Generated(agents, call.Get(Seed) ?? 1, options),
            _ =>
                throw new InvalidInputException(new Problem(
                    "Market",
                    """give exactly one of a body, ?example= and ?generate=; the body of an empty market is {"agents": []}""")),
        };
        var state = await call.Markets.Create(name, loaded.Scenario);
        call.Http.Response.Headers.Location = $"/api/markets/{name}";
        return new JsonAnswer(json => MarketJson.WriteState(json, state, loaded.Notices), StatusCodes.Status201Created);
    }

    private static LoadedScenario Uploaded(ApiCall call, InputFile[] files, InputOptions options)
    {
        try
        {
            return ScenarioSources.Uploaded(files, options);
        }
        catch (InvalidInputException refusal) when (Uploads.LostItsLines(call.Http.Request, files[0]) && !IsJson(files[0]))
        {
            throw new InvalidInputException(
                [
                    new Problem("Upload", "the body has no line breaks; curl -d drops them, so send a file with --data-binary"),
                    .. refusal.Problems,
                ]);
        }
    }

    // Plain JSON needs no line breaks, so what is wrong with it lies elsewhere.
    private static bool IsJson(InputFile file)
    {
        try
        {
            JsonDocument.Parse(file.Bytes).Dispose();
            return true;
        }
        catch (JsonException)
        {
            return false;
        }
    }

    private static async Task<IResult> GetProfiles(ApiCall call) =>
        JsonAnswer.Of(await call.Market.GetProfiles(), MarketJson.WriteProfiles);

    private static async Task<IResult> PutProfiles(ApiCall call)
    {
        var options = TableOptionsOf(call);
        var loaded = await Uploads.ReadFiles(call.Http, "profiles") is { Length: > 0 and <= ScenarioSources.MostFiles } files
            ? await ProfileUpload.Store(call.Market, files, options)
            : throw new InvalidInputException(new Problem("Upload", $"send from 1 to {ScenarioSources.MostFiles} files of profiles"));
        return new JsonAnswer(json =>
        {
            json.WriteStartObject();
            MarketJson.WriteTexts(json, "profiles", loaded.Profiles.All.Select(profile => profile.Name));
            MarketJson.WriteTexts(json, "notices", loaded.Notices);
            json.WriteEndObject();
        });
    }

    private static TableOptions TableOptionsOf(ApiCall call) =>
        TableParameters.Aggregate(TableOptions.None, (options, table) => table.Option.Apply(options, call.Get(table.Parameter)));

    /// <summary>Named as the flag is, because messages about a table name the option to set.</summary>
    private sealed record TableParameter(TableOption Option)
    {
        public QueryParameter<string?> Parameter { get; } = Option.Choices.Count > 0
            ? QueryParameter.Choice(Option.Name, Option.Description, [.. Option.Choices])
            : QueryParameter.Text(Option.Name, Option.Description);
    }
}
