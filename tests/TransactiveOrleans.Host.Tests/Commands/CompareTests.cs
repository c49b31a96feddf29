namespace TransactiveOrleans.Host.Tests.Commands;

public sealed class CompareTests : CommandTest
{
    [Fact, Long]
    public async Task Two_files_are_run_and_set_side_by_side()
    {
        var result = await Run("compare", Save("a.json", Village), Save("b.json", Village.Replace("\"max\": 25", "\"max\": 10")));

        Assert.True(result.ExitCode == 0, result.Error);
        Assert.Matches(@"Cost +4 +2\r?\n", result.Output);
        Assert.Matches(@"Unserved, kWh +0 +5\r?\n", result.Output);
        Assert.Contains("Changes agent 'diesel': max from 25 to 10.", result.Output);
    }

    [Fact]
    public async Task Markets_of_two_units_are_refused()
    {
        var result = await Run("compare", Save("a.json", Village), Save("b.m", Feeders));

        Assert.Equal(2, result.ExitCode);
        Assert.Contains("'b.m' is in MW", result.Error);
    }
}
