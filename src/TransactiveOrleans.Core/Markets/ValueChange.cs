using System.Globalization;
using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Curves;
using TransactiveOrleans.Core.Grids;

namespace TransactiveOrleans.Core.Markets;

/// <summary>A field's old and new value, in words for people.</summary>
[GenerateSerializer, Immutable, Alias("transactive.value-change")]
public sealed record ValueChange([property: Id(0)] string Field, [property: Id(1)] string Old, [property: Id(2)] string New)
{
    private const int MostPoints = 6;

    public static ValueChange[] Between(Agent before, Agent after) => before.Kind != after.Kind
        ? [new ValueChange("kind", before.Kind.Name, after.Kind.Name)]
        : Differing(after.Kind.Fields.Select(field => (field.Name, field.Type, field.Get(before), field.Get(after))));

    public static ValueChange[] Between(Line before, Line after) =>
        Differing(LineField.All.Select(field => (field.Name, field.Type, field.Get(before), field.Get(after))));

    public static ValueChange[] Between(MarketSettings before, MarketSettings after) =>
        Differing(SettingField.All.Select(field => (field.Name, field.Type, field.Get(before), field.Get(after))));

    /// <param name="before">Null for a profile that is new.</param>
    public static ValueChange Between(Profile? before, Profile after) => new(after.Name, Words(before), Words(after));

    public override string ToString() => $"{Field} from {Old} to {New}";

    private static ValueChange[] Differing(IEnumerable<(string Name, FieldType Type, FieldValue Old, FieldValue New)> fields) =>
    [
        .. from field in fields
           where field.Old != field.New
           select new ValueChange(field.Name, Words(field.Old, field.Type), Words(field.New, field.Type)),
    ];

    /// <summary>A value as people read it.</summary>
    public static string Words(FieldValue value, FieldType? type = null) => value switch
    {
        { Text: { } text } => text,
        { Curve: { } curve } => Words(curve),
        { Number: { } flag } when type == FieldType.Flag => flag.Value == 0 ? "no" : "yes",
        { Number: { Profile: null } number } => Words(number.Value),
        { Number: { Forecast: null } scaled } => $"{Words(scaled.Value)} × '{scaled.Profile}'",
        { Number: { } scaled } => $"{Words(scaled.Value)} × '{scaled.Profile}' (forecast '{scaled.Forecast}')",
        _ => "not set",
    };

    private static string Words(Curve curve) => curve switch
    {
        QuadraticCurve(var constant, var linear, var quadratic) =>
            $"{Words(constant)} + {Words(linear)}·P + {Words(quadratic)}·P²".Replace("+ -", "− ", StringComparison.Ordinal),
        PiecewiseCurve { Points.Length: > MostPoints } pieces => $"a curve through {pieces.Points.Length} points",
        PiecewiseCurve pieces => string.Join(" ", pieces.Points.Select(point => $"({Words(point.Power)}, {Words(point.Value)})")),
        _ => $"the paper's curve with slope {Words(curve.SlopeAt(1))} at 1",
    };

    private static string Words(Profile? profile) =>
        profile is null ? "not set" : $"{profile.Values.Length} values with mean {Words(profile.Values.DefaultIfEmpty().Average())}";

    private static string Words(double number) => number.ToString("G10", CultureInfo.InvariantCulture);
}
