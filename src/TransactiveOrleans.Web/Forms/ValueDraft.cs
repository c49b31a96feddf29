using TransactiveOrleans.Core.Agents;

namespace TransactiveOrleans.Web.Forms;

/// <summary>A number or a name as it is being typed, in a field of an agent or a line.</summary>
public class ValueDraft
{
    internal ValueDraft(FieldType type, FieldValue value)
    {
        Type = type;
        Text = value.Number is { } number ? TypedNumber.Write(number.Value) : value.Text ?? "";
        Profile = value.Number?.Profile ?? "";
        Forecast = value.Number?.Forecast ?? "";
    }

    internal FieldType Type { get; }

    /// <summary>The name, the number, or the scale where there is a <see cref="Profile"/>.</summary>
    internal string Text { get; set; }

    /// <summary>Empty for none, as is <see cref="Forecast"/>.</summary>
    internal string Profile { get; set; }

    internal string Forecast { get; set; }

    internal bool IsTouched { get; set; }

    /// <exception cref="FormatException">The text is not a value of this field.</exception>
    internal virtual FieldValue Read()
    {
        if (Type == FieldType.Text)
        {
            return new FieldValue { Text = Text.Trim() is { Length: > 0 } name ? name : null };
        }

        var number = TypedNumber.Read(Text);
        if (Type == FieldType.WholeNumber && number is { } given && given != (int)given)
        {
            throw new FormatException($"'{Text.Trim()}' is not a whole number of rounds");
        }

        if (Profile.Length > 0)
        {
            return new FieldValue(new Quantity(number ?? 1, Profile) { Forecast = Forecast.Length > 0 ? Forecast : null });
        }

        return number is { } value ? new FieldValue(value) : default;
    }
}
