using TransactiveOrleans.Web.Wording;

namespace TransactiveOrleans.Web.Plots;

/// <summary>The triangles at a plot's edge that say where a spell of rounds begins, such as a shortage.</summary>
internal static class SpellMarks
{
    /// <summary>The most of one shape in a plot. The latest are shown.</summary>
    public const int Most = 60;

    public static Mark From(double round, MarkShape shape, string text) =>
        new(round, shape, [$"From round {Numbers.Count((long)round)}", text]);

    public static char Sign(MarkShape shape) => shape == MarkShape.Above ? '▲' : '▼';
}
