using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Formats.Matpower.Matlab;
using TransactiveOrleans.Formats.Scenarios;

namespace TransactiveOrleans.Formats.Matpower;

/// <summary>One of a case's matrices, with what it takes to name a row in a message. Columns count from 1, as MATPOWER's do.</summary>
internal sealed class CaseTable(string name, Matrix matrix, Findings findings)
{
    public string Name { get; } = name;

    public int Rows => matrix.Count == 0 ? 0 : matrix.Rows;

    public int Columns => matrix.Columns;

    public double this[int row, int column] => matrix[row, column - 1];

    /// <summary>Finds a matrix, and reports one that is missing or too narrow.</summary>
    /// <param name="columns">How many of its columns are read.</param>
    /// <param name="ifMissing">What to do then.</param>
    public static CaseTable Find(Script script, string field, int columns, string ifMissing, Findings findings)
    {
        var name = $"{script.Struct}.{field}";
        Matrix? matrix = null;
        try
        {
            matrix = script.Workspace.Find(name) ?? throw new MatlabException($"{name} is missing; {ifMissing}");
            if (matrix.Count > 0 && matrix.Columns < columns)
            {
                throw new MatlabException($"{name} has {matrix.Columns} columns; give it at least {columns}");
            }
        }
        catch (MatlabException error)
        {
            findings.Add(new Problem("Case", error.Message));
        }

        return new CaseTable(name, matrix ?? new Matrix(0, 0, []), findings);
    }

    /// <summary>A value that must be a number. One that is not is reported, and reads as 0.</summary>
    public double Number(int row, int column, string columnName, bool mayBeInfinite = false)
    {
        var value = this[row, column];
        if (double.IsFinite(value) || (mayBeInfinite && !double.IsNaN(value)))
        {
            return value;
        }

        Fail(row, $"{columnName} is {(double.IsNaN(value) ? "not a number" : "infinite")}; give a finite one");
        return 0;
    }

    public void Fail(int row, string message)
    {
        var line = matrix.RowLines is { } lines ? $" (line {lines[row]})" : "";
        findings.Add(new Problem($"{Name} row {row + 1}{line}", message));
    }
}
