using TransactiveOrleans.Testing;

namespace TransactiveOrleans.Web.Tests.Api;

public sealed class FaultTests(SharedServer shared) : SharedServerTest(shared)
{
    /// <summary>The shifter drives more around the two thin lines than they can carry, which only solving shows.</summary>
    private const string Shifted = """
        {"agents": [{"id": "plant", "kind": "generator", "bus": "a", "max": 10},
                    {"id": "town", "kind": "consumer", "bus": "b", "baseLoad": 1}],
         "lines": [{"id": "wide", "from": "a", "to": "b", "reactance": 0.1},
                   {"id": "thin", "from": "a", "to": "b", "reactance": 0.1, "limit": 5},
                   {"id": "shifter", "from": "a", "to": "b", "reactance": 0.1, "limit": 5, "shift": 20}]}
        """;

    [Fact]
    public async Task A_failed_plan_is_a_named_error_and_the_market_goes_on_after_a_change()
    {
        await Http.Create(Market, Shifted);

        var fault = (await Http.PostAsync($"{Market}/step", null).Json(Conflict))["fault"];
        var stopped = await Http.Get(Market);
        await Http.PatchAsync($"{Market}/lines/shifter", Body("""{"tripped": true}""")).Text(NoContent);
        var round = await Http.Post($"{Market}/step");

        Assert.Equal(("LoopInfeasible", 0), ((string)fault["name"], (int)fault["round"]));
        Assert.Contains("'shifter'", (string)fault["message"]);
        Assert.Equal((0, fault.ToJsonString()), ((int)stopped["nextRound"], stopped["fault"].ToJsonString()));
        Assert.Equal((0, "balanced"), ((int)round["round"], (string)round["status"]));
        Assert.Null((await Http.Get(Market))["fault"]);
    }

    [Fact, Long]
    public async Task A_run_ends_with_the_same_line_here_and_on_a_server()
    {
        var file = Path.Combine(Server.Folder, $"{Name}.json");
        await File.WriteAllTextAsync(file, Shifted);

        var local = await TransactiveProgram.Run("run", file);
        var remote = await TransactiveProgram.Run("run", file, "--server", Server.Address.AbsoluteUri);

        Assert.StartsWith("Error: Round 0 failed with LoopInfeasible: ", Assert.Single(local.Error.TrimEnd().Split('\n')));
        Assert.Equal((1, ""), (local.ExitCode, local.Output));
        Assert.Equal((1, "", local.Error), (remote.ExitCode, remote.Output, remote.Error));
    }
}
