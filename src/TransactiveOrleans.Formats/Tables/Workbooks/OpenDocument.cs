using System.Text;
using System.Xml;
using TransactiveOrleans.Formats.Tables.Cells;

namespace TransactiveOrleans.Formats.Tables.Workbooks;

/// <summary>Reads the values that an .ods workbook has stored, from its part content.xml.</summary>
internal sealed class OpenDocument(string fileName, XmlReader xml)
{
    public const string Content = "content.xml";

    private const string Office = "urn:oasis:names:tc:opendocument:xmlns:office:1.0";
    private const string Tables = "urn:oasis:names:tc:opendocument:xmlns:table:1.0";
    private const string Styles = "urn:oasis:names:tc:opendocument:xmlns:style:1.0";
    private const int MostColumns = 16_384;

    private readonly HashSet<string?> _hiddenStyles = [];
    private long _cellsRead;

    public Sheet[] Sheets()
    {
        var sheets = new List<Sheet>();
        string? style = null;
        foreach (var element in Workbook.Within(xml))
        {
            style = element == "style" ? xml.GetAttribute("name", Styles) : style;
            if (element == "table-properties" && xml.GetAttribute("display", Tables) == "false")
            {
                _hiddenStyles.Add(style ?? "");
            }
            else if (element == "table")
            {
                var isHidden = _hiddenStyles.Contains(xml.GetAttribute("style-name", Tables));
                var sheet = new Sheet(fileName, []) { Name = xml.GetAttribute("name", Tables) ?? "", IsHidden = isHidden };
                sheets.Add(sheet with { Rows = ReadRows(sheet.Place) });
            }
        }

        return sheets.Count > 0 ? [.. sheets] : throw new InvalidDataException();
    }

    /// <summary>Like rows and cells are stored once with a count, and the empty ones run to the sheet's far edge.</summary>
    private int Repeats(string attribute) =>
        XmlConvert.ToInt32(xml.GetAttribute(attribute, Tables) ?? "1") is > 0 and var count
            ? count
            : throw new InvalidDataException();

    private Row[] ReadRows(string place)
    {
        var rows = new List<Row>();
        var passed = 0;
        foreach (var _ in Workbook.Within(xml).Where(element => element == "table-row"))
        {
            var repeats = Repeats("number-rows-repeated");
            var cells = ReadCells();
            _cellsRead += (long)repeats * cells.Length;
            if (_cellsRead > TableFile.MostCells)
            {
                throw TableFile.TooManyCells(place);
            }

            var first = passed + 1;
            passed = checked(passed + repeats);
            rows.AddRange(Enumerable.Range(first, cells.Length > 0 ? repeats : 0).Select(number => new Row(number, cells)));
        }

        return [.. rows];
    }

    private Cell[] ReadCells()
    {
        var cells = new List<Cell>();
        var passed = 0L;
        foreach (var _ in Workbook.Within(xml).Where(element => element is "table-cell" or "covered-table-cell"))
        {
            var repeats = Repeats("number-columns-repeated");
            if (ReadCell() is { IsEmpty: false } cell)
            {
                cells.AddRange(passed + repeats <= MostColumns ? new Cell[passed - cells.Count] : throw new InvalidDataException());
                cells.AddRange(Enumerable.Repeat(cell, repeats));
            }

            passed += repeats;
        }

        return [.. cells];
    }

    private Cell ReadCell()
    {
        string Value(string name) => xml.GetAttribute(name, Office) ?? throw new InvalidDataException();
        var isFormula = xml.GetAttribute("formula", Tables) is not null;
        var type = xml.GetAttribute("value-type", Office);
        Cell? stored = type switch
        {
            "float" or "percentage" or "currency" => new Cell(XmlConvert.ToDouble(Value("value"))),
            "date" =>
                TimeCell.OfDays(XmlConvert.ToDateTime(Value("date-value"), XmlDateTimeSerializationMode.Unspecified).ToOADate()),
            "time" => TimeCell.OfDays(XmlConvert.ToTimeSpan(Value("time-value")).TotalDays),
            _ => null,
        };

        // A formula that failed may be stored as zero, and shows its error only as text.
        var shown = new Cell(Text());
        var hasFailed = isFormula && (Words.IsMissingValue(shown) || shown.Text.StartsWith("Err:", StringComparison.Ordinal));
        return hasFailed ? (Words.IsMissingValue(shown) ? shown : new Cell("#VALUE!"))
            : stored ?? (isFormula && type is null && shown.IsEmpty ? new Cell(Words.Uncalculated) : shown);
    }

    /// <summary>What a cell shows, without the comment that may hang on it. It leaves the reader on the cell's end.</summary>
    private string Text()
    {
        var text = new StringBuilder();
        var depth = xml.Depth;
        var isShown = false;
        for (var isEmpty = xml.IsEmptyElement; !isEmpty && xml.Read() && xml.Depth > depth;)
        {
            var isElement = xml.NodeType == XmlNodeType.Element;
            if (isElement && xml.Depth == depth + 1)
            {
                isShown = xml.LocalName == "p";
                text.Append(isShown && text.Length > 0 ? "\n" : "");
            }
            else if (isShown && xml.Depth > depth + 1)
            {
                text.Append(!isElement ? xml.Value : xml.LocalName is "s" or "tab" or "line-break" ? " " : "");
            }
        }

        return text.ToString();
    }
}
