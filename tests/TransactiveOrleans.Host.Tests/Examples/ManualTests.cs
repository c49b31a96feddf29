using System.Text.Json;
using System.Text.RegularExpressions;
using TransactiveOrleans.Testing;

namespace TransactiveOrleans.Host.Tests.Examples;

public sealed partial class ManualTests : IDisposable
{
    private static readonly string Readme = File.ReadAllText(Path.Combine(TransactiveProgram.Repository, "README.md"));

    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("transactive-");

    public void Dispose() => _folder.Delete(recursive: true);

    [Fact, Long]
    public async Task The_readmes_commands_run_and_its_scenario_clears_as_it_says()
    {
        var commands = ReadmeCommand().Matches(Readme).Select(command => command.Groups[1].Value.Split(' ')).ToList();
        Assert.NotEmpty(commands);
        foreach (var arguments in commands)
        {
            Assert.Contains("balanced", await Run(arguments));
        }

        await File.WriteAllTextAsync(Path.Combine(_folder.FullName, "readme.json"), Readme.Split("```json")[1].Split("```")[0]);
        var round = JsonDocument.Parse(await Run("run", "readme.json", "--json")).RootElement.GetProperty("rounds")[0];
        Assert.Contains($"clears at {round.GetProperty("price").GetDouble():0.###} per kWh, with the bakery drawing {round.GetProperty("demand").GetDouble():0.###} kW", Readme);
    }

    [Fact]
    public void Every_link_in_the_manual_leads_to_a_file_and_a_heading_that_exist()
    {
        string[] pages =
        [
            Path.Combine(TransactiveProgram.Repository, "README.md"),
            .. Directory.GetFiles(Path.Combine(TransactiveProgram.Repository, "docs"), "*.md"),
        ];
        var links = pages.SelectMany(page => Link().Matches(File.ReadAllText(page)).Select(link => (Page: page, File: link.Groups[1].Value, Heading: link.Groups[2].Value))).ToList();

        Assert.NotEmpty(links);
        Assert.All(links, link =>
        {
            var target = link.File == "" ? link.Page : Path.Combine(Path.GetDirectoryName(link.Page), link.File);
            Assert.True(Path.Exists(target) && (link.Heading == "" || Headings(target).Contains(link.Heading)));
        });
    }

    private static IEnumerable<string> Headings(string page) => File.ReadLines(page)
        .Where(line => line.StartsWith('#'))
        .Select(line =>
            string.Concat(line.TrimStart('#', ' ').ToLowerInvariant().Replace(' ', '-').Where(
                letter => char.IsLetterOrDigit(letter) || letter == '-')));

    [GeneratedRegex(@"^artifacts/bin/transactive (.+)$", RegexOptions.Multiline)]
    private static partial Regex ReadmeCommand();

    [GeneratedRegex(@"\]\(([^:#)]*)(?:#([^)]+))?\)")]
    private static partial Regex Link();

    private async Task<string> Run(params string[] arguments)
    {
        var command = TransactiveProgram.Command(TransactiveProgram.Path, arguments);
        command.WorkingDirectory = _folder.FullName;
        var result = await TransactiveProgram.Run(command);
        Assert.True(result.ExitCode == 0, result.Error);
        return result.Output;
    }
}
