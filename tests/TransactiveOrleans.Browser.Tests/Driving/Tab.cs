using System.Collections.Concurrent;
using System.Text;
using System.Text.Json.Nodes;
using Deque.AxeCore.Playwright;
using Microsoft.Playwright;
using TransactiveOrleans.Testing;
using static Microsoft.Playwright.Assertions;

namespace TransactiveOrleans.Browser.Tests.Driving;

/// <summary>
/// The console in a browser, used as a person would. Closing it fails the test on any browser error or outside request.
/// </summary>
public sealed class Tab : IAsyncDisposable
{
    private const float Patience = 90_000;

    // The point that ends a trace's last step is no round, so it is left out.
    private const string ReadPlot = """
        canvas => JSON.stringify({
            traces: (canvas.data ?? []).map(one => one.meta === "closed" ? { ...one, x: one.x.slice(0, -1), y: one.y.slice(0, -1) } : one),
            layout: canvas.layout,
        })
        """;

    private readonly ConcurrentQueue<string> _faults = new();

    private Tab(IPage page) => Page = page;

    public IPage Page { get; }

    /// <summary>Lets pass the errors that a browser logs while its server is away.</summary>
    public bool ExpectsOutage { get; set; }

    public ILocator Round => Page.GetByTestId("round");

    public static async Task<Tab> In(IBrowser browser, Uri server, BrowserNewContextOptions options)
    {
        SetDefaultExpectTimeout(Patience);
        var context = await browser.NewContextAsync(new BrowserNewContextOptions(options) { BaseURL = server.ToString() });
        context.SetDefaultTimeout(Patience);
        var tab = new Tab(await context.NewPageAsync());
        context.WebError += (_, error) => tab._faults.Enqueue(error.Error);
        context.Console += (_, message) =>
            tab.Note(message.Type == "error" && !tab.ExpectsOutage, $"{message.Text} at {message.Location}");
        context.Request += (_, request) =>
            tab.Note(
                request.Url.StartsWith("http", StringComparison.Ordinal) && !server.IsBaseOf(new Uri(request.Url)),
                $"Outside request to {request.Url}");
        return tab;
    }

    /// <summary>Pages are not prerendered, so once the heading is there the page answers to clicks.</summary>
    public async Task Go(string path)
    {
        await Page.GotoAsync(path);
        await Page.Locator("h1").WaitForAsync();
    }

    /// <summary>Goes to one of the market's pages, through the menu More if it is there.</summary>
    public async Task Turn(string page)
    {
        var tabs = Page.Locator(".market-tabs");
        await tabs.WaitForAsync();
        if (await tabs.Locator($"details a:text-is('{page}')").CountAsync() > 0)
        {
            await tabs.Locator("summary").ClickAsync();
        }

        await Link(page).ClickAsync();
    }

    public ILocator Button(string name) => Page.GetByRole(AriaRole.Button, new() { Name = name, Exact = true });

    public ILocator Link(string name) => Page.GetByRole(AriaRole.Link, new() { Name = name, Exact = true });

    public ILocator Field(string label) => Page.GetByLabel(label, new() { Exact = true });

    public ILocator Panel(string heading) => Page.Locator("section").Filter(new() { Has = Page.Locator($"h2:text-is('{heading}')") });

    public ILocator Readout(string label) =>
        Page.Locator(".readout").Filter(new() { Has = Page.Locator($"dt:text-is('{label}')") }).Locator(".value");

    /// <summary>The cells of the row that a text heads.</summary>
    public ILocator Row(string heading) =>
        Page.GetByRole(AriaRole.Row)
            .Filter(new() { Has = Page.GetByRole(AriaRole.Rowheader, new() { Name = heading, Exact = true }) })
            .GetByRole(AriaRole.Cell);

    public Task Choose(string choice) => Page.GetByRole(AriaRole.Radio, new() { NameRegex = new($"^\\s*{choice}") }).CheckAsync();

    public Task Sees(string text) => Expect(Page.Locator("main")).ToContainTextAsync(text, new() { UseInnerText = true });

    public async Task Fill(params (string Label, string Text)[] fields)
    {
        foreach (var (label, text) in fields)
        {
            await Field(label).FillAsync(text);
        }
    }

    public Task Upload(params (string Name, string Text)[] files) =>
        Upload(Array.ConvertAll(files, file => (file.Name, Encoding.UTF8.GetBytes(file.Text))));

    public async Task Upload(params (string Name, byte[] Bytes)[] files)
    {
        var payloads = files.Select(file => new FilePayload { Name = file.Name, MimeType = "text/plain", Buffer = file.Bytes });
        await Page.Locator("input[type=file]").SetInputFilesAsync(payloads);
        await Expect(Button($"Remove {files[^1].Name}")).ToBeVisibleAsync();
        await Expect(Page.Locator(".form-actions .main")).ToHaveAttributeAsync("aria-disabled", "false");
    }

    public async Task<string> Download(ILocator link)
    {
        var download = await Page.RunAndWaitForDownloadAsync(() => link.ClickAsync());
        return await File.ReadAllTextAsync(await download.PathAsync());
    }

    /// <summary>Waits until plotly.js has drawn traces that meet a condition, and returns them with the layout.</summary>
    public async Task<JsonNode> Plot(string heading, Func<JsonArray, bool> isReady)
    {
        var canvas = Panel(heading).Locator(".canvas");
        await canvas.ScrollIntoViewIfNeededAsync();
        JsonNode plot = null;
        await Wait.Until(
            async () =>
            {
                plot = JsonNode.Parse(await canvas.EvaluateAsync<string>(ReadPlot));
                return plot["traces"].AsArray() is { Count: > 0 } traces && isReady(traces);
            },
            $"the plot '{heading}' is as expected");
        return plot;
    }

    public async Task PassesAxe()
    {
        var result = await Page.RunAxe();
        var findings = result.Violations
            .Where(rule => rule.Impact is "serious" or "critical")
            .Select(rule => $"{rule.Id}: {rule.Nodes[0].Html}");
        Assert.True(!findings.Any(), $"{Page.Url}\n{string.Join('\n', findings)}");
    }

    public async ValueTask DisposeAsync()
    {
        var faults = _faults.ToArray();
        await Page.Context.CloseAsync();
        Assert.True(faults.Length == 0, string.Join('\n', faults));
    }

    private void Note(bool isFault, string what)
    {
        if (isFault)
        {
            _faults.Enqueue(what);
        }
    }
}
