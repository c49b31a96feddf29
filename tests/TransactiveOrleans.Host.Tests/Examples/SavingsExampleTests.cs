using System.Globalization;
using System.Text.Json;
using TransactiveOrleans.Host.Tests.Commands;
using TransactiveOrleans.Testing;

namespace TransactiveOrleans.Host.Tests.Examples;

public sealed class SavingsExampleTests : CommandTest
{
    [Fact]
    [Long]
    public async Task The_tutorials_savings_and_second_battery_are_as_it_shows()
    {
        var tutorial = await File.ReadAllTextAsync(Path.Combine(TransactiveProgram.Repository, "docs", "tutorial.md"));
        string[] Section(int number) =>
            tutorial.Split("\n## ").Single(text => text.StartsWith($"{number}. ", StringComparison.Ordinal)).Split('\n');
        var (savings, battery) = (Section(7), Section(8));
        var one = await RunAsJson($"{CommandOf(savings)} --summary");
        var two = await RunAsJson($"{CommandOf(savings).Replace("agents.csv", "two-batteries.csv")} --summary");
        var outcomes = (await RunAsJson(CommandOf(battery))).GetProperty("outcomes").EnumerateArray().ToDictionary(
            outcome => outcome.GetProperty("label").GetString()!,
            outcome => outcome.GetProperty("values").Deserialize<double[]>()!);

        foreach (var home in new[] { "Number 1", "Number 2", "Number 3" })
        {
            AssertRow(savings, home, Figure(one, home, "bill"), Figure(one, home, "billAlone"), Figure(one, home, "saving"));
            AssertRow(battery, home, Figure(one, home, "bill"), Figure(two, home, "bill"));
        }

        Assert.All(["Supplier's bill", "Curtailed", "Owners worse off"], label => AssertRow(battery, label, outcomes[label]));
        var (saving, gain) = (outcomes["Saving"][0], outcomes["Supplier's bill"][0] - outcomes["Supplier's bill"][1]);
        Assert.Equal(one.GetProperty("savings").GetProperty("saving").GetDouble(), saving, 1e-9);
        Assert.Contains(FormattableString.Invariant($"saves about {saving:0} EUR"), tutorial);
        Assert.Contains(FormattableString.Invariant($"better off by {gain:0.0} EUR a week"), tutorial);
    }

    [Fact]
    public async Task The_report_and_the_table_list_the_owners_and_a_missing_baseline_is_explained()
    {
        var result = await Run("run", Save("village.json", Village), "--savings", "--currency", "CHF", "--csv", "out");

        // 5 kWh at 0.3 and 10 kWh at 0.5.
        Assert.Matches(@"Owner +Bill, CHF\s+homes +6\.50\s+diesel +-6\.50", result.Output);
        Assert.Contains("no baseline", result.Error);
        var homes = File.ReadLines(Path.Combine(Folder, "out", "owners.csv")).Last().Split(',');
        Assert.Equal(("homes", "", ""), (homes[0], homes[2], homes[3]));
        Assert.Equal(6.5, double.Parse(homes[1], CultureInfo.InvariantCulture), 1e-9);
    }

    private static double Figure(JsonElement result, string owner, string key) =>
        result.GetProperty("owners").GetProperty(owner).GetProperty(key).GetDouble();

    private static string CommandOf(string[] section) =>
        section.Single(line => line.StartsWith("transactive ", StringComparison.Ordinal));

    private static void AssertRow(string[] section, string label, params double[] figures)
    {
        var cells = Assert.Single(section, line => line.StartsWith($"| {label} |", StringComparison.Ordinal)).Split('|')[2..^1];
        Assert.Equal(
            cells.Select(cell => double.Parse(cell, CultureInfo.InvariantCulture)),
            figures,
            (shown, figure) => Math.Abs(shown - figure) < 0.1);
    }

    private async Task<JsonElement> RunAsJson(string command)
    {
        var words = command.Split(' ').Skip(1);
        var arguments = words.Select(word =>
            word.StartsWith("examples/", StringComparison.Ordinal) ? Path.Combine(TransactiveProgram.Repository, word) : word);
        return Json(await Run([.. arguments, "--json"]));
    }
}
