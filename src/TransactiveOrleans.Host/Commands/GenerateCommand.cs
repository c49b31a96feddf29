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
        : base("generate", "Print a synthetic scenario: varied generators and consumers, or a town of homes with lines.")
    {
        var agents = Usage.WholeNumber("--agents", $"How many generators and consumers. By default {UsualAgents}.", 1, Limits.Agents);
        var homes = Usage.WholeNumber(
            "--homes", "Make a town of this many homes instead, with a day to plan.", 1, SyntheticTown.MostHomes);
        var seed = Usage.WholeNumber(
            "--seed", $"The same seed gives the same market on every machine. By default {UsualSeed}.", long.MinValue, long.MaxValue);
        Add(agents);
        Add(homes);
        Add(seed);
        Validators.Add(result =>
        {
            if (result.GetResult(agents) is not null && result.GetResult(homes) is not null)
            {
                result.AddError("--agents and --homes make different markets; give one of them.");
            }
        });
        SetAction((parsed, cancellation) => Outcome.Of(Name, () =>
        {
            var chosen = parsed.GetValue(seed) ?? UsualSeed;
            var scenario = parsed.GetValue(homes) is { } count
                ? SyntheticTown.Generate((int)count, chosen)
                : SyntheticMarket.Generate((int)(parsed.GetValue(agents) ?? UsualAgents), chosen);
            return ScenarioWriter.WriteAsync(scenario, StandardOutput.Stream, cancellation);
        }));
    }
}
