using TransactiveOrleans.Core.Markets;

namespace TransactiveOrleans.Formats.Tables.Cells;

/// <summary>
/// Reads the numbers of one sheet. One such as 1.234 is settled by the option, or by what the sheet's other numbers prove.
/// </summary>
/// <param name="evidence">The sheet's numbers. They are looked at only if one is ambiguous.</param>
internal sealed class NumberReader(Sheet sheet, TableOptions options, IEnumerable<Cell> evidence)
{
    private Evidence? _evidence;

    /// <summary>Reads a cell, or says what is wrong with it and how to mend it.</summary>
    public string? Read(Cell cell, out double value, out Unit? unit)
    {
        value = double.NaN;
        unit = null;
        if (NumberText.Parse(cell) is not { } number)
        {
            return cell.IsEmpty ? "it is empty; fill in a number"
                : cell.Text is Words.Uncalculated ? "its formula has no stored value; open the workbook in a spreadsheet and save it again"
                : $"{Quoting.Quote(cell)} is not a number; put one in its place";
        }

        var mark = number.IsAmbiguous ? options.DecimalMark ?? MarkOfColumn(cell) : number.Proves ?? DecimalMark.Point;
        if (mark is null)
        {
            return $"{Quoting.Quote(cell)} is {number.WithPoint} with a decimal point and {number.WithComma} with a decimal comma, "
                + "and the other numbers don't settle which; set the option decimal-mark to point or comma";
        }

        value = mark == DecimalMark.Point ? number.WithPoint : number.WithComma;
        unit = number.Unit;
        return Math.Abs(value) <= Limits.Magnitude ? null : $"{Quoting.Quote(cell)} is too large; give a number within ±1e15";
    }

    private DecimalMark? MarkOfColumn(Cell cell)
    {
        _evidence ??= Gather();
        if (_evidence.Point || _evidence.Comma)
        {
            return _evidence.Point && _evidence.Comma ? null : _evidence.Point ? DecimalMark.Point : DecimalMark.Comma;
        }

        // Commas separate columns where the point is the decimal mark. A lone column has no separator to tell by,
        // but a program that prints three decimals prints them in every row, while a thousands mark skips small numbers.
        var isPlainCsv = sheet.Separator == ',' || (sheet is { Separator: null, Name: null } && !_evidence.Whole);
        return isPlainCsv && cell.Text.Contains('.') ? DecimalMark.Point : null;
    }

    private Evidence Gather()
    {
        var found = new Evidence();
        foreach (var cell in evidence)
        {
            if (NumberText.Parse(cell.Text) is { } number)
            {
                found.Point |= number.Proves == DecimalMark.Point;
                found.Comma |= number.Proves == DecimalMark.Comma;
                found.Whole |= number is { Proves: null, IsAmbiguous: false };
            }
        }

        return found;
    }

    private sealed class Evidence
    {
        public bool Point { get; set; }

        public bool Comma { get; set; }

        public bool Whole { get; set; }
    }
}
