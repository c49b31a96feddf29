using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Markets;

namespace TransactiveOrleans.Web.Forms;

/// <summary>The settings that may change, as they are being typed.</summary>
public sealed class SettingsDraft(MarketSettings settings)
{
    internal Dictionary<string, string> Texts { get; } = SettingField.All.ToDictionary(one => one.Name, one => Text(one.Get(settings)));

    /// <summary>With the prices that blank fields stand for.</summary>
    internal MarketSettings Usual { get; } = settings with { PriceCap = null, PriceFloor = null };

    /// <summary>Those that differ from the market's.</summary>
    /// <exception cref="InvalidInputException">A number can't be read.</exception>
    internal FieldChange[] ReadChanges()
    {
        var values = SettingField.All.ToDictionary(setting => setting.Name, Read);

        // Someone who only shortens the horizon does not mean a plan to be followed beyond it.
        var horizon = values["horizon"].Number?.Value ?? 1;
        if (values["replanEvery"].Number?.Value == settings.ReplanEvery && settings.ReplanEvery > horizon && horizon >= 1)
        {
            values["replanEvery"] = new FieldValue(horizon);
        }

        return
        [
            .. SettingField.All
                .Where(one => values[one.Name] != one.Get(settings))
                .Select(one => new FieldChange(one.Name, values[one.Name])),
        ];
    }

    private static string Text(FieldValue value) => value.Number is { } number ? TypedNumber.Write(number.Value) : value.Text ?? "";

    private FieldValue Read(SettingField setting)
    {
        var text = Texts[setting.Name].Trim();
        try
        {
            return text.Length == 0 ? default
                : setting.Type == FieldType.Text ? new FieldValue { Text = text }
                : new FieldValue(TypedNumber.Read(text)!.Value);
        }
        catch (FormatException error)
        {
            throw new InvalidInputException(new Problem("Settings", error.Message, setting.Name));
        }
    }
}
