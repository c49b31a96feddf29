using TransactiveOrleans.Core.Agents;

namespace TransactiveOrleans.Web.Forms;

/// <summary>One field of an agent as it is being typed.</summary>
public sealed class FieldDraft
{
    internal FieldDraft(Field field, FieldValue value)
    {
        Field = field;
        Text = value.Number is { } number ? TypedNumber.Write(number.Value) : "";
        Profile = value.Number?.Profile ?? "";
        Curve = new CurveDraft(value.Curve);
    }

    internal Field Field { get; }

    /// <summary>The number, or the scale where there is a <see cref="Profile"/>.</summary>
    internal string Text { get; set; }

    /// <summary>Empty for none.</summary>
    internal string Profile { get; set; }

    internal CurveDraft Curve { get; }

    internal bool IsTouched { get; set; }

    /// <exception cref="FormatException">The text is not a value of this field.</exception>
    internal FieldValue Read()
    {
        if (Field.IsCurve)
        {
            return new FieldValue(Curve: Curve.Read(Field.Type));
        }

        var number = TypedNumber.Read(Text);
        if (Field.Type == FieldType.WholeNumber && number is { } given && given != (int)given)
        {
            throw new FormatException($"'{Text.Trim()}' is not a whole number of rounds");
        }

        return Profile.Length > 0 ? new FieldValue(new Quantity(number ?? 1, Profile)) : new FieldValue(number is { } value ? new Quantity(value) : (Quantity?)null);
    }
}
