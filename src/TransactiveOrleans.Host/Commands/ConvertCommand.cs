using System.CommandLine;
using TransactiveOrleans.Formats.Scenarios;
using TransactiveOrleans.Host.Terminal;

namespace TransactiveOrleans.Host.Commands;

internal sealed class ConvertCommand : Command
{
    public ConvertCommand()
        : base("convert", "Print any input as scenario JSON, with its profiles inside it.")
    {
        var input = new InputFlags(this);
        SetAction((parsed, cancellation) => Outcome.Of(
            input.Subject(parsed),
            () => ScenarioWriter.WriteAsync(input.Load(parsed), StandardOutput.Stream, cancellation)));
    }
}
