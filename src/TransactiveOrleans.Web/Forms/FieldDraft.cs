using TransactiveOrleans.Core.Agents;

namespace TransactiveOrleans.Web.Forms;

/// <summary>One field of an agent as it is being typed.</summary>
public sealed class FieldDraft : ValueDraft
{
    internal FieldDraft(Field field, FieldValue value)
        : base(field.Type, value)
    {
        Field = field;
        Curve = new CurveDraft(value.Curve);
    }

    internal Field Field { get; }

    internal CurveDraft Curve { get; }

    internal override FieldValue Read() => Field.IsCurve ? new FieldValue(Curve: Curve.Read(Type)) : base.Read();
}
