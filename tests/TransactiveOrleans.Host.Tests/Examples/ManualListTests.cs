using System.Text.RegularExpressions;
using TransactiveOrleans.Contracts;
using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Host.Tests.Commands;
using TransactiveOrleans.Testing;

namespace TransactiveOrleans.Host.Tests.Examples;

/// <summary>The manual's lists name what the code has, no more and no less.</summary>
public sealed partial class ManualListTests : CommandTest
{
    [Fact]
    public void The_reasons_are_listed() =>
        AssertSame(Spelling.Choices<Reason>(), Listed("command-line.md", "### Reasons", column: 0));

    [Fact]
    public void The_calls_of_a_client_are_listed()
    {
        var calls = typeof(IMarketGrain).GetMethods().Concat(typeof(IClusterGrain).GetMethods()).Select(call => call.Name);

        AssertSame(calls, Listed("dotnet-client.md", "## The grains", column: 1));
    }

    [Fact]
    public async Task The_columns_of_the_tables_are_listed()
    {
        Assert.Equal(0, (await Run("run", "three-towns", "--csv", ".")).ExitCode);

        foreach (var (file, heading) in new Dictionary<string, string>
        {
            ["accounts.csv"] = "## Accounts",
            ["totals.csv"] = "## Totals",
            ["rounds.csv"] = "## Rounds",
            ["set-points.csv"] = "## Set points",
        })
        {
            AssertSame(File.ReadLines(Path.Combine(Folder, file)).First().Split(','), Listed("settlement.md", heading, column: 0));
        }
    }

    [Fact]
    public void The_readme_lists_every_page()
    {
        var readme = File.ReadAllText(Path.Combine(TransactiveProgram.Repository, "README.md"));
        var pages = Directory.GetFiles(Path.Combine(TransactiveProgram.Repository, "docs"), "*.md").Select(Path.GetFileName);

        Assert.All(pages, page => Assert.Contains($"](docs/{page}) |", readme));
    }

    private static void AssertSame(IEnumerable<string> inCode, IEnumerable<string> listed) =>
        Assert.Equal(inCode.Order(StringComparer.Ordinal), listed.Order(StringComparer.Ordinal));

    /// <summary>The names in one column of the first table under a heading.</summary>
    private static IEnumerable<string> Listed(string page, string heading, int column) =>
        File.ReadLines(Path.Combine(TransactiveProgram.Repository, "docs", page))
            .SkipWhile(line => !line.StartsWith(heading, StringComparison.Ordinal))
            .SkipWhile(line => !line.StartsWith('|'))
            .TakeWhile(line => line.StartsWith('|'))
            .SelectMany(row => Name().Matches(row.Split('|')[column + 1]))
            .Select(name => name.Groups[1].Value);

    [GeneratedRegex("`([^`]+)`")]
    private static partial Regex Name();
}
