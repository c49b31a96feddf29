namespace TransactiveOrleans.Core.Agents;

/// <summary>A kind of agent and its fields.</summary>
public sealed class AgentKind
{
    private readonly Func<string, Agent> _blank;

    internal AgentKind(string name, string description, Reports reports, Func<string, Agent> blank, params Field[] fields)
    {
        Name = name;
        Description = description;
        Reports = reports;
        Fields = [.. fields, BusField(), OwnerField()];
        _blank = blank;
    }

    /// <summary>Every kind. A kind's place in this list is stored, so new ones go at the end.</summary>
    public static IReadOnlyList<AgentKind> All => Registry.Kinds;

    /// <summary>As a scenario spells it.</summary>
    public string Name { get; }

    public string Description { get; }

    public IReadOnlyList<Field> Fields { get; }

    /// <summary>The kind's place in <see cref="All"/>.</summary>
    public byte Code => (byte)Array.IndexOf(Registry.Kinds, this);

    /// <summary>Each kind's <see cref="Reports"/>, by its code.</summary>
    internal static ReadOnlySpan<Reports> ReportsByCode => Registry.Reports;

    internal Reports Reports { get; }

    /// <summary>Finds a kind by name, in any letter case.</summary>
    public static AgentKind? Find(string name) =>
        Array.Find(Registry.Kinds, kind => kind.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    /// <summary>Finds a field by name, in any letter case.</summary>
    public Field? FindField(string name) => Fields.FirstOrDefault(field => field.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    /// <summary>An agent of this kind with every field at its default.</summary>
    public Agent Blank(string id) => _blank(id);

    public override string ToString() => Name;

    private static Field BusField() =>
        new FieldsOf<Agent>("bus", "Bus", Dimension.None, "Where it is connected. Needed in a market with lines, and ignored in one without.")
            .Text(agent => agent.Bus, (agent, value) => agent with { Bus = value });

    private static Field OwnerField() =>
        new FieldsOf<Agent>("owner", "Owner", Dimension.None, "The household or firm that pays for it. Itself where left out. Ignored for a grid.")
            .Text(agent => agent.Owner, (agent, value) => agent with { Owner = value });

    // Apart from the class, whose constructor each kind calls while this list is being made.
    private static class Registry
    {
        public static readonly AgentKind[] Kinds =
        [
            Generator.Declaration,
            Consumer.Declaration,
            GridConnection.Declaration,
            Battery.Declaration,
            Deferrable.Declaration,
            Thermal.Declaration,
        ];

        public static readonly Reports[] Reports = Array.ConvertAll(Kinds, kind => kind.Reports);
    }
}
