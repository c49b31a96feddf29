using System.CommandLine;
using System.CommandLine.Parsing;
using System.Text.Json;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Host.Running;
using TransactiveOrleans.Host.Terminal;
using TransactiveOrleans.Web.Comparisons;

namespace TransactiveOrleans.Host.Commands;

internal sealed class CompareCommand : Command
{
    private readonly Argument<string[]> _markets = new("MARKETS")
    {
        Description = $"2 to {Comparison.MostMarkets} inputs, as run takes them; with --server, the names of markets there.",
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly Option<bool> _json = new("--json") { Description = "Print the comparison as JSON." };
    private readonly ServerFlags _server = new("Compare markets on this server as they stand, such as http://localhost:5080.");
    private readonly InputFlags _input;

    public CompareCommand()
        : base("compare", "Print some markets' outcomes side by side, and how they differ from the first.")
    {
        _input = new InputFlags(this, _markets, OwnOptions);
        SetAction((parsed, _) => Outcome.Of("compare", () => Compare(parsed)));
    }

    private Option[] OwnOptions => [_json, _server.Address, _server.Token];

    private async Task Compare(ParseResult parsed)
    {
        using var interruption = new Interruption();
        var names = parsed.GetRequiredValue(_markets);
        if (Array.Find(names, name => name.StartsWith("--", StringComparison.Ordinal)) is { } unknown)
        {
            throw new InvalidInputException(new Problem(unknown, "there is no such option; see transactive compare --help"));
        }

        Comparison.CheckCount(names.Length);
        var comparison = parsed.GetValue(_server.Address) is { } address
            ? await Fetch(parsed, address, names, interruption.Token)
            : await Run(parsed, names, interruption.Token).WaitAsync(interruption.Token);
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

    private Task<Comparison> Run(ParseResult parsed, string[] paths, CancellationToken cancellation)
    {
        string[] files = [.. paths.Select(path => Path.GetFileName(Path.TrimEndingDirectorySeparator(path)))];
        var headings = files.Distinct().Count() == files.Length ? files : paths;
        return LocalComparison.Run([.. headings.Zip(paths, (heading, path) => (heading, Load(parsed, path)))], cancellation);
    }

    private Scenario Load(ParseResult parsed, string path)
    {
        try
        {
            return _input.Read(parsed, path, noticeLead: $"{path}: ").Scenario;
        }
        catch (InvalidInputException refusal)
        {
            Problem InFile(Problem problem) => problem with { Place = problem.Place.Length == 0 ? path : $"{path}, {problem.Place}" };
            throw new InvalidInputException([.. refusal.Problems.Select(InFile)]);
        }
    }

    private async Task<Comparison> Fetch(ParseResult parsed, Uri address, string[] names, CancellationToken cancellation)
    {
        InvalidInputException.ThrowIfAny(
        [
            .. from given in parsed.CommandResult.Children.OfType<OptionResult>()
               where !given.Implicit && !OwnOptions.Contains(given.Option)
               select new Problem(given.Option.Name, "markets on a server are compared as they stand; leave it out"),
        ]);
        using var server = new ServerClient(address, _server.TokenIn(parsed));
        var markets = string.Join(',', names.Select(Uri.EscapeDataString));
        return await server.Get($"api/comparison?markets={markets}", Comparison.Read, cancellation);
    }
}
