using TransactiveOrleans.Core.Agents;

namespace TransactiveOrleans.Core.Grids;

/// <summary>
/// One field of a line. Readers, writers, checks, forms, the schema and the reference all work from <see cref="All"/>.
/// </summary>
public sealed class LineField
{
    private LineField(
        string name, string label, FieldType type, string description, Func<Line, FieldValue> get, Func<Line, FieldValue, Line> set)
    {
        Name = name;
        Label = label;
        Type = type;
        Description = description;
        Get = get;
        Set = set;
    }

    /// <summary>Every field but the id. Those of type <see cref="FieldType.Quantity"/> are powers.</summary>
    public static IReadOnlyList<LineField> All { get; } =
    [
        new("from", "From bus", FieldType.Text, "The bus that a positive flow leaves.",
            line => new FieldValue { Text = line.From },
            (line, value) => line with { From = value.Text ?? "" }),
        new("to", "To bus", FieldType.Text, "The bus that a positive flow reaches.",
            line => new FieldValue { Text = line.To },
            (line, value) => line with { To = value.Text ?? "" }),
        new("limit", "Limit", FieldType.Quantity, "The most flow from its first bus to its second. Unlimited where left out.",
            line => new FieldValue(line.Limit),
            (line, value) => line with { Limit = value.Number }),
        new("reverseLimit", "Reverse limit", FieldType.Quantity, "The most flow the other way. The same as limit where left out.",
            line => new FieldValue(line.ReverseLimit),
            (line, value) => line with { ReverseLimit = value.Number }),
        new("reactance", "Reactance", FieldType.Number,
            "Per unit on basePower; it may be zero or negative. Where left out, the flow is free within its limits, as in a "
            + "radial feeder.",
            line => line.Reactance is { } reactance ? new FieldValue(reactance) : default,
            (line, value) => line with { Reactance = value.Number?.Value }),
        new("shift", "Phase shift", FieldType.Number, "In degrees. It needs a reactance.",
            line => new FieldValue(line.Shift),
            (line, value) => line with { Shift = value.Number?.Value ?? 0 }),
        new("tripped", "Tripped", FieldType.Flag, "Whether it is out of service. It then carries nothing.",
            line => new FieldValue(line.Tripped ? 1 : 0),
            (line, value) => line with { Tripped = value.Number is { Value: not 0 } }),
    ];

    /// <summary>As a scenario spells it.</summary>
    public string Name { get; }

    /// <summary>As a form shows it.</summary>
    public string Label { get; }

    public FieldType Type { get; }

    public string Description { get; }

    public Func<Line, FieldValue> Get { get; }

    /// <summary>Returns a copy of a line with the field changed. An empty value restores the default.</summary>
    public Func<Line, FieldValue, Line> Set { get; }

    /// <summary>Finds a field by name, in any letter case.</summary>
    public static LineField? Find(string name) =>
        All.FirstOrDefault(field => field.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
}
