using Microsoft.Playwright;
using TransactiveOrleans.Browser.Tests.Driving;
using TransactiveOrleans.Testing;

namespace TransactiveOrleans.Benchmarks;

/// <summary>A real <c>transactive serve</c> on SQLite: its memory, and what ten open console tabs cost it.</summary>
internal static class ServerBenchmark
{
    private static readonly string[] Tabs = ["", "", "", "", "", "/agents", "/network", "/convergence", "/settlement", "/log"];

    public static async Task Run(int[] sizes)
    {
        var table = new Table("agents");
        using var playwright = await Playwright.CreateAsync();
        foreach (var agents in sizes.Where(agents => agents >= 10_000))
        {
            await using var server = await ServerProcess.Start();
            await server.Create(agents);
            var before = await Measure(server, agents);
            var memory = server.Process.WorkingSet64;
            var watched = await Watched(playwright, server, agents);
            var after = await Measure(server, agents);

            table.Set("round with no tab open, ms", agents, (before.Wall + after.Wall) / 2);
            table.Set("round with ten tabs open, ms", agents, watched.Wall);
            table.Set("the server's whole working set, MB", agents, memory / 1e6);
            table.Set("**the same an agent, KB**", agents, memory / 1e3 / agents);
            table.Set("**round with ten tabs ÷ with none**", agents, 2 * watched.Wall / (before.Wall + after.Wall));
            table.Set("the same in the server's own processor time", agents, 2 * watched.Processor / (before.Processor + after.Processor));
        }

        table.Print();
    }

    private static async Task<(double Wall, double Processor)> Watched(IPlaywright playwright, ServerProcess server, int agents)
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
        await Timing.WarmUp(() => server.Step(1));
        Array.Clear(frames);
        var watched = await Measure(server, agents);
        Timing.Require(frames.Min() >= 3, "A tab was not following the market.");
        return watched;
    }

    private static async Task<(double Wall, double Processor)> Measure(ServerProcess server, int agents)
    {
        var used = server.Process.TotalProcessorTime;
        var wall = await server.RoundTime(agents);
        server.Process.Refresh();
        return (wall, (server.Process.TotalProcessorTime - used).TotalMilliseconds);
    }
}
