using TransactiveOrleans.Contracts;
using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Web.Wording;

namespace TransactiveOrleans.Web.Plots;

/// <summary>A thermal load's temperature inside its band.</summary>
internal static class TemperatureFigure
{
    public static Figure Of(PlottedRounds plotted, AgentTrails trails, Thermal load, Profiles profiles)
    {
        var temperature = trails.Line(load.Id, "Temperature", load.Kind.Name, point => point.Temperature);
        var moments = Array.ConvertAll(
            temperature.X!,
            round => new Moment(plotted.Settings, profiles, (int)round) { IsForeseen = round >= plotted.State.NextRound });

        var since = plotted.Log.FirstOrDefault(entry => MovesBand(entry, load))?.Round ?? 0;
        Series[] series = profiles.Serve(load) ? [temperature, Band(load, moments, since) with { X = temperature.X }] : [temperature];
        var degrees = series.SelectMany(one => one.Y.Concat(one.Low ?? [])).OfType<float>().DefaultIfEmpty().ToArray();
        var margin = Math.Max(0.5, 0.1 * (degrees.Max() - degrees.Min()));
        return plotted.Plot($"Temperature of {load.Id} by round, inside its band", "degrees", series) with
        {
            Range = [degrees.Min() - margin, degrees.Max() + margin],
            Note = moments.Any(moment => moment.Round < since)
                ? $"It had a different band before {Times.Round(plotted.Settings, since)}."
                : null,
        };
    }

    private static bool MovesBand(LogEntry entry, Thermal load)
    {
        string?[] names = entry.Action == LogAction.ProfilesChanged ? [load.Low.Profile, load.High.Profile]
            : entry.Agent == load.Id ? ["low", "high"]
            : [];
        return (entry.Changes ?? []).Any(change => names.Contains(change.Field, StringComparer.OrdinalIgnoreCase));
    }

    /// <param name="since">The round from which the present definition gives the band.</param>
    private static Series Band(Thermal load, Moment[] moments, int since) =>
        new("Band", load.Kind.Name, Series.Values(moments, moment => moment.Round < since ? null : moment[load.High]))
        {
            Style = SeriesStyle.Band,
            Stepped = true,
            Low = Series.Values(moments, moment => moment.Round < since ? null : moment[load.Low]),
        };
}
