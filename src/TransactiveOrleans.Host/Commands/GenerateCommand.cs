using System.CommandLine;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Formats.Scenarios;
using TransactiveOrleans.Formats.Synthetic;
using TransactiveOrleans.Host.Terminal;

namespace TransactiveOrleans.Host.Commands;

internal sealed class GenerateCommand : Command
{
    private const int UsualAgents = 100;
    private const int UsualSeed = 1;

    public GenerateCommand()
        : base("generate", "Print a synthetic scenario of unlike generators and consumers, with a day's load profile.")
    {
        var agents = Usage.WholeNumber("--agents", $"How many agents. By default {UsualAgents}.", 1, Limits.Agents);
        var seed = Usage.WholeNumber("--seed", $"The same seed gives the same market on every machine. By default {UsualSeed}.", long.MinValue, long.MaxValue);
        Add(agents);
        Add(seed);
        SetAction((parsed, cancellation) => Outcome.Of(Name, () =>
        {
            var scenario = SyntheticMarket.Generate((int)(parsed.GetValue(agents) ?? UsualAgents), parsed.GetValue(seed) ?? UsualSeed);
            return ScenarioWriter.WriteAsync(scenario, StandardOutput.Stream, cancellation);
        }));
    }
}
