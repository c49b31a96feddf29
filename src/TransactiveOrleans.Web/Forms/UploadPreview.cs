using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Formats.Scenarios;

namespace TransactiveOrleans.Web.Forms;

/// <summary>What the chosen files come to with the present options. Nothing is created or stored for it.</summary>
public sealed class UploadPreview
{
    private Func<LoadedScenario>? _wanted;

    internal LoadedScenario? Loaded { get; private set; }

    internal Problem[] Problems { get; private set; } = [];

    internal bool IsReading { get; private set; }

    /// <summary>
    /// Reads the files again, off the page's circuit. Changes that come meanwhile wait, and only the last of them is read.
    /// </summary>
    /// <param name="read">Null where there is nothing to show.</param>
    internal async Task Refresh(Func<LoadedScenario>? read)
    {
        _wanted = read;
        (Loaded, Problems) = read is null ? (null, []) : (Loaded, Problems);
        if (IsReading)
        {
            return;
        }

        IsReading = true;
        try
        {
            for (Func<LoadedScenario>? done = null; _wanted is { } next && !ReferenceEquals(next, done); done = next)
            {
                var outcome = await Task.Run(() => Outcome(next));
                (Loaded, Problems) = ReferenceEquals(next, _wanted) ? outcome : (Loaded, Problems);
            }
        }
        finally
        {
            IsReading = false;
        }
    }

    private static (LoadedScenario?, Problem[]) Outcome(Func<LoadedScenario> read)
    {
        try
        {
            return (read(), []);
        }
        catch (InvalidInputException refusal)
        {
            return (null, refusal.Problems);
        }
    }
}
