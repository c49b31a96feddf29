using System.Globalization;
using System.Text.RegularExpressions;
using TransactiveOrleans.Testing;

namespace TransactiveOrleans.Host.Tests.Examples;

/// <summary>The examples that come as tables, run by the real program and read back from its exports.</summary>
public sealed partial class SpreadsheetExampleTests : IDisposable
{
    private readonly DirectoryInfo _results = Directory.CreateTempSubdirectory("transactive-results-");

    public void Dispose() => _results.Delete(recursive: true);

    [Fact]
    public async Task The_tutorials_commands_give_the_bill_that_it_shows()
    {
        var tutorial = await File.ReadAllTextAsync(Path.Combine(TransactiveProgram.Repository, "docs", "tutorial.md"));
        var report = "";
        foreach (Match command in Command().Matches(tutorial.Split("## 6.")[0]))
        {
            report = await Run([.. command.Groups[1].Value.Split(' ').Select(word => word == "results" ? _results.FullName : word)]);
        }

        var bill = Rows("accounts.csv").SkipLast(2).ToArray();
        Assert.Equal(7, bill.Length);
        Assert.All(bill, row =>
            Assert.Contains($"| `{row["id"]}` | {Number(row["energy"]):F2} | {Number(row["payment"]):F2} |", tutorial));
        Assert.Contains(
            SelfSufficiency().Match(tutorial) is { Success: true } claim ? claim.Value : "a claim of self-sufficiency", report);
    }

    [Fact]
    public async Task The_template_runs_without_a_shortage()
    {
        await Run("run", "examples/templates/agents.csv", "--csv", _results.FullName);

        Assert.Equal(Enumerable.Repeat("balanced", 24), Rows("rounds.csv").Select(round => round["status"]));
    }

    [Long]
    [Fact]
    public async Task The_neighbourhood_stays_balanced_and_lively_past_the_end_of_its_profiles()
    {
        const int Days = 9;
        await Run("run", "neighbourhood", "--rounds", $"{Days * 96}", "--csv", _results.FullName);

        var rounds = Rows("rounds.csv").ToArray();
        Assert.Equal(Enumerable.Repeat("balanced", Days * 96), rounds.Select(round => round["status"]));
        Assert.All(rounds.Chunk(96), day => Assert.InRange(day.Select(round => round["price"]).Distinct().Count(), 30, 96));

        // Every car and appliance comes back each day for the same energy.
        var points = Rows("set-points.csv").ToLookup(point => point["id"]);
        var accounts = Rows("accounts.csv").ToArray();
        Assert.All(accounts.Where(account => account["kind"] == "deferrable"), account =>
            Assert.Equal(Days * points[account["id"]].Take(96).Sum(point => Number(point["energy"])), Number(account["energy"]), 1e-6));
        Assert.All(accounts, account =>
            Assert.Equal(points[account["id"]].Sum(point => Number(point["payment"])), Number(account["payment"]), 1e-6));
        Assert.Equal(0, accounts.Sum(account => Number(account["payment"])), 1e-6);
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private static async Task<string> Run(params string[] arguments)
    {
        var command = TransactiveProgram.Command(TransactiveProgram.Path, arguments);
        command.WorkingDirectory = TransactiveProgram.Repository;
        var result = await TransactiveProgram.Run(command);
        Assert.True(result.ExitCode == 0, result.Error);
        return result.Output;
    }

    private IEnumerable<Dictionary<string, string>> Rows(string name)
    {
        var lines = File.ReadAllLines(Path.Combine(_results.FullName, name));
        var header = lines[0].Split(',');
        return lines.Skip(1).Select(line => header.Zip(line.Split(',')).ToDictionary());
    }

    [GeneratedRegex(@"^transactive ([^\r\n]+)", RegexOptions.Multiline)]
    private static partial Regex Command();

    [GeneratedRegex(@"\d+ % self-sufficient")]
    private static partial Regex SelfSufficiency();
}
