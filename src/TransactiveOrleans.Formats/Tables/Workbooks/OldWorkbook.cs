using TransactiveOrleans.Formats.Tables.Cells;
using TransactiveOrleans.Formats.Text;

namespace TransactiveOrleans.Formats.Tables.Workbooks;

/// <summary>Reads the values that an .xls workbook of Excel 97 or later has stored.</summary>
/// <remarks>
/// It is read directly for the reason that <see cref="Workbook"/> is: a formula that failed must not look like an empty cell.
/// </remarks>
internal sealed class OldWorkbook(string fileName, RecordReader record)
{
    private const int MostColumns = 256;

    private readonly Dictionary<int, Sheet> _listed = [];
    private readonly Dictionary<int, string> _formats = [];
    private readonly List<bool> _isTimeStyle = [];
    private readonly List<Cell> _sharedStrings = [];
    private readonly SortedDictionary<int, List<Cell>> _rows = [];
    private (int Row, int Column) _lastFormula;
    private bool _countsFrom1904;
    private long _cellsRead;

    private enum Kind
    {
        Formula = 0x06,
        End = 0x0A,
        DateMode = 0x22,
        Password = 0x2F,
        SheetEntry = 0x85,
        PackedNumbers = 0xBD,
        RichLabel = 0xD6,
        Style = 0xE0,
        SharedStrings = 0xFC,
        SharedLabel = 0xFD,
        Number = 0x203,
        Label = 0x204,
        TruthOrError = 0x205,
        FormulaText = 0x207,
        PackedNumber = 0x27E,
        Format = 0x41E,
        Beginning = 0x809,
    }

    public static Sheet[] Read(InputFile file)
    {
        try
        {
            // An .xlsx workbook with a password is in the same container, but has no such stream.
            var stream = CompoundFile.Stream(file.Bytes, "Workbook") ?? throw new InvalidDataException();
            return new OldWorkbook(file.Name, new RecordReader(stream)).Sheets();
        }
        catch (Exception error) when (error is InvalidDataException or ArgumentOutOfRangeException or OverflowException)
        {
            const string Fault = "it has a password, is damaged or is from before Excel 97";
            throw TableFile.Refusal(file.Name, $"{Fault}; open it in a spreadsheet and save it as .xlsx without one, or as CSV");
        }
    }

    private static Cell Error(int code) =>
        new(code switch { 0x07 => "#DIV/0!", 0x17 => "#REF!", 0x1D => "#NAME?", 0x2A => "#N/A", _ => "#VALUE!" });

    private static Cell Truth(int value) => new(value == 0 ? "FALSE" : "TRUE");

    private Sheet[] Sheets()
    {
        var sheets = new List<Sheet>();
        Sheet? sheet = null;

        // The workbook's own part comes first, then a part for each sheet. A chart is a part inside its sheet's.
        var depth = 0;
        while (record.Next())
        {
            if ((Kind)record.Type == Kind.Beginning)
            {
                sheet = ++depth == 1 ? _listed.GetValueOrDefault(record.Position) : sheet;
            }
            else if ((Kind)record.Type == Kind.End && --depth == 0 && sheet is not null)
            {
                sheets.Add(sheet with { Rows = [.. _rows.Select(row => new Row(row.Key + 1, [.. row.Value]))] });
                _rows.Clear();
            }
            else if (depth == 1)
            {
                (sheet is null ? ReadShared : (Action)ReadCells)();
            }
        }

        return sheets.Count > 0 && sheets.Count == _listed.Count ? [.. sheets] : throw new InvalidDataException();
    }

    private void ReadShared()
    {
        switch ((Kind)record.Type)
        {
            case Kind.Password:
                throw new InvalidDataException();
            case Kind.DateMode:
                _countsFrom1904 = record.Short() == 1;
                break;
            case Kind.Format:
                _formats[record.Short()] = record.Text(record.Short());
                break;
            case Kind.Style:
                var format = record.Whole() >>> 16;
                _isTimeStyle.Add(_formats.TryGetValue(format, out var code)
                    ? SheetReader.IsTimeFormat(code)
                    : SheetReader.IsBuiltInTimeFormat(format));
                break;
            case Kind.SheetEntry when (record.Whole(), record.Byte(), record.Byte()) is (var position, var state, 0):
                _listed[position] = new Sheet(fileName, []) { Name = record.Text(record.Byte()), IsHidden = (state & 3) != 0 };
                break;
            case Kind.SharedStrings:
                for (var count = record.Bits() >> 32; count > 0 && record.HasMore(); count--)
                {
                    _sharedStrings.Add(_sharedStrings.Count < TableFile.MostCells
                        ? new Cell(record.Text(record.Short()))
                        : throw new InvalidDataException());
                }

                break;
        }
    }

    private void ReadCells()
    {
        var kind = (Kind)record.Type;
        if (kind == Kind.FormulaText)
        {
            Put(_lastFormula.Row, _lastFormula.Column, new Cell(record.Text(record.Short())));
        }
        else if (kind == Kind.PackedNumbers)
        {
            for (var (row, column) = (record.Short(), record.Short()); record.Left >= 8; column++)
            {
                Put(row, column, Number(record.Short(), record.Packed()));
            }
        }
        else if (kind is Kind.Number or Kind.PackedNumber or Kind.SharedLabel or Kind.Label or Kind.RichLabel or Kind.TruthOrError or Kind.Formula)
        {
            var (row, column) = (record.Short(), record.Short());
            _lastFormula = kind == Kind.Formula ? (row, column) : _lastFormula;
            Put(row, column, Value(kind, style: record.Short()));
        }
    }

    private Cell Value(Kind kind, int style) => kind switch
    {
        Kind.Number => Number(style, BitConverter.Int64BitsToDouble(record.Bits())),
        Kind.PackedNumber => Number(style, record.Packed()),
        Kind.SharedLabel => _sharedStrings[record.Whole()],
        Kind.TruthOrError => (record.Byte(), record.Byte()) is var (value, isError) && isError == 0 ? Truth(value) : Error(value),
        Kind.Formula => Result(style, record.Bits()),
        _ => new Cell(record.Text(record.Short())),
    };

    /// <summary>A formula's stored value: a number, or else a tag and a byte. Text follows in a record of its own.</summary>
    private Cell Result(int style, long bits) => (bits >>> 48, bits & 0xFF) switch
    {
        (not 0xFFFF, _) => Number(style, BitConverter.Int64BitsToDouble(bits)),
        (_, 1) => Truth((int)(bits >> 16) & 0xFF),
        (_, 2) => Error((int)(bits >> 16) & 0xFF),
        _ => default,
    };

    private Cell Number(int style, double number) =>
        _isTimeStyle.ElementAtOrDefault(style) ? TimeCell.OfDays(number, _countsFrom1904) : new Cell(number);

    private void Put(int row, int column, Cell cell)
    {
        if (cell.IsEmpty)
        {
            return;
        }

        var cells = _rows.TryGetValue(row, out var known) ? known : _rows[row] = [];
        var added = column < MostColumns ? Math.Max(0, column + 1 - cells.Count) : throw new InvalidDataException();
        _cellsRead += added;
        cells.AddRange(_cellsRead <= TableFile.MostCells
            ? Enumerable.Repeat(default(Cell), added)
            : throw TableFile.TooManyCells(fileName));
        cells[column] = cell;
    }
}
