using System.CommandLine;
using System.CommandLine.Invocation;
using System.CommandLine.Parsing;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Formats.Text;
using TransactiveOrleans.Host.Terminal;

namespace TransactiveOrleans.Host.Commands;

/// <summary>Parses the command line, and says briefly what is wrong with one that can't be run.</summary>
internal static class Usage
{
    public static async Task<int> Invoke(RootCommand root, string[] arguments)
    {
        // A leading @ is part of a file's name or a token, not a request to read more arguments from a file.
        var parsed = root.Parse(arguments, new ParserConfiguration { ResponseFileTokenReplacer = null, EnablePosixBundling = false });
        if (parsed.Action is not ParseErrorAction)
        {
            // The commands that have something to put away handle Ctrl-C themselves.
            return await parsed.InvokeAsync(new InvocationConfiguration { ProcessTerminationTimeout = null });
        }

        if (arguments.Length == 0)
        {
            await root.Parse("--help").InvokeAsync(new InvocationConfiguration { Output = Console.Error });
            return Outcome.BadInput;
        }

        var command = parsed.CommandResult.Command;
        foreach (var error in Unknown(parsed) is { } unknown ? [unknown] : parsed.Errors.Select(error => error.Message))
        {
            StandardError.Line($"Error: {error}");
        }

        StandardError.Line($"See 'transactive {(command == root ? "" : command.Name + " ")}--help'.");
        return Outcome.BadInput;
    }

    /// <summary>An option that takes a whole number in a range.</summary>
    public static Option<long?> WholeNumber(string name, string description, long least, long most) => new(name)
    {
        Description = description,
        HelpName = "N",
        CustomParser = result => long.TryParse(result.Tokens[0].Value, out var number) && number >= least && number <= most
            ? number
            : Refuse<long>(result, $"{name} is '{result.Tokens[0].Value}'; give a whole number from {least} to {most}."),
    };

    /// <summary>An option that takes a choice as a scenario spells it, in any letter case.</summary>
    public static Option<T?> Choice<T>(string name, string description)
        where T : struct, Enum => new(name)
        {
            Description = description,
            HelpName = string.Join('|', Spelling.Choices<T>()),
            CustomParser = result => Spelling.TryRead<T>(result.Tokens[0].Value, out var choice)
                ? choice
                : Refuse<T>(result, $"{name} is '{result.Tokens[0].Value}'; use one of {string.Join(", ", Spelling.Choices<T>())}."),
        };

    private static T? Refuse<T>(ArgumentResult result, string message)
        where T : struct
    {
        result.AddError(message);
        return null;
    }

    /// <summary>Names a mistyped command or option. The parser's other complaints follow from it.</summary>
    private static string? Unknown(ParseResult parsed)
    {
        var command = parsed.CommandResult.Command;
        var stray = parsed.CommandResult.Children
            .OfType<ArgumentResult>()
            .SelectMany(argument => argument.Tokens)
            .Select(token => token.Value)
            .Concat(parsed.UnmatchedTokens);
        if (stray.FirstOrDefault(word => word is ['-', _, ..])?.Split('=')[0] is { } option)
        {
            var nearest = Names.Nearest(option, command.Options.Select(known => known.Name));
            return $"there is no option '{option}'{(nearest is null ? "." : $"; did you mean '{nearest}'?")}";
        }

        return command.Subcommands.Count > 0 && parsed.UnmatchedTokens is [var word, ..]
            ? $"there is no command '{word}'; {Names.Advice(word, [.. command.Subcommands.Select(known => known.Name)])}"
            : null;
    }
}
