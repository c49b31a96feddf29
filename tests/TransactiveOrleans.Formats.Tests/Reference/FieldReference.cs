using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Formats.Scenarios;

namespace TransactiveOrleans.Formats.Tests.Reference;

/// <summary>Makes the tables of settings and fields in docs/scenario.md from their declarations.</summary>
internal static class FieldReference
{
    /// <summary>The page, with what stands between each pair of its marks made anew.</summary>
    public static string FillIn(string page) => Between(Between(page, "settings", Settings()), "fields", AgentKind.All.SelectMany(Fields).SkipLast(1));

    private static string Between(string page, string mark, IEnumerable<string> lines)
    {
        var begin = $"<!-- generated: {mark} -->\n";
        var from = page.IndexOf(begin, StringComparison.Ordinal);
        Assert.True(from >= 0, $"The page has lost its mark {begin}");
        return $"{page[..from]}{begin}{string.Join('\n', lines)}\n{page[page.IndexOf("<!-- end -->", from, StringComparison.Ordinal)..]}";
    }

    private static IEnumerable<string> Settings() =>
    [
        "| setting | takes | default | meaning |",
        "|---|---|---|---|",
        .. Setting.All.Select(setting => $"| `{setting.Name}` | {Takes(setting)} | {(setting.Default is string word ? $"`{word}`" : setting.Default)} | {setting.Description} |"),
    ];

    private static IEnumerable<string> Fields(AgentKind kind) =>
    [
        $"### `{kind.Name}`",
        "",
        kind.Description,
        "",
        "| field | takes | unit | default | meaning |",
        "|---|---|---|---|---|",
        .. kind.Fields.Select(field => $"| `{field.Name}` | {Takes(field)} | {field.UnitIn(PowerUnit.Kilowatt)} | {Default(field)} | {field.Description} |"),
        "",
    ];

    private static string Takes(Setting setting) => setting switch
    {
        { Choices: { } choices } => string.Join(", ", choices.Select(choice => $"`{choice}`")),
        { Type: "string" } => "text",
        { Type: "integer" } => "whole number",
        _ => setting.Type,
    };

    private static string Takes(Field field)
    {
        var least = field.Least is { } bound ? $" ≥ {bound}" : "";
        return field.Type switch
        {
            FieldType.Number => $"number{least}",
            FieldType.WholeNumber => $"whole number{least}",
            FieldType.Quantity => $"number{least}, or profile",
            _ => "curve",
        };
    }

    private static string Default(Field field) => field.Default().IsEmpty ? "" : $"{field.Default().Number ?? 0}";
}
