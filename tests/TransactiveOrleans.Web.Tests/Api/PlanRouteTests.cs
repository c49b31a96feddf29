namespace TransactiveOrleans.Web.Tests.Api;

public sealed class PlanRouteTests(SharedServer shared) : SharedServerTest(shared)
{
    [Fact]
    public async Task The_plan_in_force_is_followed_until_a_change_replaces_it()
    {
        var state = await Http.Create($"{Market}?horizon=3&replanEvery=3", Samples.Evening);
        await Http.Post($"{Market}/step");
        var waiting = (await Http.Get($"{Market}/agents/store"))["setPoint"];
        var second = await Http.Post($"{Market}/step");
        var plan = await Http.Get($"{Market}/plan");
        await Http.PatchAsync($"{Market}/agents/store", Body("""{"minStored": 1}""")).Text(NoContent);
        await Http.Post($"{Market}/step");
        var replaced = await Http.Get($"{Market}/plan");

        Assert.Equal((3, 3, null, null), ((int)state["horizon"], (int)state["replanEvery"], state["fault"], state["planning"]));
        Assert.Equal(("saving-charge", 2), ((string)waiting["reason"], (int)waiting["looksTo"]));
        Assert.Equal((0, 0), ((int)second["plannedIn"], (int)second["iterations"]));
        Assert.Equal([0, 0, 4], Rounded(plan["agents"]["store"]["power"]));
        Assert.Equal([0.3, 0.2, 0.5], Rounded(plan["market"]["price"]));
        Assert.Equal((2, 3), ((int)replaced["from"], (int)replaced["until"]));
        Assert.Equal([3], Rounded(replaced["agents"]["store"]["power"]));
    }

    [Theory]
    [InlineData("", "hydro diesel homes", "dam town", "cable/1")]
    [InlineData("?summary=true", "", "", "")]
    [InlineData("?agent=homes", "homes", "", "")]
    [InlineData("?bus=town&line=cable%2F1", "", "town", "cable/1")]
    public async Task A_plan_gives_only_the_parts_asked_for(string query, string agents, string buses, string lines)
    {
        await Http.Create(Market, Samples.Valley);
        await Http.Post($"{Market}/step");

        var plan = await Http.Get($"{Market}/plan{query}");
        string Ids(string key) => string.Join(' ', plan[key].AsObject().Select(part => part.Key));

        Assert.Equal((agents, buses, lines), (Ids("agents"), Ids("buses"), Ids("lines")));
        Assert.Equal([10], Rounded(plan["market"]["demand"]));
    }

    [Fact]
    public async Task A_thermal_load_is_added_and_changed_and_keeps_its_temperature()
    {
        await Http.Create(Market);
        var heater = $"{Market}/agents/heater";

        await Http.PutAsync(heater, Body("""{"kind": "thermal", "max": 5, "inertia": 2, "low": 21, "high": 25, "temperature": 20}""")).Json(Created);
        await Http.Post($"{Market}/step");
        await Http.PatchAsync(heater, Body("""{"low": 23, "cop": 4}""")).Text(NoContent);
        await Http.Post($"{Market}/step");

        // Two more degrees need 4 kWh of heat.
        var point = (await Http.Get(heater))["setPoint"];
        Assert.Equal(-1, point.Number("power"), 1e-9);
        Assert.Equal(23, point.Number("temperature"), 1e-9);
    }

    [Theory]
    [InlineData("?generate=20&horizon=4&replanEvery=5", "replanEvery")]
    [InlineData("?example=smart-loads&horizon=4&method=projected", "exact")]
    [InlineData("?example=smart-loads&horizon=673", "from 1 to 672")]
    public async Task A_horizon_that_cannot_be_planned_is_refused(string query, string named) =>
        Assert.Contains(named, await Http.PutAsync(Market + query, null).Refused(BadRequest));

    private static double[] Rounded(JsonNode series) => [.. series.AsArray().Select(value => Math.Round((double)value, 4) + 0)];
}
