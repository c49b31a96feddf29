using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Formats.Tables.Cells;

namespace TransactiveOrleans.Formats.Tables.Agents;

/// <summary>A filled cell and what it is for.</summary>
/// <param name="Field">The field's name, for messages.</param>
internal readonly record struct FieldCell(Cell Cell, Heading Heading, string Field, Dimension Dimension);

/// <summary>
/// Reads the numbers and profiles in a table of agents or lines, in the market's units. Each method gives a fault, or null.
/// </summary>
/// <param name="missingProfile">Says why a name is no profile; null if it is one.</param>
internal sealed class FieldCells(NumberReader numbers, PowerUnit market, Func<string, string?> missingProfile)
{
    private readonly Dictionary<(Heading, string, Dimension), (Unit? Unit, string? Fault)> _units = [];

    public string? ReadQuantity(FieldCell source, out Quantity quantity)
    {
        if (ProfileReference.Parse(source.Cell) is not { } reference)
        {
            var numberFault = ReadNumber(source, out var number);
            quantity = number;
            return numberFault;
        }

        var (headingUnit, unitFault) = UnitOf(source);
        var fault = numbers.Read(reference.Scale, out var scale, out var cellUnit)
            ?? unitFault
            ?? reference.Names.Select(missingProfile).FirstOrDefault(missing => missing is not null);
        quantity = new Quantity(scale, reference.Profile) { Forecast = reference.Forecast };
        return fault is null && (cellUnit ?? headingUnit) is { } unit && unit.Convert(1, market) != 1
            ? $"it is unclear whether {unit.Text} is the unit of the profile or of its scale; "
                + $"make this column's unit {MarketUnit(source.Dimension)}, and put the profile's in its own heading"
            : fault;
    }

    public string? ReadNumber(FieldCell source, out double number)
    {
        var (headingUnit, unitFault) = UnitOf(source);
        var fault = numbers.Read(source.Cell, out number, out var cellUnit) ?? unitFault;
        if (fault is not null || (cellUnit ?? headingUnit) is not { Measure: not Measure.Other } unit)
        {
            return fault;
        }

        if (unit.Measure != FieldUnits.MeasureOf(source.Dimension))
        {
            return $"{source.Field} can't be in {unit.Text}; correct the unit, or leave it out";
        }

        // A workbook stores 95% as 0.95, whatever its heading says. No battery is one per cent efficient, but one may leak less.
        var mayBeShare = unit.Measure == Measure.Percent && cellUnit is null && number is > 0 and <= 1;
        if (mayBeShare && source.Field != "leak")
        {
            return null;
        }

        if (mayBeShare && source.Cell.Number is not null)
        {
            return $"in a workbook {number} may be a share or a percentage; take the % out of the heading, and give a share such as 0.001";
        }

        number = unit.Convert(number, market);
        return null;
    }

    private (Unit? Unit, string? Fault) UnitOf(FieldCell source)
    {
        var key = (source.Heading, source.Field, source.Dimension);
        return _units.TryGetValue(key, out var known) ? known : _units[key] = FieldUnits.Of(source);
    }

    private string MarketUnit(Dimension dimension) => dimension switch
    {
        Dimension.Price => $"per {market.Spelt()}h",
        Dimension.Energy => $"{market.Spelt()}h",
        Dimension.Power => market.Spelt(),
        _ => "none",
    };
}
