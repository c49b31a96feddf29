using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Formats.Scenarios;
using TransactiveOrleans.Formats.Tables;
using TransactiveOrleans.Host.Terminal;

namespace TransactiveOrleans.Host.Commands;

/// <summary>Shows how the tables of readings were understood, with a small plot of each profile.</summary>
internal static class TableReport
{
    private const int MostProfiles = 20;
    private const int PlotWidth = 24;
    private const string Levels = "▁▂▃▄▅▆▇█";

    public static IEnumerable<string> Lines(LoadedScenario loaded) =>
        loaded.Tables.SelectMany(table => Lines(table, loaded.Scenario));

    private static IEnumerable<string> Lines(TableSummary table, Scenario scenario)
    {
        var shown = table.Profiles.OrderByDescending(profile => profile.IsFollowed).Take(MostProfiles).ToArray();
        var width = shown.Max(profile => Name(profile).Length);
        string[] more = table.Profiles.Length > shown.Length ? [$"  and {table.Profiles.Length - shown.Length:N0} more"] : [];
        return
        [
            "",
            table.Place,
            $"  layout  {table.Layout}",
            $"  zone    {table.Zone}",
            $"  step    {table.Step}",
            $"  covers  {table.Covers}",
            .. shown.Select(profile => $"  {Name(profile).PadRight(width)}  {Line(profile, scenario)}"),
            .. more,
        ];
    }

    private static string Name(ProfileSummary profile) =>
        string.Concat(profile.Name.Take(40).Select(letter => char.IsControl(letter) ? ' ' : letter));

    private static string Line(ProfileSummary profile, Scenario scenario)
    {
        double[] values = [.. scenario.Profiles.Find(profile.Name)!.Values.Take(scenario.Settings.Rounds)];
        var range = $"{Figures.Number(values.Min())} to {Figures.Number(values.Max())} {profile.Unit}".TrimEnd();
        var energy = profile.Energy(scenario) is { } total
            ? $", {Figures.Number(total)} {scenario.Settings.Unit.Spelt()}h in all"
            : "";
        return $"{Plot(values)}  {range}{energy} (file: {profile.FoundUnit})";
    }

    private static string Plot(double[] values)
    {
        var bars = Math.Min(PlotWidth, values.Length);
        int Edge(int bar) => (int)((long)bar * values.Length / bars);
        var means = Enumerable.Range(0, bars).Select(bar => values[Edge(bar)..Edge(bar + 1)].Average()).ToArray();
        var (least, most) = (Math.Min(0, means.Min()), means.Max());
        return string.Concat(means.Select(mean =>
            Levels[most > least ? (int)Math.Round((mean - least) / (most - least) * (Levels.Length - 1)) : 0]));
    }
}
