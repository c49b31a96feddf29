using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Grids;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Formats.Scenarios;

namespace TransactiveOrleans.Formats.Tests.Reference;

/// <summary>Makes the tables of settings and fields in docs/scenario.md from their declarations.</summary>
internal static class FieldReference
{
    /// <summary>The page, with what stands between each pair of its marks made anew.</summary>
    public static string FillIn(string page)
    {
        page = Between(page, "settings", Settings());
        page = Between(page, "fields", AgentKind.All.SelectMany(Fields).SkipLast(1));
        return Between(page, "line fields", LineFields());
    }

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
        .. kind.Fields.Select(field =>
            Row(
                field.Name,
                Takes(field.Type, field.Least),
                field.UnitIn(PowerUnit.Kilowatt),
                Default(FieldJson.Of(field)),
                field.Description)),
        "",
    ];

    private static IEnumerable<string> LineFields() =>
    [
        "| field | takes | default | meaning |",
        "|---|---|---|---|",
        .. LineField.All.Select(field => Row(field.Name, Takes(field.Type), Default(FieldJson.Of(field)), field.Description)),
    ];

    private static string Row(string name, params string[] cells) => $"| `{name}` | {string.Join(" | ", cells)} |";

    private static string Takes(Setting setting) => setting switch
    {
        { Choices: { } choices } => string.Join(", ", choices.Select(choice => $"`{choice}`")),
        { Type: "string" } => "text",
        { Type: "integer" } => "whole number",
        _ => setting.Type,
    };

    private static string Takes(FieldType type, double? lowest = null)
    {
        var least = lowest is { } bound ? $" ≥ {bound}" : "";
        return type switch
        {
            FieldType.Number => $"number{least}",
            FieldType.WholeNumber => $"whole number{least}",
            FieldType.Quantity => $"number{least}, or profile",
            FieldType.Text => "name",
            FieldType.Flag => "`true`, `false`",
            _ => "curve",
        };
    }

    private static string Default(FieldJson field) => field switch
    {
        { Default.IsEmpty: true } or { Type: FieldType.Text } => "",
        { Type: FieldType.Flag } => field.Default.Number?.Value == 1 ? "`true`" : "`false`",
        _ => $"{field.Default.Number ?? 0}",
    };
}
