using System.Net;
using System.Net.Http.Headers;
using System.Security.Cryptography;
using System.Text.Json;
using TransactiveOrleans.Contracts;
using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Core.Results;
using TransactiveOrleans.Formats.Results;
using TransactiveOrleans.Formats.Scenarios;
using TransactiveOrleans.Host.Terminal;
using TransactiveOrleans.Web.Markets;

namespace TransactiveOrleans.Host.Running;

/// <summary>A market on a server, reached over its HTTP API.</summary>
/// <remarks>Rounds are cleared in batches, each small enough to be still in the server's history when it is read.</remarks>
internal sealed class RemoteMarket(Uri address, string? token) : IRunningMarket
{
    private static readonly TimeSpan DeletePatience = TimeSpan.FromSeconds(60);

    private readonly ServerClient _server = new(address, token);
    private readonly string _name = $"run-{RandomNumberGenerator.GetHexString(12, lowercase: true)}";
    private readonly Queue<RoundSummary> _cleared = [];
    private readonly StepPace _pace = new();
    private Task? _creation;
    private SavingsReport? _savings;
    private int _rounds;
    private int _mostAgents;
    private int _mostGridGrowth;
    private int _nextRound;
    private int _safeBatch = 1;

    private string Path => $"api/markets/{_name}";

    public async Task Create(Scenario scenario, CancellationToken cancellation)
    {
        _rounds = scenario.Settings.Rounds;
        _mostAgents = scenario.Agents.Length + scenario.Events.OfType<AddEvent>().Count();

        // An event adds at most a line and its two buses.
        _mostGridGrowth = scenario.Lines is null ? 0 : 3 * scenario.Events.Length;

        // A wrong address or token shows before a large scenario is sent.
        await _server.Get("api/examples", examples => examples.GetArrayLength(), cancellation);
        using var json = new MemoryStream();
        await ScenarioWriter.WriteAsync(scenario, json, cancellation);
        var body = new ByteArrayContent(json.GetBuffer(), 0, (int)json.Length)
        {
            Headers = { ContentType = new MediaTypeHeaderValue("application/json") },
        };

        // Never cancelled: the server might finish creating the market after we had tried to delete it.
        _creation = _server.Send(HttpMethod.Put, Path, body, ReadProgress, CancellationToken.None);
        await _creation.WaitAsync(cancellation);
    }

    public async Task<RoundSummary> Step(bool keepPlan, CancellationToken cancellation)
    {
        if (_cleared.Count == 0)
        {
            var count = keepPlan ? 1 : Math.Min(_rounds - _nextRound, Math.Min(_safeBatch, _pace.Rounds));
            Array.ForEach(await _pace.Time(count, () => Clear(count, cancellation), rounds => rounds[^1]), _cleared.Enqueue);
            _nextRound += count;
        }

        return _cleared.Dequeue();
    }

    public Task<RoundResult> GetRound(int round, CancellationToken cancellation) =>
        _server.Get($"{Path}/rounds/{round}", ResultJson.ReadRound, cancellation);

    public Task WritePlan(Stream output, CancellationToken cancellation) => _server.Copy($"{Path}/plan", output, cancellation);

    public Task<AgentPlan?> GetPlan(Agent agent, CancellationToken cancellation) => _server.Get(
        $"{Path}/plan?agent={Uri.EscapeDataString(agent.Id)}",
        plan => PlanJson.ReadAgent(plan, agent.Id, agent.Kind.Name),
        cancellation);

    public Task<PlanProgress?> GetPlanning(CancellationToken cancellation) => _server.Get(Path, ReadPlanning, cancellation);

    public Task<Link[]> GetTree(CancellationToken cancellation) => _server.Get($"{Path}/tree", ResultJson.ReadTree, cancellation);

    public async Task<Settlement> GetSettlement(CancellationToken cancellation)
    {
        var totals = await _server.Get($"{Path}/totals", answer => answer.Clone(), cancellation);
        var settlement = await _server.Get($"{Path}/settlement", accounts => ResultJson.ReadSettlement(accounts, totals), cancellation);
        return settlement.Until == _rounds ? settlement : throw Disturbed();
    }

    public async Task<SavingsReport> GetSavings(CancellationToken cancellation) =>
        _savings = _savings?.Until == _nextRound ? _savings : await _server.Get($"{Path}/savings", SavingsJson.Read, cancellation);

    public async ValueTask DisposeAsync()
    {
        using var server = _server;
        if (_creation is null)
        {
            return;
        }

        await _creation.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        using var patience = new CancellationTokenSource(DeletePatience);
        try
        {
            await ServerClient.Patiently(
                () => server.Send(HttpMethod.Delete, Path, body: null, _ => true, patience.Token), patience.Token);
        }
        catch (HttpRequestException error) when (error.StatusCode == HttpStatusCode.NotFound)
        {
            // It was never made, or someone has deleted it.
        }
        catch (Exception error) when (error is HttpRequestException or OperationCanceledException)
        {
            StandardError.Line($"The market '{_name}' may be left on {server.Name}. It is paused, and can be deleted in the console.");
        }
    }

    private static Progress ReadProgress(JsonElement state)
    {
        int Count(string key) => state.TryGetProperty(key, out var count) ? count.GetInt32() : 0;

        return new Progress(
            state.GetProperty("nextRound").GetInt32(),
            state.GetProperty("firstFullRound").GetInt32(),
            state.GetProperty("agentCount").GetInt32(),
            Count("busCount") + Count("lineCount"));
    }

    private static PlanProgress? ReadPlanning(JsonElement state) => state.GetProperty("planning") is { ValueKind: JsonValueKind.Object } plan
        ? new PlanProgress(
            plan.GetProperty("round").GetInt32(), plan.GetProperty("iteration").GetInt32(), plan.GetProperty("share").GetDouble())
        : null;

    private async Task<RoundSummary[]> Clear(int count, CancellationToken cancellation)
    {
        var reached = await ServerClient.Patiently(() => StepTo(_nextRound + count, cancellation), cancellation);

        // The server keeps at least as many results as it holds now, spread over the largest that the market can become.
        var shareOfAgents = (double)reached.AgentCount / Math.Max(1, _mostAgents);
        var shareOfGrid = (reached.BusesAndLines + 1.0) / (reached.BusesAndLines + 1.0 + _mostGridGrowth);
        _safeBatch = (int)Math.Max(1, (reached.NextRound - reached.FirstFullRound) * Math.Min(shareOfAgents, shareOfGrid));

        var rounds = await _server.Get<RoundSummary[]>(
            $"{Path}/rounds?from={_nextRound}&limit={count}",
            list => [.. list.EnumerateArray().Select(round => ResultJson.ReadRound(round).Summary)],
            cancellation);
        return reached.NextRound == _nextRound + count && rounds.Length == count && rounds[0].Round == _nextRound
            ? rounds
            : throw Disturbed();
    }

    // It looks first, because a step that was answered with "try again" may have cleared some of its rounds.
    private async Task<Progress> StepTo(int target, CancellationToken cancellation)
    {
        var progress = await _server.Send(HttpMethod.Get, Path, body: null, ReadProgress, cancellation);
        if (progress.NextRound >= target)
        {
            return progress;
        }

        await _server.Send(HttpMethod.Post, $"{Path}/step?rounds={target - progress.NextRound}", body: null, _ => true, cancellation);
        return await _server.Send(HttpMethod.Get, Path, body: null, ReadProgress, cancellation);
    }

    private IOException Disturbed() =>
        new($"The market '{_name}' on {_server.Name} was stepped by someone else during the run, so its results would be wrong.");

    private readonly record struct Progress(int NextRound, int FirstFullRound, int AgentCount, int BusesAndLines);
}
