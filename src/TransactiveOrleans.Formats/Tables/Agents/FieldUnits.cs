using System.Text.RegularExpressions;
using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Formats.Tables.Cells;
using TransactiveOrleans.Formats.Text;

namespace TransactiveOrleans.Formats.Tables.Agents;

/// <summary>The units that only some fields have, such as W/K or MVA. One that would be misread is refused.</summary>
internal static partial class FieldUnits
{
    private const double JoulesInWattHour = 3600;

    public static Measure MeasureOf(Dimension dimension) => dimension switch
    {
        Dimension.Power or Dimension.PowerPerRound or Dimension.PowerPerDegree => Measure.Power,
        Dimension.Energy or Dimension.EnergyPerDegree => Measure.Energy,
        Dimension.Price => Measure.Price,
        Dimension.Share => Measure.Percent,
        _ => Measure.Other,
    };

    /// <summary>A heading without whatever it ends with in brackets.</summary>
    public static string Bare(Heading heading) => Brackets().Replace(Words.Plain(Names.Shortened(heading.Text)), "");

    /// <summary>The unit that a column's heading gives its field, or what is wrong with it.</summary>
    public static (Unit? Unit, string? Fault) Of(FieldCell source)
    {
        var written = Written(source.Heading);
        (Unit?, string?) Refused(string wanted) => (null, $"{source.Field} can't be in {written}; give it in {wanted}");

        return (source.Field, source.Dimension) switch
        {
            _ when written.Trim('-').Length == 0 => (null, null),
            (_, Dimension.PowerPerDegree) => PerDegree(written) is { } unit ? (unit, null) : Refused("kW/K or W/K"),
            (_, Dimension.EnergyPerDegree) => PerDegree(written) is { } unit ? (unit, null) : Refused("kWh/K or kJ/K"),
            ("leak", _) when PerHour().Match(written) is { Success: true } rate => (Unit.Find(rate.Groups["unit"].Value), null),
            ("leak", _) when written.Contains('/') || written.Contains("per ", StringComparison.OrdinalIgnoreCase) => Refused("%/h"),
            ("limit" or "reverseLimit", _) => AsPower(written) is { } unit ? (unit, null) : Refused("kW or MW"),
            ("reactance", _) =>
                Words.Key(written) is "pu" or "perunit" ? (null, null) : Refused("per unit, with one base for all lines"),
            ("shift", _) => Words.Key(written) is "" or "deg" or "degree" or "degrees" ? (null, null) : Refused("degrees"),
            _ => (source.Heading.Unit, null),
        };
    }

    /// <summary>Temperatures are taken as written, so a table must keep to one scale.</summary>
    public static IEnumerable<Problem> MixedDegrees(Table table, (AgentColumn Column, int Index)[] columns)
    {
        var scales = new List<(char Scale, int Index)>();
        foreach (var (column, index) in columns)
        {
            var written = Written(table.Headings[index]);
            var dimension = Thermal.Declaration.FindField(column.Field)?.Dimension;
            if (dimension == Dimension.Temperature && Degrees().Match(written) is { Success: true } level)
            {
                scales.Add((char.ToUpperInvariant(level.Groups["scale"].Value[0]), index));
            }
            else if (dimension is Dimension.PowerPerDegree or Dimension.EnergyPerDegree
                && Quotient().Match(written).Groups["scale"].Value is [var scale])
            {
                scales.Add((scale is 'F' or 'f' ? 'F' : 'Δ', index));
            }
        }

        // Δ is a difference in kelvin, which suits both K and °C.
        static bool Clash(char one, char other) => one != other && (one == 'F' || other == 'F' || (one != 'Δ' && other != 'Δ'));
        var clashes =
            from one in scales
            from other in scales
            where other.Index < one.Index && Clash(one.Scale, other.Scale)
            let earlier = Sheet.Letter(other.Index)
            select table.Problem(
                table.Header, one.Index, $"its degrees are not those of column {earlier}; keep to one scale, such as °C");
        return clashes.Take(1);
    }

    private static string Written(Heading heading) =>
        heading.Unit?.Text ?? Brackets().Match(Words.Plain(Names.Shortened(heading.Text))).Groups["unit"].Value.Trim();

    /// <summary>The DC model has no reactive power, so a rating in kVA is one in kW.</summary>
    private static Unit? AsPower(string written) =>
        Unit.Find(written.Replace("VA", "W", StringComparison.OrdinalIgnoreCase)) is { Measure: Measure.Power } unit ? unit : null;

    private static Unit? PerDegree(string written)
    {
        var above = Quotient().Match(written).Groups["unit"].Value;
        return above.EndsWith('J') && Unit.Find($"{above[..^1]}Wh") is { } hours
            ? hours with { Text = written, Watts = hours.Watts / JoulesInWattHour }
            : Unit.Find(above) is { Measure: Measure.Power or Measure.Energy } unit ? unit with { Text = written } : null;
    }

    [GeneratedRegex(@"\s*[(\[](?<unit>[^()\[\]]*)[)\]]$")]
    private static partial Regex Brackets();

    [GeneratedRegex(@"^(?<unit>\w+)\s*(?:/|\sper\s|\sa\s)\s*(?:°|deg(?:ree)?)?\s*(?<scale>[KCF]?)$", RegexOptions.IgnoreCase)]
    private static partial Regex Quotient();

    [GeneratedRegex(@"^(?:°|deg(?:rees)?)?\s*(?<scale>[KCF])$", RegexOptions.IgnoreCase)]
    private static partial Regex Degrees();

    [GeneratedRegex(@"^(?<unit>%|1|share|)\s*(?:/|per\s)\s*h(?:our|r)?$", RegexOptions.IgnoreCase)]
    private static partial Regex PerHour();
}
