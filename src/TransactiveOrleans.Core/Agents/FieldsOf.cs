using TransactiveOrleans.Core.Curves;

namespace TransactiveOrleans.Core.Agents;

/// <summary>Declares the fields of one kind of agent.</summary>
internal readonly struct FieldsOf<T>(
    string name, string label, Dimension dimension, string description, double? least = null, bool isState = false)
    where T : Agent
{
    public Field Quantity(Func<T, Quantity> get, Func<T, Quantity, T> set, double whereLeftOut = 0) =>
        Declare(FieldType.Quantity, agent => new FieldValue(get(agent)), (agent, value) => set(agent, value.Number ?? whereLeftOut));

    public Field Number(Func<T, double?> get, Func<T, double?, T> set) =>
        Declare(FieldType.Number, agent => Wrap(get(agent)), (agent, value) => set(agent, value.Number?.Value));

    public Field WholeNumber(Func<T, int?> get, Func<T, int?, T> set) =>
        Declare(FieldType.WholeNumber, agent => Wrap(get(agent)), (agent, value) => set(agent, (int?)value.Number?.Value));

    public Field Curve(FieldType type, Func<T, Curve> get, Func<T, Curve, T> set) =>
        Declare(type, agent => new FieldValue(Curve: get(agent)), (agent, value) => set(agent, value.Curve ?? Curves.Curve.Zero));

    public Field Text(Func<T, string?> get, Func<T, string?, T> set) =>
        Declare(FieldType.Text, agent => new FieldValue { Text = get(agent) }, (agent, value) => set(agent, value.Text));

    private static FieldValue Wrap(double? number) => number is { } value ? new FieldValue(value) : default;

    private Field Declare(FieldType type, Func<T, FieldValue> get, Func<T, FieldValue, T> set) => new()
    {
        Name = name,
        Label = label,
        Type = type,
        Dimension = dimension,
        Description = description,
        Least = least,
        IsState = isState,
        Get = agent => get((T)agent),
        Set = (agent, value) => set((T)agent, value),
    };
}
