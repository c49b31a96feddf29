using System.Globalization;
using System.Text.RegularExpressions;

namespace TransactiveOrleans.Web.Tests.Monitoring;

public sealed class MonitoringTests(SharedServer shared) : SharedServerTest(shared)
{
    [Fact]
    public async Task The_metrics_count_a_market_s_rounds_and_the_requests()
    {
        await Http.Create(Market);
        await Http.Post($"{Market}/step?rounds=3");
        var rounds = await Http.Get($"{Market}/rounds");

        var metrics = await Scrape();

        Assert.Equal(3, Metric(metrics, "rounds_total"));
        Assert.Equal(3, Metric(metrics, "agents"));
        Assert.Equal(rounds.Each<double>("sweeps").Sum(), Metric(metrics, "sweeps_total"));
        Assert.Equal(rounds.Each<double>("messages").Sum(), Metric(metrics, "messages_total"));
        Assert.Equal(rounds.Each<double>("milliseconds").Sum() / 1000, Metric(metrics, "clearing_seconds_total"), tolerance: 1e-4);
        Assert.Contains("transactive_round_duration_seconds_bucket", metrics);
        Assert.Contains("http_server_request_duration_seconds", metrics);
    }

    [Fact]
    public async Task A_deleted_market_leaves_no_series_behind_and_one_of_the_same_name_counts_from_zero()
    {
        await Http.Create(Market);
        await Http.Post($"{Market}/step?rounds=3");
        Assert.Contains(Name, await Scrape());

        await Http.DeleteAsync(Market).Text(NoContent);
        Assert.DoesNotContain(Name, await Scrape());

        await Http.Create(Market);
        await Http.Post($"{Market}/step");
        Assert.Equal(1, Metric(await Scrape(), "rounds_total"));
    }

    [Fact]
    public async Task The_dashboard_shows_the_calls_of_agent_and_network_grains_once_it_is_looked_at()
    {
        await Http.Create(Market);

        await Eventually(async () =>
        {
            await Http.Post($"{Market}/step");
            var grains = (await Http.Get("/dashboard/DashboardCounters"))["simpleGrainStats"].AsArray();
            var called =
                string.Concat(grains.Where(grain => grain.Number("totalCalls") > 0).Select(grain => (string)grain["grainType"]));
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

    /// <summary>Scrapes that overlap share one collection, so the first may get what another test's began earlier.</summary>
    private async Task<string> Scrape()
    {
        await Http.GetAsync("/metrics").Text();
        return await Http.GetAsync("/metrics").Text();
    }

    private double Metric(string metrics, string name) =>
        double.Parse(
            Assert.Single(Regex.Matches(metrics, $"(?m)^transactive_{name}{{.*market=\"{Name}\".*}} (\\S+)")).Groups[1].Value,
            CultureInfo.InvariantCulture);
}
