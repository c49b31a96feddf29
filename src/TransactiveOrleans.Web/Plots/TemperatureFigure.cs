using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Markets;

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

        // Earlier definitions are not kept, so past rounds get the present one's band.
        Series[] series = profiles.Serve(load) ? [temperature, Band(load, moments) with { X = temperature.X }] : [temperature];
        var degrees = series.SelectMany(one => one.Y.Concat(one.Low ?? [])).OfType<float>().DefaultIfEmpty().ToArray();
        var margin = Math.Max(0.5, 0.1 * (degrees.Max() - degrees.Min()));
        return plotted.Plot($"Temperature of {load.Id} by round, inside its band", "degrees", series) with
        {
            Range = [degrees.Min() - margin, degrees.Max() + margin],
        };
    }

    private static Series Band(Thermal load, Moment[] moments) =>
        new("Band, as now set", load.Kind.Name, Series.Values(moments, moment => moment[load.High]))
        {
            Style = SeriesStyle.Band,
            Stepped = true,
            Low = Series.Values(moments, moment => moment[load.Low]),
        };
}
