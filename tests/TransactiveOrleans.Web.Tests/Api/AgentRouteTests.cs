namespace TransactiveOrleans.Web.Tests.Api;

public sealed class AgentRouteTests(SharedServer shared) : SharedServerTest(shared)
{
    private const string Load = """{"kind": "consumer", "baseLoad": 5}""";

    [Fact]
    public async Task An_agent_that_joins_changes_and_leaves_moves_the_price_from_the_next_round()
    {
        await Http.Create(Market);

        var added = await Http.Create($"{Market}/agents/farm", """{"kind": "consumer", "baseLoad": 5, "links": ["shop"]}""");
        var joined = await Price();
        await Http.PutAsync($"{Market}/agents/farm", Body("""{"kind": "consumer", "baseLoad": 10}""")).Json(OK);
        var changed = await Price();
        await Http.DeleteAsync($"{Market}/agents/farm").Text(NoContent);
        var left = await Price();

        Assert.Equal("shop", (string)Assert.Single(added["links"].AsArray()));
        Assert.Equal([0.4, 0.5, 0.3], [joined, changed, left]);
        Assert.Equal([0, 1], (await Http.Get($"{Market}/agents/farm/set-points")).Each<int>("round"));
        await Http.GetAsync($"{Market}/agents/farm").Refused(NotFound);
        await Http.GetAsync($"{Market}/agents/fram/set-points").Refused(NotFound);
    }

    [Fact]
    public async Task Every_kind_of_agent_is_taken_back_as_it_was_given()
    {
        await Http.PutAsync($"{Market}?example=neighbourhood", null).Json(Created);
        await Http.Post($"{Market}/step?rounds=2");
        var agents = (await Http.Get($"{Market}/agents?limit=1000"))["agents"]
            .AsArray()
            .DistinctBy(agent => (string)agent["kind"])
            .ToArray();

        Assert.Equal(5, agents.Length);
        foreach (var url in agents.Select(agent => $"{Market}/agents/{Uri.EscapeDataString((string)agent["id"])}"))
        {
            var given = await Http.GetAsync(url).Text();
            await Http.PutAsync(url, Body(given)).Text(OK);
            Assert.Equal(given, await Http.GetAsync(url).Text());
        }
    }

    [Fact]
    public async Task A_patch_changes_the_named_fields_alone()
    {
        await Http.Create(Market);

        await Http.PatchAsync($"{Market}/agents/plant", Body("""{"MAX": 50, "rampUp": 3}""", "application/merge-patch+json"))
            .Text(NoContent);
        await Http.PatchAsync($"{Market}/agents/plant", Body("""{"rampUp": null}""")).Text(NoContent);

        var plant = await Http.Get($"{Market}/agents/plant");
        Assert.Equal((50, 0.1, null), (plant.Number("max"), plant["cost"].Number("linear"), plant["rampUp"]));
    }

    [Theory]
    [InlineData("""{"mxa": 5}""", "max")]
    [InlineData("""{"min": 500}""", "above")]
    [InlineData("""{"kind": "consumer", "max": 5}""", "PUT")]
    [InlineData("""{"max": 5, "Max": 6}""", "each once")]
    [InlineData("{}", "fields to change")]
    [InlineData("max=5", "fields to change")]
    public async Task A_faulty_patch_is_refused_with_the_reason(string body, string reason)
    {
        await Http.Create(Market);

        Assert.Contains(reason, await Http.PatchAsync($"{Market}/agents/plant", Body(body)).Refused(BadRequest));
    }

    [Fact]
    public async Task Ids_may_hold_anything_that_a_path_can_escape()
    {
        string[] ids =
        [
            "a/b", "a%2Fb", "a%252Fb", "flat 3", "100%", "a+b", "why?",
            "#1", "Müller 🔌", "a\\b", "../home", "...", "x.csv", "<b>&\"",
        ];
        await Http.Create(Market);

        foreach (var id in ids)
        {
            await Http.Create($"{Market}/agents/{Uri.EscapeDataString(id)}", Load);
        }

        foreach (var id in ids)
        {
            var escaped = Uri.EscapeDataString(id);
            await Http.PutAsync($"{Market}/links/{escaped}/shop", null).Text(NoContent);
            var agent = await Http.Get($"{Market}/agents/{escaped}");
            Assert.Equal(id, (string)agent["id"]);
            Assert.Contains("shop", agent["links"].AsArray().GetValues<string>());
            await Http.DeleteAsync($"{Market}/agents/{escaped}").Text(NoContent);
        }

        Assert.Equal(3, (int)(await Http.Get(Market))["agentCount"]);
    }

    [Fact]
    public async Task An_id_of_dots_does_not_delete_the_market()
    {
        await Http.Create(Market);
        var unchanged = new Uri(
            $"{Server.Address}{Market[1..]}/agents/%2E%2E",
            new UriCreationOptions { DangerousDisablePathAndQueryCanonicalization = true });

        await Http.DeleteAsync($"{Market}/agents/..").Refused(BadRequest);
        await Http.DeleteAsync(unchanged).Refused(BadRequest);

        Assert.Equal(3, (int)(await Http.Get(Market))["agentCount"]);
    }

    [Fact]
    public async Task Unlinking_splits_an_island_and_linking_joins_it()
    {
        await Http.Create(Market);

        await Http.DeleteAsync($"{Market}/links/shop/home").Text(NoContent);
        var split = await Http.Post($"{Market}/step");
        await Http.PutAsync($"{Market}/links/plant/shop", null).Text(NoContent);
        var joined = await Http.Post($"{Market}/step");

        Assert.Equal((2, "shortage"), ((int)split["islands"], (string)split["status"]));
        Assert.Equal((1, "balanced"), ((int)joined["islands"], (string)joined["status"]));
    }

    [Fact]
    public async Task The_list_is_searched_sorted_and_paged()
    {
        await Http.Create(Market);
        await Http.Post($"{Market}/step");

        var page = await Http.Get($"{Market}/agents?order=size&descending=true&skip=1&limit=1");

        Assert.Equal(3, (int)page["total"]);
        Assert.Equal(["shop"], page["agents"].Each<string>("id"));
        Assert.Equal(["home", "shop"], (await Http.Get($"{Market}/agents?search=HO"))["agents"].Each<string>("id"));
        Assert.Equal(["plant"], (await Http.Get($"{Market}/agents?kind=Generator"))["agents"].Each<string>("id"));
    }

    private async Task<double> Price() => Math.Round((await Http.Post($"{Market}/step")).Number("price"), 5);
}
