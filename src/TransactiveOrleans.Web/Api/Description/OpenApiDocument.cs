using System.Globalization;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.WebUtilities;

namespace TransactiveOrleans.Web.Api.Description;

/// <summary>Describes the routes in OpenAPI 3.1.</summary>
/// <remarks>
/// ASP.NET Core's generator describes the types that it serializes, and the API's JSON comes from the file formats' own writers.
/// </remarks>
internal static class OpenApiDocument
{
    private static readonly Dictionary<string, string> PathParameters = new()
    {
        ["market"] = "The market's name.",
        ["id"] = "The id of the agent, line or bus, percent-encoded.",
        ["a"] = "The id of one agent, percent-encoded.",
        ["b"] = "The id of the other.",
        ["round"] = "The round's number, from 0.",
    };

    public static JsonObject Describe(IEnumerable<ApiRoute> routes) => new()
    {
        ["openapi"] = "3.1.0",
        ["info"] = new JsonObject
        {
            ["title"] = "Transactive Orleans",
            ["version"] = "1",
            ["description"] = "A change that has been answered with 2xx is stored, and takes effect from the next round.",
        },

        // The empty choice is for a server that has no token.
        ["security"] = new JsonArray(new JsonObject { ["token"] = new JsonArray() }, new JsonObject()),
        ["paths"] = Map(routes.GroupBy(route => route.Path), path => path.Key, path =>
            Map(path, route => route.Method.ToLowerInvariant(), Operation)),
        ["components"] = new JsonObject
        {
            ["securitySchemes"] = new JsonObject { ["token"] = new JsonObject { ["type"] = "http", ["scheme"] = "bearer" } },
            ["schemas"] = ApiSchemas.All(),
        },
    };

    private static JsonObject Map<T>(IEnumerable<T> items, Func<T, string> key, Func<T, JsonNode?> value) =>
        new(items.Select(item => KeyValuePair.Create(key(item), value(item))));

    private static JsonObject Operation(ApiRoute route)
    {
        var inPath = route.Path.Split('/').Where(segment => segment.StartsWith('{')).Select(segment => InPath(segment[1..^1]));
        var operation = new JsonObject
        {
            ["operationId"] = route.Id,
            ["summary"] = route.Summary,
            ["parameters"] = new JsonArray([.. inPath, .. route.Query.Select(InQuery)]),
            ["responses"] = Responses(route),
        };
        if (route.Takes.Length > 0)
        {
            operation["requestBody"] = new JsonObject { ["required"] = !route.BodyIsOptional, ["content"] = Contents(route.Takes) };
        }

        return operation;
    }

    private static JsonObject InPath(string name) => new()
    {
        ["name"] = name,
        ["in"] = "path",
        ["required"] = true,
        ["description"] = PathParameters[name],
        ["schema"] = new JsonObject { ["type"] = name == "round" ? "integer" : "string" },
    };

    private static JsonObject InQuery(QueryParameter parameter) => new()
    {
        ["name"] = parameter.Name,
        ["in"] = "query",
        ["description"] = parameter.Description,
        ["schema"] = parameter.Schema.DeepClone(),
    };

    private static JsonObject Responses(ApiRoute route)
    {
        var problem = new Content(Problems.MediaType, "ProblemDetails");
        var statuses = route.Statuses.DefaultIfEmpty(route.Gives is null ? StatusCodes.Status204NoContent : StatusCodes.Status200OK);
        var responses = Map(
            statuses,
            status => status.ToString(CultureInfo.InvariantCulture),
            status =>
                Response(ReasonPhrases.GetReasonPhrase(status), status < StatusCodes.Status400BadRequest ? route.Gives : problem));
        responses["default"] = Response(
            "400 refused input, 401 no token, 404 not there, 409 a round could not be cleared, 413 too large, "
                + "415 wrong content type, 429 too many wrong tokens, 503 try again.",
            problem);
        return responses;
    }

    private static JsonObject Response(string description, Content? content) => content is null
        ? new JsonObject { ["description"] = description }
        : new JsonObject { ["description"] = description, ["content"] = Contents([content]) };

    private static JsonObject Contents(Content[] contents) => Map(contents, content => content.MediaType, content => new JsonObject
    {
        ["schema"] = content.Schema is { } name
            ? ApiSchemas.Reference(name)
            : new JsonObject { ["type"] = "string", ["format"] = "binary" },
    });
}
