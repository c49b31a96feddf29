using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Formats.Text;

namespace TransactiveOrleans.Formats.Scenarios;

/// <summary>New values for some of a running market's settings, as in the <c>set</c> of an event.</summary>
public static class SettingsJson
{
    private const string Place = "Settings";

    /// <exception cref="InvalidInputException">With every problem found.</exception>
    public static FieldChange[] ReadChanges(InputFile file)
    {
        var reader = new ValueReader(new Findings(), Place);
        var source = new JsonSource(TextDecoding.ToUtf8(file));
        var given = source.Read<FieldChange[]>((ref json) =>
        {
            using var entry = source.Entry(ref json);
            return ChangesJson.OfSettings.Read(reader, entry.RootElement);
        });
        reader.Findings.ThrowIfAny();
        return given.Length > 0
            ? given
            : throw new InvalidInputException(new Problem(Place, """give the settings to change, such as {"horizon": 24}"""));
    }
}
