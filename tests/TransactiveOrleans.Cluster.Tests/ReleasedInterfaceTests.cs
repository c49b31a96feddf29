using TransactiveOrleans.Cluster.Tests.Releases;

namespace TransactiveOrleans.Cluster.Tests;

/// <summary>What users have written programs against must keep its names. See Releases/README.md.</summary>
public sealed class ReleasedInterfaceTests
{
    private const string Earlier = """
        GET /rounds
            ?from ?until
        POST /pause
        columns of rounds.csv
            round price
        """;

    public static TheoryData<string> Versions => [.. Release.Versions];

    [Theory]
    [MemberData(nameof(Versions))]
    public async Task Its_commands_flags_variables_routes_keys_and_columns_are_all_still_there(string version)
    {
        var file = Release.File(version, "txt");

        var today = await InterfaceSurvey.Take(Release.File(version, "json"));
        if (Environment.GetEnvironmentVariable("RECORD_RELEASE") == version && !File.Exists(file))
        {
            await File.WriteAllTextAsync(file, today.ToString());
        }

        var lost = InterfaceNames.Parse(await File.ReadAllTextAsync(file)).LostIn(today).ToList();
        Assert.True(lost.Count == 0, $"Programs written for {version} would break:\n{string.Join('\n', lost)}");
    }

    [Theory]
    [InlineData("?from ?until", "?until ?limit ?from")]
    [InlineData("POST /pause", "POST /pause\nGET /plan")]
    [InlineData("round price", "round price iterations")]
    [InlineData("?from", "?since", "GET /rounds: ?from is gone")]
    [InlineData("POST /pause", "PUT /pause", "POST /pause: gone")]
    [InlineData("round price", "round iterations price", "columns of rounds.csv: price has moved")]
    public void Additions_pass_but_a_lost_name_or_a_moved_column_does_not(string before, string after, params string[] lost)
    {
        var later = InterfaceNames.Parse(Earlier.Replace(before, after));

        Assert.Equal(lost, InterfaceNames.Parse(Earlier).LostIn(later));
    }
}
