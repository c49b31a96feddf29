namespace TransactiveOrleans.Web.Tests.Monitoring;

public sealed class MonitoringTests(SharedServer shared) : SharedServerTest(shared)
{
    [Fact]
    public async Task The_metrics_count_a_market_s_rounds_and_the_requests()
    {
        await Http.Create(Market);
        await Http.Post($"{Market}/step?rounds=3");

        var metrics = await Http.GetAsync("/metrics").Text();

        Assert.Matches($"(?m)^transactive_rounds_total{{.*market=\"{Name}\".*}} 3\\b", metrics);
        Assert.Matches($"(?m)^transactive_agents{{.*market=\"{Name}\".*}} 3\\b", metrics);
        Assert.Contains("http_server_request_duration_seconds", metrics);
    }

    [Fact]
    public async Task The_dashboard_shows_the_calls_of_agent_and_network_grains_once_it_is_looked_at()
    {
        await Http.Create(Market);

        await Eventually(async () =>
        {
            await Http.Post($"{Market}/step");
            var grains = (await Http.Get("/dashboard/DashboardCounters"))["simpleGrainStats"].AsArray();
            var called = string.Concat(grains.Where(grain => grain.Number("totalCalls") > 0).Select(grain => (string)grain["grainType"]));
            return called.Contains("AgentGrain") && called.Contains("NetworkGrain");
        });
    }

    [Fact]
    public async Task The_dashboard_s_counters_move_while_it_is_looked_at()
    {
        var seen = new HashSet<string>();

        await Eventually(async () =>
        {
            // The dashboard lists no silo until a second after its first visitor.
            foreach (var silo in (await Http.Get("/dashboard/DashboardCounters"))["hosts"].Each<string>("siloAddress"))
            {
                seen.Add(await Http.GetAsync($"/dashboard/SiloCounters/{silo}").Text());
            }

            return seen.Count(counters => counters.Contains("orleans-messaging")) >= 3;
        });
    }

    [Fact]
    public async Task A_person_gets_a_page_for_a_wrong_address_and_a_program_gets_problem_details()
    {
        Assert.StartsWith("<!DOCTYPE html>", await Http.Send(HttpMethod.Get, "/no/such/page", ("Accept", "text/html")).Text(NotFound));
        await Http.GetAsync("/no/such/page").Refused(NotFound);
    }
}
