using Microsoft.Playwright;

namespace TransactiveOrleans.Browser.Tests.Driving;

/// <summary>Finds and starts the Chromium, Chrome or Edge that is installed. Nothing is downloaded.</summary>
internal static class Chromium
{
    private const string Setting = "TRANSACTIVE_CHROMIUM";

    private static readonly string[] Programs =
        ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "microsoft-edge"];

    private static readonly string[] UsualPlaces =
    [
        "/Applications/Chromium.app/Contents/MacOS/Chromium",
        "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
        @"C:\Program Files\Google\Chrome\Application\chrome.exe",
        @"C:\Program Files (x86)\Microsoft\Edge\Application\msedge.exe",
    ];

    // Left to itself it calls home at every start.
    private static readonly string[] Flags =
        [
            "--disable-gpu",
            "--disable-quic",
            "--no-first-run",
            "--disable-background-networking",
            "--disable-component-update",
            "--disable-sync",
        ];

    /// <summary>Skips the test where there is none, or fails it under CI=true.</summary>
    public static string Require()
    {
        var folders = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator);
        var candidates = Environment.GetEnvironmentVariable(Setting) is { Length: > 0 } given
            ? [given]
            : Programs.SelectMany(program => folders.Select(folder => Path.Combine(folder, program))).Concat(UsualPlaces);
        var found = candidates.FirstOrDefault(File.Exists);
        const string Advice = $"These tests need Chromium. Install it (on Debian: apt-get install chromium), or set {Setting} to the path of Chromium, Chrome or Edge.";
        Assert.False(
            found is null && "true".Equals(Environment.GetEnvironmentVariable("CI"), StringComparison.OrdinalIgnoreCase), Advice);
        Assert.SkipWhen(found is null, Advice);
        return found;
    }

    public static Task<IBrowser> Launch(IPlaywright playwright) =>
        playwright.Chromium.LaunchAsync(new() { ExecutablePath = Require(), Args = Flags });
}
