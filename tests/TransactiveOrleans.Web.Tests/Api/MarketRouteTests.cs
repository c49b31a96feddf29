namespace TransactiveOrleans.Web.Tests.Api;

public sealed class MarketRouteTests(SharedServer shared) : SharedServerTest(shared)
{
    [Fact]
    public async Task A_market_is_created_paused_listed_and_deleted()
    {
        var sent = Http.PutAsync(Market, Body(Samples.Town));
        Assert.Equal(Market, (await sent).Headers.Location?.OriginalString);
        await sent.Json(Created);

        var state = await Http.Get(Market);
        Assert.Equal((0, false, 3), ((int)state["nextRound"], (bool)state["running"], (int)state["agentCount"]));
        Assert.Contains(Name, (await Http.Get("/api/markets")).Each<string>("name"));

        await Http.DeleteAsync(Market).Text(NoContent);
        await Http.GetAsync(Market).Refused(NotFound);
        Assert.DoesNotContain(Name, (await Http.Get("/api/markets")).Each<string>("name"));
    }

    [Fact]
    public async Task A_step_returns_its_last_round_and_the_history_has_them_all()
    {
        await Http.Create(Market);

        Assert.Equal(0, (int)(await Http.Post($"{Market}/step"))["round"]);
        var last = await Http.Post($"{Market}/step?rounds=5");

        Assert.Equal(5, (int)last["round"]);
        Assert.Equal(0.3, last.Number("price"), 1e-6);
        Assert.Null(last["agents"]);
        Assert.Equal([0, 1, 2, 3, 4, 5], (await Http.Get($"{Market}/rounds?from=&limit=")).Each<int>("round"));
        Assert.Equal([2, 3], (await Http.Get($"{Market}/rounds?from=2&limit=2")).Each<int>("round"));
        Assert.Equal([2, 4], (await Http.Get($"{Market}/rounds?from=1&until=5&stride=2&limit=2000000000")).Each<int>("round"));
        Assert.Empty((await Http.Get($"{Market}/rounds?from=99")).AsArray());
        Assert.Equal(-6, (await Http.Get($"{Market}/rounds/3"))["agents"]["shop"].Number("power"), 1e-9);
    }

    [Fact]
    public async Task A_started_market_runs_until_it_is_paused()
    {
        await Http.Create(Market);

        var started = await Http.Post($"{Market}/start?intervalMs=5");
        await Eventually(async () => (int)(await Http.Get(Market))["nextRound"] >= 3);
        var paused = await Http.Post($"{Market}/pause");

        Assert.Equal((true, 5.0), ((bool)started["running"], started.Number("intervalMs")));
        Assert.False((bool)paused["running"]);
        Assert.Equal((int)paused["nextRound"], (int)(await Http.Post($"{Market}/step"))["round"]);
    }

    [Fact]
    public async Task The_scenario_of_a_changed_market_makes_the_same_market_again()
    {
        await Http.Create(Market);
        await Http.DeleteAsync($"{Market}/agents/shop").Text(NoContent);
        var scenario = await Http.GetAsync($"{Market}/scenario").Text();
        await Http.DeleteAsync(Market).Text(NoContent);

        await Http.Create(Market, scenario);

        Assert.Equal(0.18, (await Http.Post($"{Market}/step")).Number("price"), 1e-6);
    }

    [Fact]
    public async Task The_tree_and_the_log_show_the_network_and_its_changes()
    {
        await Http.Create(Market);
        await Http.Post($"{Market}/step");

        var tree = (await Http.Get($"{Market}/tree")).AsArray().Select(link => $"{link[0]}>{link[1]}");
        await Http.DeleteAsync($"{Market}/agents/shop").Text(NoContent);

        Assert.Equal(["home>plant", "home>shop"], tree.Order());
        Assert.Equal(["removed", "created"], (await Http.Get($"{Market}/log")).Each<string>("action"));
        Assert.Equal(["created"], (await Http.Get($"{Market}/log?before=1")).Each<string>("action"));
    }

    [Fact]
    public async Task The_settlement_holds_only_accounts_and_the_totals_balance_them()
    {
        // The plant's 100 kW fall 20 short in round 2.
        await Http.Create(Market, Samples.Day("""{"load": [10, 20, 120]}"""));
        await Http.Post($"{Market}/step?rounds=3");

        var all = (await Http.Get($"{Market}/settlement")).AsObject();
        var second = await Http.Get($"{Market}/settlement?from=1&until=2");
        var shortage = (await Http.Get($"{Market}/totals"))["shortage"];

        Assert.Equal(["home", "plant"], all.Select(account => account.Key).Order());
        Assert.Equal(130, all["plant"].Number("energy"), 1e-6);
        Assert.Equal(-20 * 0.5, second["home"].Number("payment"), 1e-5);
        Assert.Equal(20, shortage.Number("energy"), 1e-6);
        Assert.Equal(0, all.Sum(account => account.Value.Number("payment")) + shortage.Number("payment"), 1e-6);
    }

    [Fact]
    public async Task The_cluster_counts_the_agents_on_its_silo()
    {
        await Http.Create(Market);
        await Http.Post($"{Market}/step");

        var silo = Assert.Single((await Http.Get("/api/cluster"))["silos"].AsArray());

        Assert.Equal("active", (string)silo["status"]);
        Assert.StartsWith("127.0.0.1:", (string)silo["address"]);
        Assert.True((int)silo["agents"] >= 3);
    }
}
