using System.CommandLine;
using System.Runtime.InteropServices;
using TransactiveOrleans.Benchmarks;
using TransactiveOrleans.Benchmarks.Plans;

var sections = new Dictionary<string, Func<Choices, Task>>
{
    ["plans"] = PlanBenchmark.Run,
    ["served-plans"] = choices => ServedPlanBenchmark.Run(choices.Homes),
    ["rounds"] = choices => RoundBenchmark.Run(choices.Agents),
    ["server"] = choices => ServerBenchmark.Run(choices.Agents),
    ["silos"] = choices => SiloBenchmark.Run(choices.Agents),
    ["shapes"] = _ => ShapeBenchmark.Run(),
    ["commands"] = _ => CommandBenchmark.Run(),
};
var chosen = new Argument<string[]>("sections") { Description = "The sections to run; all where none is named." }
    .AcceptOnlyFromAmong([.. sections.Keys]);
var agents = List<int>("--agents", "The sizes of the one-round markets.", [1_000, 10_000, 100_000]);
var homes = List<int>("--homes", "The sizes of the towns that plan a day.", [100, 1_000, 10_000]);
var inputs = List<string>("--inputs", "More markets to plan: scenarios, MATPOWER cases or PyPSA networks.", []);
var limit = new Option<double>("--peer-limit")
{
    Description = "The seconds that a central solver gets for a plan.",
    DefaultValueFactory = _ => 120,
};
var command = new RootCommand("Measures the market side by side with its floor and central solvers, and prints Markdown tables.")
{
    chosen, agents, homes, inputs, limit,
};
command.SetAction(async parsed =>
{
    Console.WriteLine(
        $"{Environment.ProcessorCount} cores, {RuntimeInformation.OSDescription}, {RuntimeInformation.FrameworkDescription}");
    var choices = new Choices(
        parsed.GetValue(agents)!, parsed.GetValue(homes)!, parsed.GetValue(inputs)!, TimeSpan.FromSeconds(parsed.GetValue(limit)));
    foreach (var section in parsed.GetValue(chosen) is [_, ..] names ? names : [.. sections.Keys])
    {
        await sections[section](choices);
    }
});
return await command.Parse(args).InvokeAsync();

static Option<T[]> List<T>(string name, string description, T[] usual) => new(name)
{
    Description = description,
    DefaultValueFactory = _ => usual,
    Arity = ArgumentArity.ZeroOrMore,
    AllowMultipleArgumentsPerToken = true,
};
