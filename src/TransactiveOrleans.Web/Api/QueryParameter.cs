using System.Globalization;
using System.Text.Json.Nodes;
using TransactiveOrleans.Core.Markets;

namespace TransactiveOrleans.Web.Api;

/// <summary>One parameter of a route's query, declared once for reading, checking and the OpenAPI document.</summary>
/// <param name="Rule">What a value must be, to follow "must be".</param>
/// <param name="Read">Gives null for a value that breaks the rule.</param>
internal abstract record QueryParameter(string Name, string Description, string Rule, JsonObject Schema, Func<string, object?> Read)
{
    public static QueryParameter<int?> Whole(string name, string description, int least = 0, int most = int.MaxValue) => new(
        name,
        description,
        most == int.MaxValue ? $"a whole number from {least}" : $"a whole number from {least} to {most}",
        new JsonObject { ["type"] = "integer", ["minimum"] = least, ["maximum"] = most },
        text => int.TryParse(text, CultureInfo.InvariantCulture, out var value) && value >= least && value <= most ? value : null);

    public static QueryParameter<double?> Number(string name, string description, double least, double most) => new(
        name,
        description,
        $"a number from {least} to {most}",
        new JsonObject { ["type"] = "number", ["minimum"] = least, ["maximum"] = most },
        text => double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && value >= least && value <= most ? value : null);

    public static QueryParameter<bool?> Switch(string name, string description) =>
        new(
            name,
            description,
            "true or false",
            new JsonObject { ["type"] = "boolean" },
            text => bool.TryParse(text, out var value) ? value : null);

    public static QueryParameter<string?> Text(string name, string description) =>
        new(name, description, "text", new JsonObject { ["type"] = "string" }, text => text);

    public static QueryParameter<string?> Choice(string name, string description, string[] choices) =>
        Choice<string?>(name, description, choices, text =>
            Array.Find(choices, choice => choice.Equals(text, StringComparison.OrdinalIgnoreCase)));

    public static QueryParameter<T?> Choice<T>(string name, string description)
        where T : struct, Enum =>
        Choice<T?>(name, description, Spelling.Choices<T>(), text => Spelling.TryRead<T>(text, out var choice) ? choice : null);

    private static QueryParameter<T> Choice<T>(string name, string description, IReadOnlyList<string> choices, Func<string, object?> read) => new(
        name,
        description,
        $"one of {string.Join(", ", choices)}",
        new JsonObject { ["type"] = "string", ["enum"] = new JsonArray([.. choices.Select(choice => JsonValue.Create(choice))]) },
        read);
}

/// <typeparam name="T">What <see cref="ApiCall.Get"/> gives for it, which is null where it is left out.</typeparam>
internal sealed record QueryParameter<T>(string Name, string Description, string Rule, JsonObject Schema, Func<string, object?> Read)
    : QueryParameter(Name, Description, Rule, Schema, Read);
