using System.CommandLine;
using System.CommandLine.Parsing;
using TransactiveOrleans.Core.Markets;

namespace TransactiveOrleans.Host.Serving;

/// <summary>Lets every option of a command also be set by an environment variable: --silo-port by TRANSACTIVE_SILO_PORT.</summary>
internal static class OptionVariables
{
    // A value may begin with '@' without naming a file of further arguments.
    private static readonly ParserConfiguration Literal = new() { ResponseFileTokenReplacer = null };

    public static string NameOf(Option option) => $"TRANSACTIVE_{option.Name.TrimStart('-').Replace('-', '_').ToUpperInvariant()}";

    /// <summary>
    /// Parses the command line again, with the options that it left out taken from their variables. An empty variable is not set.
    /// </summary>
    /// <exception cref="InvalidInputException">A variable holds what its option would refuse.</exception>
    public static ParseResult Apply(ParseResult given, Func<string, string?> variable)
    {
        var command = given.CommandResult.Command;
        var arguments = new List<string>();
        var places = new Dictionary<Option, string>();
        foreach (var option in command.Options)
        {
            if (given.GetResult(option) is { Implicit: false } result)
            {
                arguments.AddRange(
                    result.Tokens.Count == 0 ? [option.Name] : result.Tokens.SelectMany(token => Spell(option, token.Value)));
            }
            else if (variable(NameOf(option))?.Trim() is { Length: > 0 } value)
            {
                arguments.AddRange(Spell(option, option.ValueType == typeof(bool) ? Switch(option, value) : value));
                places[option] = NameOf(option);
            }
        }

        var whole = command.Parse(arguments, Literal);
        InvalidInputException.ThrowIfAny([.. whole.Errors.Select(error => new Problem(PlaceOf(error), error.Message))]);
        return whole;

        string PlaceOf(ParseError error) =>
            error.SymbolResult is OptionResult { Option: var option } ? places.GetValueOrDefault(option, option.Name) : "";
    }

    // Joined, so that a value that looks like an option is still a value. Nothing after '=' would count as no value.
    private static string[] Spell(Option option, string value) => value.Length == 0 ? [option.Name, ""] : [$"{option.Name}={value}"];

    private static string Switch(Option option, string value) => value.ToUpperInvariant() switch
    {
        "1" or "TRUE" or "YES" or "ON" => "true",
        "0" or "FALSE" or "NO" or "OFF" => "false",
        _ => throw new InvalidInputException(new Problem(NameOf(option), $"'{value}' is neither on nor off; use true or false")),
    };
}
