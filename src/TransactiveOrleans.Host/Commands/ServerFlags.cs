using System.CommandLine;

namespace TransactiveOrleans.Host.Commands;

/// <summary>The options that name a server, which run and compare share.</summary>
/// <param name="description">What the command does with the server.</param>
internal sealed class ServerFlags(string description)
{
    private const string TokenVariable = "TRANSACTIVE_TOKEN";

    public Option<string> Token { get; } = new("--token")
    {
        Description = $"The server's token. Also {TokenVariable}.",
        HelpName = "SECRET",
    };

    public Option<Uri?> Address { get; } = new("--server")
    {
        Description = description,
        HelpName = "URL",
        CustomParser = result =>
        {
            if (Uri.TryCreate(result.Tokens[0].Value, UriKind.Absolute, out var address) && address.Scheme is "http" or "https")
            {
                return address;
            }

            result.AddError("--server needs an address that begins with http:// or https://.");
            return null;
        },
    };

    public string? TokenIn(ParseResult parsed) => parsed.GetValue(Token) ?? Environment.GetEnvironmentVariable(TokenVariable);
}
