using TransactiveOrleans.Core.Curves;
using TransactiveOrleans.Core.Markets;

namespace TransactiveOrleans.Core.Agents;

public enum FieldType
{
    Number,
    WholeNumber,

    /// <summary>A number, or a profile times a scale.</summary>
    Quantity,

    /// <summary>A convex curve.</summary>
    Cost,

    /// <summary>A concave curve.</summary>
    Utility,

    /// <summary>A name, such as a bus's.</summary>
    Text,

    /// <summary>Yes or no, held as the number 1 or 0.</summary>
    Flag,
}

public enum Dimension
{
    Power,
    PowerPerRound,
    Energy,
    Price,
    MoneyPerHour,
    Round,
    Share,
    Temperature,
    PowerPerDegree,
    EnergyPerDegree,

    /// <summary>A plain number or a name.</summary>
    None,
}

/// <summary>One field of a kind of agent. Readers, writers, checks, forms, the schema and the reference all work from these.</summary>
public sealed class Field
{
    /// <summary>As a scenario spells it.</summary>
    public required string Name { get; init; }

    /// <summary>As a form shows it.</summary>
    public required string Label { get; init; }

    public required FieldType Type { get; init; }

    public required Dimension Dimension { get; init; }

    public required string Description { get; init; }

    /// <summary>The least value allowed, if any.</summary>
    public double? Least { get; init; }

    /// <summary>Whether the market moves this value on from round to round, as it does a battery's stored energy.</summary>
    public bool IsState { get; init; }

    /// <summary>Reads the field. On a <see cref="AgentKind.Blank"/> agent that gives its default, which may be empty.</summary>
    public required Func<Agent, FieldValue> Get { get; init; }

    /// <summary>Returns a copy of an agent with the field changed. An empty value restores the default.</summary>
    public required Func<Agent, FieldValue, Agent> Set { get; init; }

    public bool IsCurve => Type is FieldType.Cost or FieldType.Utility;

    /// <summary>"kW", "kWh", "per kWh" and so on; empty for a plain number.</summary>
    public string UnitIn(PowerUnit unit) => Dimension switch
    {
        Dimension.Power => unit.Spelt(),
        Dimension.PowerPerRound => $"{unit.Spelt()} a round",
        Dimension.Energy => $"{unit.Spelt()}h",
        Dimension.Price => $"per {unit.Spelt()}h",
        Dimension.MoneyPerHour => "money per hour",
        Dimension.Round => "round",
        Dimension.Temperature => "degrees",
        Dimension.PowerPerDegree => $"{unit.Spelt()} a degree",
        Dimension.EnergyPerDegree => $"{unit.Spelt()}h a degree",
        _ => "",
    };
}

/// <summary>The value of a field: a number (perhaps following a profile), a curve, a name, or nothing where it is left out.</summary>
[GenerateSerializer, Immutable, Alias("transactive.field-value")]
public readonly record struct FieldValue([property: Id(0)] Quantity? Number = null, [property: Id(1)] Curve? Curve = null)
{
    [Id(2)]
    public string? Text { get; init; }

    public bool IsEmpty => Number is null && Curve is null && Text is null;
}

/// <summary>A new value for a field, named as a scenario spells it.</summary>
[GenerateSerializer, Immutable, Alias("transactive.field-change")]
public sealed record FieldChange([property: Id(0)] string Name, [property: Id(1)] FieldValue Value)
{
    /// <summary>Why a field of some type can't take this value, or null.</summary>
    internal string? Fault(string field, FieldType type) => (Value, type) switch
    {
        ({ IsEmpty: true }, _) => null,
        ({ Curve: null }, FieldType.Cost or FieldType.Utility) => $"{field} must be a curve",
        ({ Text: null }, FieldType.Text) => $"{field} must be a name",
        (_, FieldType.Cost or FieldType.Utility or FieldType.Text) => null,
        ({ Number: null }, _) => $"{field} must be a number",
        ({ Number.Profile: not null }, not FieldType.Quantity) => $"{field} can't follow a profile; give a number",
        ({ Number.Value: var number }, FieldType.WholeNumber) when number != (int)number => $"{field} is {number}; give a whole number",
        _ => null,
    };
}
