using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using System.Xml;
using TransactiveOrleans.Formats.Tables.Cells;

namespace TransactiveOrleans.Formats.Tables.Workbooks;

/// <summary>Reads the cells of a workbook's sheets. A number that is formatted as a date or a time becomes one, in ISO 8601.</summary>
/// <param name="countsFrom1904">Whether the workbook counts days as the early Macintosh did.</param>
internal sealed partial class SheetReader(bool countsFrom1904)
{
    private const int MostColumns = 16_384;

    private readonly List<Cell> _sharedStrings = [];
    private readonly List<bool> _isTimeStyle = [];
    private readonly List<Cell> _row = [];
    private long _cellsRead;

    public void ReadSharedStrings(XmlReader xml)
    {
        foreach (var _ in Workbook.Within(xml).Where(element => element == "si"))
        {
            _sharedStrings.Add(_sharedStrings.Count < TableFile.MostCells
                ? new Cell(Unescaped(RichText(xml)))
                : throw new InvalidDataException());
        }
    }

    public void ReadStyles(XmlReader xml)
    {
        var isTimeFormat = new Dictionary<int, bool>();
        foreach (var element in Workbook.Within(xml))
        {
            foreach (var inner in element is "numFmts" or "cellXfs" ? Workbook.Within(xml) : [])
            {
                var id = XmlConvert.ToInt32(xml.GetAttribute("numFmtId") ?? "0");
                if (inner == "numFmt")
                {
                    isTimeFormat[id] = IsTimeFormat(xml.GetAttribute("formatCode") ?? "");
                }
                else if (inner == "xf")
                {
                    _isTimeStyle.Add(isTimeFormat.GetValueOrDefault(id, IsBuiltInTimeFormat(id)));
                }
            }
        }
    }

    /// <summary>The rows that hold anything.</summary>
    public Row[] ReadRows(XmlReader xml, string place)
    {
        var rows = new List<Row>();
        var number = 0;
        foreach (var _ in Workbook.Within(xml).Where(element => element == "row"))
        {
            number = xml.GetAttribute("r") is { } given ? XmlConvert.ToInt32(given) : number + 1;
            ReadRow(xml);
            _cellsRead += _row.Count;
            if (_row.Count > 0)
            {
                rows.Add(_cellsRead <= TableFile.MostCells ? new Row(number, [.. _row]) : throw TableFile.TooManyCells(place));
            }
        }

        return [.. rows];
    }

    public static bool IsTimeFormat(string code) =>
        Literals().Replace(code, "").Any(letter => char.ToLowerInvariant(letter) is 'y' or 'm' or 'd' or 'h' or 's');

    public static bool IsBuiltInTimeFormat(int id) =>
        id is (>= 14 and <= 22) or (>= 27 and <= 36) or (>= 45 and <= 47) or (>= 50 and <= 58);

    /// <summary>Text as it was typed, with each line ended by a line feed alone.</summary>
    public static string Unescaped(string text) => text.Contains("_x", StringComparison.Ordinal)
        ? Escape()
            .Replace(
                text,
                escape =>
                    (char)int.Parse(escape.Groups[1].ValueSpan, NumberStyles.HexNumber) is not '\r' and var letter ? $"{letter}" : "")
        : text;

    /// <summary>The column of a reference such as AB12, from 0.</summary>
    private static int ColumnOf(string reference) =>
        reference.TakeWhile(char.IsAsciiLetterUpper).Take(4).Aggregate(0, (column, letter) => (26 * column) + letter - 'A' + 1) - 1;

    /// <summary>The text of an element, leaving the reader on its end.</summary>
    private static string Text(XmlReader xml)
    {
        var text = new StringBuilder();
        var isEmpty = xml.IsEmptyElement;
        while (!isEmpty && xml.Read() && xml.NodeType != XmlNodeType.EndElement)
        {
            text.Append(xml.NodeType != XmlNodeType.Element ? xml.Value : throw new InvalidDataException());
        }

        return text.ToString();
    }

    /// <summary>Joins runs of differently formatted text, without the guide to pronunciation that may follow them.</summary>
    private static string RichText(XmlReader xml)
    {
        var text = new StringBuilder();
        var isGuide = false;
        foreach (var element in Workbook.Within(xml))
        {
            isGuide |= element == "rPh";
            text.Append(element == "t" && !isGuide ? Text(xml) : "");
        }

        return text.ToString();
    }

    private void ReadRow(XmlReader xml)
    {
        _row.Clear();
        var column = -1;
        foreach (var _ in Workbook.Within(xml).Where(element => element == "c"))
        {
            column = xml.GetAttribute("r") is { } reference ? ColumnOf(reference) : column + 1;
            if (column < _row.Count || column >= MostColumns)
            {
                throw new InvalidDataException();
            }

            if (ReadCell(xml) is { IsEmpty: false } cell)
            {
                _row.AddRange(Enumerable.Repeat(default(Cell), column - _row.Count));
                _row.Add(cell);
            }
        }
    }

    private Cell ReadCell(XmlReader xml)
    {
        var type = xml.GetAttribute("t");
        var style = XmlConvert.ToInt32(xml.GetAttribute("s") ?? "0");
        var value = "";
        var hasFormula = false;
        foreach (var element in Workbook.Within(xml))
        {
            hasFormula |= element == "f";
            value = element == "v" ? Text(xml) : element == "is" ? RichText(xml) : value;
        }

        return type switch
        {
            "str" or "inlineStr" or "e" or "d" => new Cell(Unescaped(value)),
            _ when value.Length == 0 => hasFormula ? new Cell(Words.Uncalculated) : default,
            "s" =>
                XmlConvert.ToInt32(value) is >= 0 and var index && index < _sharedStrings.Count
                    ? _sharedStrings[index]
                    : throw new InvalidDataException(),
            "b" => new Cell(value == "0" ? "FALSE" : "TRUE"),
            _ => _isTimeStyle.ElementAtOrDefault(style)
                ? TimeCell.OfDays(XmlConvert.ToDouble(value), countsFrom1904)
                : new Cell(XmlConvert.ToDouble(value)),
        };
    }

    // A character that XML can't hold, or an underscore that would look like such an escape.
    [GeneratedRegex("_x([0-9A-Fa-f]{4})_")]
    private static partial Regex Escape();

    // What a format code shows as it is, and its colours and locales. [h] and its like are elapsed time, and stay.
    [GeneratedRegex("""General|"[^"]*"|[\\_*].|\[(?![hms]+\])[^\[\]]*\]""", RegexOptions.IgnoreCase)]
    private static partial Regex Literals();
}
