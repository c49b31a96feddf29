using System.CommandLine;
using TransactiveOrleans.Core.Grids;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Formats.Scenarios;
using TransactiveOrleans.Host.Terminal;

namespace TransactiveOrleans.Host.Commands;

internal sealed class CheckCommand : Command
{
    public CheckCommand()
        : base("check", "List every problem in a file, and run nothing. Exits with 2 if there is one.")
    {
        var input = new InputFlags(this);
        SetAction((parsed, _) => Outcome.Of(
            input.Subject(parsed),
            () => StandardOutput.WriteLines([$"{input.Subject(parsed)}: no problems", .. Contents(input.Read(parsed))]),
            problemsShown: int.MaxValue));
    }

    private static string[] Contents(LoadedScenario loaded)
    {
        var scenario = loaded.Scenario;
        var kinds = scenario.Agents.CountBy(agent => agent.Kind.Name).Select(kind => $"{kind.Value:N0} {kind.Key}");
        var links = scenario.Links is null ? "automatic links" : Figures.Count(scenario.Links.Length, "link");
        var plans = scenario.Settings.Horizon > 1 ? $"; {Figures.Horizon(scenario.Settings)}" : "";
        string[] grid = scenario.Lines is { } lines ? [$"  {Figures.Grid(BusCount(scenario, lines), lines.Length)}"] : [];
        return
        [
            $"  {Figures.Count(scenario.Agents.Length, "agent")}{(scenario.Agents.Length > 0 ? $" ({string.Join(", ", kinds)})" : "")}",
            .. grid,
            $"  {links}, {Figures.Count(scenario.Profiles.All.Length, "profile")}, {Figures.Count(scenario.Events.Length, "event")}",
            $"  {Figures.Rounds(scenario.Settings)}, in {scenario.Settings.Unit.Spelt()}{plans}",
            .. TableReport.Lines(loaded),
        ];
    }

    private static int BusCount(Scenario scenario, Line[] lines) => scenario.Agents.Select(agent => agent.Bus)
        .Concat(scenario.Buses.Select(bus => bus.Id))
        .Concat(lines.SelectMany(line => new[] { line.From, line.To }))
        .Distinct()
        .Count();
}
