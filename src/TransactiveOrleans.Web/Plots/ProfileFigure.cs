using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Web.Live;

namespace TransactiveOrleans.Web.Plots;

internal static class ProfileFigure
{
    /// <summary>
    /// A profile from end to end. A long one is drawn as the least and the greatest of each stretch, so that no peak is lost.
    /// </summary>
    public static Figure Of(Profile profile, MarketSettings settings)
    {
        var stretch = Math.Max(1, (profile.Values.Length + (2 * Pace.MostPoints) - 1) / (2 * Pace.MostPoints));
        var stretches = profile.Values.Chunk(stretch).ToArray();
        Series[] series = stretch == 1
            ? [new Series(profile.Name, "accent", Series.Values(profile.Values, value => value)) { Style = SeriesStyle.Area, Stepped = true }]
            : [new Series("Maximum", "accent", Series.Values(stretches, values => values.Max())), new Series("Minimum", "muted", Series.Values(stretches, values => values.Min()))];
        return new Figure($"Profile {profile.Name} by round", "", [.. stretches.Select((_, index) => (double)index * stretch)], series)
        {
            Clock = FigureClock.Of(settings, profile.Values.Length),
            Note = stretch == 1 ? null : $"of each {stretch} rounds",
        };
    }
}
