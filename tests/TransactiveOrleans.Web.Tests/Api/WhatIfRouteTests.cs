namespace TransactiveOrleans.Web.Tests.Api;

public sealed class WhatIfRouteTests(SharedServer shared) : SharedServerTest(shared)
{
    private const string Pair = """
        { "rounds": 4, "profiles": { "load": [1, 1, 1, 1] },
          "agents": [{ "id": "engine", "kind": "generator", "max": 10, "cost": { "linear": 2 } },
                     { "id": "home", "kind": "consumer", "baseLoad": { "profile": "load", "scale": 3 } }] }
        """;

    private string Copy => $"{Market}-copy";

    [Fact]
    public async Task A_changed_copy_is_compared_over_the_same_rounds()
    {
        await Http.Create(Market, Pair);
        await Http.Post($"{Market}/step?until=3");
        var copy = await Http.PostAsync($"{Market}/copy?to={Name}-copy", null).Json(Created);
        await Http.PostAsync($"{Market}/copy?to={Name}-copy", null).Refused(Conflict);
        await Http.PatchAsync($"{Copy}/agents/engine", Body("""{"max": 2}""")).Text(NoContent);
        await Http.PatchAsync(Copy, Body("""{"priceCap": 5}""")).Json();
        await Http.Post($"{Copy}/step?until=2");
        var again = await Http.Post($"{Copy}/step?until=2");

        var comparison = await Http.Get($"api/comparison?markets={Name},{Name}-copy");
        var change = (await Http.Get($"{Copy}/log"))[1]["changes"][0];
        await Http.DeleteAsync(Copy).Text(NoContent);

        Assert.Equal((0, Name), ((int)copy["nextRound"], (string)copy["copiedFrom"]));
        Assert.Equal((1, 5), ((int)again["round"], again.Number("price")));
        Assert.Equal([12, 8], Outcome(comparison, "cost"));
        Assert.Equal([0, 2], Outcome(comparison, "unserved"));
        Assert.Equal(
            ["Setting priceCap from not set to 5.", "Changes agent 'engine': max from 10 to 2."],
            comparison["differences"][1].AsArray().GetValues<string>());
        Assert.Equal(("max", "10", "2"), ((string)change["field"], (string)change["old"], (string)change["new"]));
    }

    [Fact]
    public async Task Savings_are_compared_over_the_shared_rounds_though_the_original_has_gone_on()
    {
        // The home buys 3 from the engine at 2, and alone would buy them at 5. The engine alone would sell nothing.
        await Http.Create(Market, Pair);
        await Http.PutAsync($"{Market}/agents/grid", Body("""{"kind": "grid", "maxImport": 9, "importPrice": 5}""")).Json(Created);
        await Http.Post($"{Market}/step?until=4");
        await Http.PostAsync($"{Market}/copy?to={Name}-copy", null).Json(Created);
        var early = await Http.Get($"api/comparison?markets={Name},{Name}-copy");
        await Http.PatchAsync($"{Copy}/agents/engine", Body("""{"max": 1}""")).Text(NoContent);
        await Http.Post($"{Copy}/step?until=2");

        var comparison = await Http.Get($"api/comparison?markets={Name},{Name}-copy");
        await Http.DeleteAsync(Copy).Text(NoContent);

        Assert.Contains("has cleared no round", (string)Assert.Single(early["notices"].AsArray()));
        Assert.Equal([18, 6], Outcome(comparison, "saving"));
        Assert.Equal([0, 20], Outcome(comparison, "gridCost"));
        Assert.Equal([0, 0], Outcome(comparison, "worseOff"));
    }

    [Fact]
    public async Task The_scenario_from_the_start_repeats_replaced_agents_profiles_and_settings()
    {
        await Http.Create(Market, Pair);
        await Http.Post($"{Market}/step");
        await Http.PutAsync($"{Market}/agents/engine", Body("""{"kind": "generator", "max": 5, "cost": {"linear": 3}}""")).Json();
        await Http.Post($"{Market}/step");
        await Http.PutAsync($"{Market}/profiles", Body("""{"load": [2, 2, 2, 2]}""")).Json();
        await Http.PatchAsync(Market, Body("""{"priceCap": 7, "method": "exact", "priceFloor": null}""")).Json();

        await Http.Create(Copy, await Http.GetAsync($"{Market}/scenario?from=start").Text());
        await Http.Post($"{Copy}/step?until=3");
        var rounds = await Http.Get($"{Copy}/rounds");
        await Http.DeleteAsync(Copy).Text(NoContent);

        Assert.Equal([2, 3, 7], rounds.Each<double>("price"));
    }

    [Theory]
    [InlineData("{}", "give the settings to change")]
    [InlineData("[1]", "horizon")]
    [InlineData("""{"unit": "MW"}""", "fixed when the market is created")]
    [InlineData("""{"method": "fast"}""", "give one of exact")]
    [InlineData("""{"horizon": 4, "method": "projected"}""", "needs method exact")]
    [InlineData("""{"priceCap": 1}""", "raise priceCap")]
    public async Task Settings_that_do_not_fit_are_refused_with_the_reason(string body, string reason)
    {
        await Http.Create(Market, Pair);

        Assert.Contains(reason, await Http.PatchAsync(Market, Body(body)).Refused(BadRequest));
        Assert.Equal(1, (int)(await Http.Get(Market))["horizon"]);
    }

    private static double[] Outcome(JsonNode comparison, string name) =>
        [.. comparison["outcomes"].AsArray().Single(row => (string)row["name"] == name)["values"].AsArray().GetValues<double>()];
}
