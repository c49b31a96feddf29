using System.Text.Json;
using System.Text.Json.Serialization;

namespace TransactiveOrleans.Web.Plots;

/// <summary>One plot, as wwwroot/js/live-plot.js draws it. All text in it is plain text.</summary>
/// <param name="Summary">What it shows, for those who can't see it.</param>
/// <param name="Unit">Of the values.</param>
/// <param name="X">Rounds, unless <see cref="Across"/> names something else.</param>
internal sealed record Figure(string Summary, string Unit, double[] X, Series[] Series)
{
    private static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web)
    {
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.CamelCase) },
    };

    public string? Across { get; init; }

    /// <summary>Labels the rounds with clock time.</summary>
    public FigureClock? Clock { get; init; }

    /// <summary>The least and the greatest value in view; all of them where null.</summary>
    public double[]? Range { get; init; }

    public bool FromZero { get; init; } = true;

    public bool Logarithmic { get; init; }

    /// <summary>Whether a drag across it selects rounds.</summary>
    public bool Zooms { get; init; }

    /// <summary>Where the rounds that have cleared end and the plan begins; null where no plan is shown.</summary>
    public double? Now { get; init; }

    /// <summary>A round to point at.</summary>
    public int? Cursor { get; init; }

    public Mark[] Marks { get; init; } = [];

    /// <summary>A line of text beside the key.</summary>
    public string? Note { get; init; }

    public string ToJson() => JsonSerializer.Serialize(Thinning.Of(this), Json);
}

/// <param name="Colour">A kind of agent, or another colour of the theme: ink, muted, accent, bad.</param>
/// <param name="Y">Single precision is all that a screen shows, and half the bytes. Null leaves a gap.</param>
internal sealed record Series(string Name, string Colour, float?[] Y)
{
    public SeriesStyle Style { get; init; }

    /// <summary>Tells agents apart by a colour each, in place of their kind's. The key then always names them.</summary>
    public int? Shade { get; init; }

    public bool Dotted { get; init; }

    /// <summary>Whether a value holds for its whole round.</summary>
    public bool Stepped { get; init; }

    /// <summary>Left out until its entry in the key is pressed.</summary>
    public bool Hidden { get; init; }

    /// <summary>Its own places, where they are not the figure's.</summary>
    public double[]? X { get; init; }

    /// <summary>Above one where only some of its rounds were read, so that a peak may be missing. The key then says so.</summary>
    public int? ReadEvery { get; init; }

    /// <summary>The lower edge of a <see cref="SeriesStyle.Band"/>.</summary>
    public float?[]? Low { get; init; }

    /// <summary>What each of its <see cref="SeriesStyle.Bars"/> stands for.</summary>
    public string[]? Labels { get; init; }

    [JsonIgnore]
    public bool IsStacked => Style is SeriesStyle.Supply or SeriesStyle.Demand;

    /// <summary>A line through things that each belong to a round.</summary>
    public static Series Of<T>(string name, string colour, T[] items, Func<T, int> round, Func<T, double?> value) =>
        new(name, colour, Values(items, value)) { X = [.. items.Select(item => (double)round(item))] };

    public static float?[] Values<T>(IEnumerable<T> items, Func<T, double?> value) =>
        [.. items.Select(item => (float?)value(item) is { } single && float.IsFinite(single) ? single : (float?)null)];
}

internal enum SeriesStyle
{
    Line,
    Dots,
    Area,
    Bars,

    /// <summary>Shaded between <see cref="Series.Low"/> and the values.</summary>
    Band,

    /// <summary>Stacked above zero.</summary>
    Supply,

    /// <summary>Stacked below zero.</summary>
    Demand,
}

/// <summary>A sign at the edge of a plot, which shows some lines of text under the pointer.</summary>
internal sealed record Mark(double X, MarkShape Shape, string[] Lines);

internal enum MarkShape
{
    Event,
    Above,
    Below,
}
