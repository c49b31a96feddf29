using TransactiveOrleans.Core.Markets;

namespace TransactiveOrleans.Host.Tests.Commands;

public class FileCommandTests : CommandTest
{
    [Fact]
    public async Task Check_says_what_a_sound_file_holds()
    {
        var check = await Run("check", Save("@village.json", Village));
        Assert.Equal((0, ""), (check.ExitCode, check.Error));
        Assert.Contains("2 agents (1 generator, 1 consumer)", check.Output);
    }

    [Fact]
    public async Task Check_lists_every_problem_and_other_commands_the_first_fifty()
    {
        Save("bad.json", $$"""{"agents": [{{string.Concat(Enumerable.Range(1, 70).Select(i => $$"""{"id": "g{{i}}", "kind": "generator", "min": 1},"""))}}]}""");
        var check = await Run("check", "bad.json");
        var convert = await Run("convert", "bad.json");
        Assert.Equal((2, 2, ""), (check.ExitCode, convert.ExitCode, check.Output + convert.Output));
        Assert.StartsWith("bad.json: 70 problems", check.Error);
        Assert.Contains("Generator 'g70': min 1 is above max 0", check.Error);
        Assert.Contains("and 20 more", convert.Error);
    }

    [Fact]
    public async Task A_converted_case_converts_to_itself()
    {
        var first = await RunWithInput(Feeders, "convert", "-");
        Assert.Equal(5, Json(first).GetProperty("agents").GetArrayLength());
        Assert.Equal(first.Output, (await Run("convert", Save("again.json", first.Output))).Output);
    }

    [Fact]
    public async Task Profiles_are_found_from_the_scenarios_folder_however_Windows_spelt_the_path()
    {
        Save("study/data/Day.csv", "load\n3\n4\n");
        Save("study/village.json", Village.Replace("""{"load": [1, 2]}""", "\"data\\\\day.CSV\""));
        Assert.Equal(
            "[3,4]", Json(await Run("convert", "study/village.json")).GetProperty("profiles").GetProperty("load").GetRawText());
    }

    [Fact]
    public async Task Generate_follows_its_seed()
    {
        var first = await Run("generate", "--agents", "7", "--seed", "-3");
        Assert.Equal(7, Json(first).GetProperty("agents").GetArrayLength());
        Assert.Equal(first.Output, (await Run("generate", "--seed=-3", "--agents=7")).Output);
        Assert.NotEqual(
            Json(first).GetProperty("agents").GetRawText(),
            Json(await Run("generate", "--agents", "7")).GetProperty("agents").GetRawText());
    }

    [Fact]
    public async Task A_generated_town_has_ten_homes_a_street_and_five_streets_a_feeder()
    {
        var town = Json(await Run("generate", "--homes", "55"));
        var loads = town.GetProperty("agents").EnumerateArray().Where(agent => agent.GetProperty("kind").GetString() == "consumer");
        var starts = town.GetProperty("lines").EnumerateArray().Select(line => line.GetProperty("from").GetString());

        Assert.Equal([10, 10, 10, 10, 10, 5], loads.CountBy(agent => agent.GetProperty("bus").GetString()).Select(bus => bus.Value));
        Assert.Equal(["substation", "street0", "street1", "street2", "street3", "substation"], starts);
        Assert.Equal(96, town.GetProperty("horizon").GetInt32());
    }

    [Fact]
    public async Task Text_from_a_file_cannot_steer_the_terminal()
    {
        var check = await Run("check", Save("a.json", """{"agents": [], "\u001b[2J\nfake": 1}"""));
        Assert.Contains(@"unknown field '\u001b[2J\u000afake'", check.Error);
    }

    [Fact]
    public async Task A_file_past_the_limit_is_refused()
    {
        using (var file = File.Create(Path.Combine(Folder, "huge.json")))
        {
            file.SetLength(Limits.FileBytes + 1L);
        }

        var check = await Run("check", "huge.json");
        Assert.Equal(2, check.ExitCode);
        Assert.Contains("limit of 256 MB", check.Error);
    }

    [Theory]
    [InlineData("", "Commands:")]
    [InlineData("chek a.json", "there is no command 'chek'; did you mean 'check'?")]
    [InlineData("run", "See 'transactive run --help'.")]
    [InlineData("run --jsn smart-loads", "there is no option '--jsn'; did you mean '--json'?")]
    [InlineData("run --verbose", "there is no option '--verbose'")]
    [InlineData("run smart-loads --rounds 0", "--rounds is '0'; give a whole number from 1 to 10000000")]
    [InlineData("run smart-loads --method fast", "use one of exact, projected, paper")]
    [InlineData("run smart-loads --server localhost:5000", "begins with http://")]
    [InlineData("run smart-load", "There is no file 'smart-load'; did you mean 'smart-loads'?")]
    [InlineData("check .", "'.' is a folder")]
    [InlineData("check smart-loads --decimal-mark dot", "give point or comma")]
    [InlineData("generate --agents 1000001", "from 1 to 1000000")]
    [InlineData("generate --homes 20001", "from 1 to 20000")]
    [InlineData("generate --homes 5 --agents 5", "give one of them")]
    public async Task Bad_usage_exits_with_2_and_says_what_to_do(string arguments, string expected)
    {
        var result = await Run(arguments.Split(' ', StringSplitOptions.RemoveEmptyEntries));
        Assert.Equal((2, ""), (result.ExitCode, result.Output));
        Assert.Contains(expected, result.Error);
    }

    [Theory]
    [InlineData("run")]
    [InlineData("check")]
    [InlineData("convert")]
    [InlineData("compare")]
    [InlineData("generate")]
    public async Task Every_option_in_a_commands_help_is_in_the_manual(string command)
    {
        var help = await Run(command, "--help");
        var manual = File.ReadAllText(Path.Combine(Testing.TransactiveProgram.Repository, "docs", "command-line.md"));
        var options = help.Output.Split('\n')
            .Where(line => line.StartsWith("  --", StringComparison.Ordinal))
            .Select(line => line.Trim().Split(' ')[0])
            .ToArray();
        Assert.Equal(0, help.ExitCode);
        Assert.NotEmpty(options);
        Assert.All(options, option => Assert.Contains($"`{option}", manual));
    }
}
