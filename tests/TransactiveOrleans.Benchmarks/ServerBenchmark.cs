using Microsoft.Playwright;
using TransactiveOrleans.Browser.Tests.Driving;
using TransactiveOrleans.Testing;

namespace TransactiveOrleans.Benchmarks;

/// <summary>A real <c>transactive serve</c> on SQLite: its memory, and what ten open console tabs cost it.</summary>
internal static class ServerBenchmark
{
    private const int Turns = 4;

    /// <summary>The longest that a tab's plots go without a refresh.</summary>
    private static readonly TimeSpan Window = TimeSpan.FromSeconds(30);

    private static readonly string[] Tabs = ["", "", "", "", "", "/agents", "/network", "/convergence", "/settlement", "/log"];

    public static async Task Run(int[] sizes)
    {
        var table = new Table("agents");
        using var playwright = await Playwright.CreateAsync();
        foreach (var agents in sizes.Where(agents => agents >= 10_000))
        {
            Timing.Announce($"a server with {agents:N0} agents");
            await using var server = await ServerProcess.Start();
            var idle = server.Process.WorkingSet64;
            await server.Create(agents);
            List<RoundCost> alone = [await server.TimeRounds(agents, Window)];
            var memory = server.Process.WorkingSet64;
            var peak = server.Process.PeakWorkingSet64;

            // In turns, because a shared machine's speed drifts by as much as the tabs cost.
            List<RoundCost> watched = [];
            while (watched.Count < Turns)
            {
                watched.Add(await Watched(playwright, server, agents));
                alone.Add(await server.TimeRounds(agents, Window));
            }

            table.Set("round with no tab open, ms", agents, alone.Average(cost => cost.Wall));
            table.Set("round with ten tabs open, ms", agents, watched.Average(cost => cost.Wall));
            table.Set(
                "**round with ten tabs ÷ with none**",
                agents,
                watched.Average(cost => cost.Wall) / alone.Average(cost => cost.Wall));
            table.Set(
                "the same in the server's own processor time",
                agents,
                watched.Average(cost => cost.Processor) / alone.Average(cost => cost.Processor));
            table.Set("the server's whole working set, MB", agents, memory / 1e6);
            table.Set("its peak since the start, set-up included, MB", agents, peak / 1e6);
            table.Set("**that peak an agent, KB**", agents, peak / 1e3 / agents);
            table.Set("what the market adds to an idle server, KB an agent", agents, (memory - idle) / 1e3 / agents);
        }

        table.Print();
    }

    private static async Task<RoundCost> Watched(IPlaywright playwright, ServerProcess server, int agents)
    {
        await using var browser = await Chromium.Launch(playwright);
        var context = await browser.NewContextAsync();
        var frames = new int[Tabs.Length];
        foreach (var (index, tab) in Tabs.Index())
        {
            var page = await context.NewPageAsync();
            page.WebSocket += (_, socket) => socket.FrameReceived += (_, _) => frames[index]++;
            await page.GotoAsync(new Uri(server.Address, $"/markets/{Served.Market}{tab}").ToString());
            await page.GetByRole(AriaRole.Heading, new() { Name = Served.Market }).First.WaitForAsync();
        }

        await Timing.WarmUp(() => server.Step(1));
        Array.Clear(frames);
        var watched = await server.TimeRounds(agents, Window);
        Timing.Require(frames.Min() >= 3, "A tab was not following the market.");
        return watched;
    }
}
