using System.CommandLine;
using System.Text.Json;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Formats.Scenarios;
using TransactiveOrleans.Host.Running;
using TransactiveOrleans.Host.Terminal;
using TransactiveOrleans.Web.Comparisons;

namespace TransactiveOrleans.Host.Commands;

internal sealed class CompareCommand : Command
{
    private readonly Argument<string[]> _markets = new("MARKETS")
    {
        Description = $"2 to {Comparison.MostMarkets} files or bundled examples to run; with --server, the names of markets there.",
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly Option<bool> _json = new("--json") { Description = "Print the comparison as JSON." };
    private readonly Option<long?> _rounds = Usage.WholeNumber("--rounds", "How many rounds to run, in place of the files'.", 1, Limits.Rounds);
    private readonly ServerFlags _server = new("Compare markets on this server as they stand, such as http://localhost:5080.");

    public CompareCommand()
        : base("compare", "Print some markets' outcomes side by side, and how they differ from the first.")
    {
        Add(_markets);
        Array.ForEach<Option>([_json, _rounds, _server.Address, _server.Token], Add);
        SetAction((parsed, _) => Outcome.Of("compare", () => Compare(parsed)));
    }

    private static Scenario Load(string path, int? rounds)
    {
        try
        {
            var loaded = InputFiles.Load(path, new InputOptions { Rounds = rounds });
            foreach (var notice in loaded.Notices)
            {
                StandardError.Line($"Notice: {path}: {notice}");
            }

            return loaded.Scenario;
        }
        catch (InvalidInputException refusal)
        {
            throw new InvalidInputException([.. refusal.Problems.Select(problem => problem with { Place = $"{path}, {problem.Place}" })]);
        }
    }

    private async Task Compare(ParseResult parsed)
    {
        using var interruption = new Interruption();
        var (names, rounds) = (parsed.GetRequiredValue(_markets), (int?)parsed.GetValue(_rounds));
        Comparison.CheckCount(names.Length);
        var comparison = parsed.GetValue(_server.Address) is { } address
            ? await Fetch(parsed, address, names, interruption.Token)
            : await LocalComparison.Run([.. names.Select(name => (name, Load(name, rounds)))], interruption.Token).WaitAsync(interruption.Token);
        Array.ForEach(comparison.Notices, notice => StandardError.Line($"Notice: {notice}"));
        if (parsed.GetValue(_json))
        {
            await using var json = new Utf8JsonWriter(StandardOutput.Stream, new JsonWriterOptions { Indented = true });
            comparison.Write(json);
        }
        else
        {
            await StandardOutput.WriteLines(ComparisonReport.Lines(comparison));
        }
    }

    private async Task<Comparison> Fetch(ParseResult parsed, Uri address, string[] names, CancellationToken cancellation)
    {
        if (parsed.GetValue(_rounds) is not null)
        {
            throw new InvalidInputException(new Problem("--rounds", "markets on a server are compared as they stand; leave it out"));
        }

        using var server = new ServerClient(address, _server.TokenIn(parsed));
        return await server.Get($"api/comparison?markets={string.Join(',', names.Select(Uri.EscapeDataString))}", Comparison.Read, cancellation);
    }
}
