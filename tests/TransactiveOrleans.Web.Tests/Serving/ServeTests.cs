using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using TransactiveOrleans.Testing;
using TransactiveOrleans.Web.Tests.Api;

namespace TransactiveOrleans.Web.Tests.Serving;

public sealed class ServeTests : IDisposable
{
    private const string Demo = "/api/markets/demo";

    private readonly string _folder = Directory.CreateTempSubdirectory("transactive-").FullName;

    private string Data => Path.Combine(_folder, "data");

    [Theory]
    [InlineData("--urls", "http://0.0.0.0:5080")]
    [InlineData("--urls", "http://127.0.0.1:5080;http://[::]:5081")]
    [InlineData("--urls", "http://grid.example:5080")]
    [InlineData("TRANSACTIVE_URLS", "http://*:5080")]
    [InlineData("ASPNETCORE_URLS", "http://+:5080")]
    [InlineData("DOTNET_URLS", "http://+:5080")]
    [InlineData("ASPNETCORE_HTTP_PORTS", "5080")]
    [InlineData("HTTP_PORTS", "5080")]
    [InlineData("ASPNETCORE_HTTPS_PORTS", "5443")]
    [InlineData("Kestrel__Endpoints__Web__Url", "http://0.0.0.0:5080")]
    public async Task It_refuses_to_listen_beyond_loopback_without_a_token(string setting, string value)
    {
        var result = await Serve(setting, value);

        Assert.Equal(2, result.ExitCode);
        Assert.Contains("--token", result.Error);
        Assert.False(Directory.Exists(Data));
    }

    [Theory]
    [InlineData("--urls", "localhost:5080", "localhost:5080")]
    [InlineData("--urls", "http://localhost:99999", "99999")]
    [InlineData("--urls", "http://localhost:5080/console", "no path")]
    [InlineData("--token", " ", "--token")]
    [InlineData("--token", "pässword", "ASCII")]
    [InlineData("--keep-rounds", "0", "--keep-rounds")]
    [InlineData("TRANSACTIVE_KEEP_AGENTS", "many", "TRANSACTIVE_KEEP_AGENTS")]
    [InlineData("TRANSACTIVE_SILO_PORT", "70000", "70000")]
    [InlineData("TRANSACTIVE_NO_DEMO", "perhaps", "TRANSACTIVE_NO_DEMO")]
    [InlineData("TRANSACTIVE_FRONTEND", "1", "--postgres")]
    public async Task A_faulty_setting_is_named(string setting, string value, string named)
    {
        var result = await Serve(setting, value);

        Assert.Equal(2, result.ExitCode);
        Assert.Contains(named, result.Error);
    }

    [Fact]
    public async Task A_port_in_use_is_one_plain_line()
    {
        using var taken = new TcpListener(IPAddress.Loopback, 0);
        taken.Start();

        var result = await Serve("--urls", $"http://{taken.LocalEndpoint}");

        Assert.Equal(1, result.ExitCode);
        Assert.Matches($@"\A.*{taken.LocalEndpoint}.*in use.*--urls.*\n\z", result.Error);
    }

    [Fact]
    public async Task A_data_folder_that_can_not_be_used_is_one_plain_line()
    {
        await File.WriteAllTextAsync(Data, "");

        var result = await Serve("--urls", "http://127.0.0.1:0");

        Assert.Equal(1, result.ExitCode);
        Assert.Matches(@"\A.*--data.*\n\z", result.Error);
    }

    [Fact]
    public async Task An_option_wins_over_its_variable_and_a_value_is_taken_as_it_is()
    {
        const string Token = "@--verbose=\"a b\"";
        var options = new ServerOptions
        {
            Environment =
            {
                ["TRANSACTIVE_URLS"] = "not an address",
                ["ASPNETCORE_URLS"] = "nor this",
                ["TRANSACTIVE_TOKEN"] = Token,
            },
        };
        await using var server = await ServerProcess.Start(options);
        using var http = server.NewClient(Token);

        await server.Http.GetAsync("/api/markets").Refused(Unauthorized);
        Assert.Empty((await http.Get("/api/markets")).AsArray());
    }

    [Fact]
    public async Task The_first_start_has_a_running_demo_which_stays_deleted()
    {
        await using var server = await ServerProcess.Start(new ServerOptions { Demo = true });

        var demo = await server.Http.Get(Demo);
        await Eventually(async () => (int)(await server.Http.Get(Demo))["nextRound"] > (int)demo["nextRound"]);
        await server.Http.DeleteAsync(Demo).Text(NoContent);
        await server.Restart();

        Assert.Equal("community", (string)demo["scenario"]);
        Assert.Empty((await server.Http.Get("/api/markets")).AsArray());
    }

    [Long]
    [Theory]
    [InlineData("TERM")]
    [InlineData("HUP")]
    public async Task It_stops_cleanly_and_quietly_with_a_stream_open_and_a_long_step_under_way(string signal)
    {
        await using var server = await ServerProcess.Start();
        await server.Http.Create("/api/markets/town");
        await server.Http.PutAsync("/api/markets/large?generate=2000", null).Json(Created);
        using var stream = await EventStream.Open(server.Http, "/api/markets/town/stream");
        var step = server.Http.PostAsync("/api/markets/large/step?rounds=10000", null);
        await Eventually(async () => (int)(await server.Http.Get("/api/markets/large"))["nextRound"] > 0);

        Assert.Equal(0, await server.Stop(signal));

        Assert.Null(await stream.Next());
        Assert.Equal(2, server.Log.Split('\n').Length);

        // It is told how far it came, or cut off if the machine is too busy to finish a round in time.
        await Assert.ThrowsAsync<HttpRequestException>(async () => (await step).EnsureSuccessStatusCode());
    }

    [Fact]
    public async Task It_stops_cleanly_while_it_is_still_starting()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows has no SIGTERM.");
        using var server = Process.Start(TransactiveProgram.Command(
            TransactiveProgram.Path, "serve", "--data", Data, "--urls", "http://127.0.0.1:0", "--verbose"));

        // The first line of the log is the silo's, as it is put together.
        await server.StandardError.ReadLineAsync();
        await server.Signal("TERM");
        var result = await TransactiveProgram.Finish(server);

        Assert.True(result.ExitCode == 0, result.Error);
    }

    public void Dispose() => Directory.Delete(_folder, recursive: true);

    private Task<ProgramResult> Serve(string setting, string value)
    {
        var isOption = setting.StartsWith("--", StringComparison.Ordinal);
        var command = TransactiveProgram.Command(
            TransactiveProgram.Path, ["serve", "--data", Data, .. isOption ? [setting, value] : Array.Empty<string>()]);
        if (!isOption)
        {
            command.Environment[setting] = value;
        }

        return TransactiveProgram.Run(command);
    }
}
