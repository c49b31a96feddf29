using System.CommandLine;
using TransactiveOrleans.Host.Running;
using TransactiveOrleans.Host.Terminal;

namespace TransactiveOrleans.Host.Commands;

internal sealed class RunCommand : Command
{
    private readonly InputFlags _input;
    private readonly Option<bool> _json = new("--json") { Description = "Print the result document in place of the report." };
    private readonly Option<bool> _plans = new("--plans") { Description = "With --json: add each plan to the round that made it." };

    private readonly Option<bool> _summary = new("--summary")
    {
        Description = "Leave the set points, buses and lines out of the report or the result's rounds.",
    };

    private readonly Option<bool> _savings = new("--savings")
    {
        Description = "Add each owner's bill, and what it would pay with no market.",
    };

    private readonly Option<string> _csv = new("--csv")
    {
        Description = "Also write tables of rounds, set points, buses, lines and accounts into this folder.",
        HelpName = "DIR",
    };

    private readonly ServerFlags _server =
        new("Run on this server or cluster, such as http://localhost:5080, and not on a silo of its own.");

    public RunCommand()
        : base("run", "Clear a market's rounds and print a report.")
    {
        _input = new InputFlags(this, _json, _summary, _plans, _savings, _csv, _server.Address, _server.Token);
        SetAction((parsed, _) => Outcome.Of(_input.Subject(parsed), () => Run(parsed)));
    }

    private async Task Run(ParseResult parsed)
    {
        using var interruption = new Interruption();

        // A silo of its own takes longer to start than most files take to read, so the two go side by side.
        await using var market = Open(parsed);
        var isJson = parsed.GetValue(_json);
        if (parsed.GetValue(_plans) && !isJson)
        {
            StandardError.Line("Notice: --plans adds to the result document; give --json too.");
        }

        var output = new RunOutput(isJson, parsed.GetValue(_summary), isJson && parsed.GetValue(_plans), parsed.GetValue(_csv))
        {
            Savings = parsed.GetValue(_savings),
        };
        var run = new MarketRun(market, output);
        try
        {
            var scenario = await Task.Run(() => _input.Load(parsed)).WaitAsync(interruption.Token);
            await run.Clear(scenario, interruption.Token);
        }
        catch (OperationCanceledException) when (interruption.Token.IsCancellationRequested)
        {
            throw new OperationCanceledException($"Stopped after {Figures.Count(run.RoundsCleared, "round")}.");
        }
    }

    private IRunningMarket Open(ParseResult parsed) => parsed.GetValue(_server.Address) is { } server
        ? new RemoteMarket(server, _server.TokenIn(parsed))
        : new InProcessMarket();
}
