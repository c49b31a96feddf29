using System.Runtime.InteropServices;

namespace TransactiveOrleans.Formats.Matpower.Matlab;

/// <summary>Puts together what stands between square brackets.</summary>
/// <param name="mayBeRagged">Short rows are filled with NaN. Cost rows differ in length by nature, and not everyone pads them.</param>
internal sealed class MatrixBuilder(Allowance allowance, bool mayBeRagged)
{
    private const int MostInRow = 1_000_000;

    private readonly List<double> _values = [];
    private readonly List<int> _widths = [];
    private readonly List<int> _lines = [];
    private readonly List<Matrix> _row = [];
    private int _rowLine;
    private long _count;
    private bool _isLogical = true;

    public void Add(Matrix part, int line)
    {
        if (part.Count == 0)
        {
            return;
        }

        if (_row.Count > 0 && part.Rows != _row[0].Rows)
        {
            throw new MatlabException($"a {_row[0].Size} and a {part.Size} matrix can't stand side by side");
        }

        if (_row.Count == MostInRow)
        {
            throw new MatlabException($"a row has more than the limit of {MostInRow:N0} entries");
        }

        _count += part.Count;
        Allowance.CheckSize(_count);
        allowance.Spend(part.Count);
        _rowLine = _row.Count == 0 ? line : _rowLine;
        _isLogical &= part.IsLogical;
        _row.Add(part);
    }

    public void EndRow()
    {
        for (var row = 0; _row.Count > 0 && row < _row[0].Rows; row++)
        {
            var before = _values.Count;
            foreach (var part in _row)
            {
                _values.AddRange(part.Values.AsSpan(row * part.Columns, part.Columns));
            }

            _widths.Add(_values.Count - before);
            _lines.Add(_row[0].RowLines?[row] ?? _rowLine);
        }

        _row.Clear();
    }

    public Matrix Build()
    {
        EndRow();
        var width = _widths.DefaultIfEmpty().Max();
        if (!mayBeRagged && _widths.Exists(other => other != width))
        {
            var usual = _widths.CountBy(other => other).MaxBy(entry => entry.Value).Key;
            var odd = _widths.FindIndex(other => other != usual);
            throw new MatlabException(
                $"this row has {_widths[odd]} values where others have {usual}; give every row the same number", _lines[odd]);
        }

        var matrix = allowance.New(_widths.Count, width);
        Array.Fill(matrix.Values, double.NaN);
        var start = 0;
        for (var row = 0; row < _widths.Count; row++)
        {
            CollectionsMarshal.AsSpan(_values).Slice(start, _widths[row]).CopyTo(matrix.Values.AsSpan(row * width));
            start += _widths[row];
        }

        matrix.RowLines = [.. _lines];
        matrix.IsLogical = _isLogical && matrix.Count > 0;
        return matrix;
    }
}
