using System.CommandLine;
using System.Runtime.InteropServices;
using TransactiveOrleans.Benchmarks;

var sections = new Dictionary<string, Func<int[], Task>>
{
    ["rounds"] = RoundBenchmark.Run,
    ["server"] = ServerBenchmark.Run,
    ["silos"] = SiloBenchmark.Run,
    ["shapes"] = _ => ShapeBenchmark.Run(),
    ["commands"] = _ => CommandBenchmark.Run(),
};
var chosen = new Argument<string[]>("sections") { Description = "The sections to run; all where none is named." }.AcceptOnlyFromAmong([.. sections.Keys]);
var sizes = new Option<int[]>("--agents") { Description = "The sizes of market.", DefaultValueFactory = _ => [1_000, 10_000, 100_000], AllowMultipleArgumentsPerToken = true };
var command = new RootCommand("Measures the market side by side with its floor and a central solver, and prints Markdown tables.") { chosen, sizes };
command.SetAction(async parsed =>
{
    Console.WriteLine($"{Environment.ProcessorCount} cores, {RuntimeInformation.OSDescription}, {RuntimeInformation.FrameworkDescription}");
    foreach (var section in parsed.GetValue(chosen) is [_, ..] names ? names : [.. sections.Keys])
    {
        await sections[section](parsed.GetValue(sizes)!);
    }
});
return await command.Parse(args).InvokeAsync();
