using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Grains;
using TransactiveOrleans.Host.Clustering;
using TransactiveOrleans.Storage;

namespace TransactiveOrleans.Host.Serving;

/// <summary><c>transactive serve</c>: its options, and what it says and returns when it can't start.</summary>
internal sealed class ServeCommand : Command
{
    private readonly Option<string> _urls = new("--urls")
    {
        Description = $"Where to listen; separate several addresses with ';'. Any but loopback needs a token. [default: {ListenAddresses.Default}]",
        HelpName = "URL",
    };

    private readonly Option<string> _token = new("--token")
    {
        Description = "A secret that the console, API, metrics and dashboard then ask for.",
        HelpName = "SECRET",
        CustomParser = ReadToken,
    };

    private readonly Option<int> _keepRounds = Count("--keep-rounds", new EngineOptions().KeepRounds, Limits.Rounds,
        "How many of its last rounds each market keeps.");

    private readonly Option<int> _keepAgents = Count("--keep-agents", new EngineOptions().KeepAgents, Limits.Agents,
        "Markets up to this size keep the set points of all kept rounds; larger ones keep those of fewer.");

    private readonly Option<bool> _noDemo = new("--no-demo") { Description = "Create no demo market on first start." };

    private readonly Option<bool> _verbose = new("--verbose") { Description = "Log what Orleans and the web server do, too." };

    private readonly ClusterFlags _cluster = new();

    public ServeCommand()
        : base("serve", "Host markets, with the console, the HTTP API and the Orleans dashboard. Each option is also a variable: --token is TRANSACTIVE_TOKEN.")
    {
        Option[] options = [_urls, _token, .. _cluster.Options, _keepRounds, _keepAgents, _noDemo, _verbose];
        Array.ForEach(options, Options.Add);
        SetAction(Serve);
    }

    private static Option<int> Count(string name, int usual, int most, string description) => new(name)
    {
        Description = description,
        HelpName = "N",
        DefaultValueFactory = _ => usual,
        CustomParser = result =>
        {
            if (!int.TryParse(result.Tokens[0].Value, NumberStyles.None, CultureInfo.InvariantCulture, out var count)
                || count < 1
                || count > most)
            {
                result.AddError($"{name} must be a whole number from 1 to {most}.");
            }

            return count;
        },
    };

    private static string ReadToken(ArgumentResult result)
    {
        // A secret read from a file often ends in a line break.
        var token = result.Tokens[0].Value.Trim();
        if (token.Length == 0 || !token.All(letter => letter is >= ' ' and <= '~'))
        {
            result.AddError("--token must be ASCII letters, digits and punctuation, so that it fits in an HTTP header, and not empty.");
        }

        return token;
    }

    // Not asynchronous: the parser would then take Ctrl-C for itself, and end the process before the silo has stopped.
    private int Serve(ParseResult given)
    {
        try
        {
            Server.Run(Read(OptionVariables.Apply(given, Environment.GetEnvironmentVariable))).GetAwaiter().GetResult();
            return 0;
        }
        catch (InvalidInputException refusal)
        {
            Console.Error.WriteLine(refusal.Message);
            return 2;
        }
        catch (Exception failure) when (failure is StorageUnavailableException or ServerFailedException)
        {
            Console.Error.WriteLine(failure.Message);
            return 1;
        }
    }

    private ServeSettings Read(ParseResult parsed) => new()
    {
        Urls = parsed.GetValue(_urls),
        Token = parsed.GetValue(_token),
        Demo = !parsed.GetValue(_noDemo),
        Verbose = parsed.GetValue(_verbose),
        Cluster = _cluster.Read(parsed),
        Engine = new EngineOptions { KeepRounds = parsed.GetValue(_keepRounds), KeepAgents = parsed.GetValue(_keepAgents) },
    };
}
