namespace TransactiveOrleans.Formats.Matpower.Matlab;

/// <summary>A case file's variables. A field of a struct is a variable with a dotted name.</summary>
internal sealed class Workspace(Allowance allowance)
{
    private readonly Dictionary<string, Variable> _variables = [];

    public IEnumerable<string> Names => _variables.Keys;

    /// <summary>A variable's numbers; null if it was never set.</summary>
    /// <exception cref="MatlabException">It was set to something that is not evaluated.</exception>
    public Matrix? Find(string name) => _variables.GetValueOrDefault(name) switch
    {
        null => null,
        { Matrix: { } matrix } => matrix,
        var other => throw new MatlabException($"{name} is needed as numbers, and {other.Trouble}"),
    };

    /// <summary>A variable's numbers; null if it holds anything else.</summary>
    public Matrix? FindNumbers(string name) => _variables.GetValueOrDefault(name)?.Matrix;

    /// <summary>A variable's text, or its one number as text.</summary>
    public string? FindText(string name) => _variables.GetValueOrDefault(name) switch
    {
        { Matrix.Values: [var number] } => $"{number}",
        var other => other?.Text,
    };

    public void Set(string name, Matrix matrix)
    {
        var held = ReferenceEquals(_variables.GetValueOrDefault(name)?.Matrix, matrix) ? matrix : Unshared(matrix);
        held.IsHeld = true;
        _variables[name] = new Variable(held);
    }

    public void SetText(string name, string text, int line) =>
        _variables[name] = new Variable(Text: text, Trouble: $"line {line} makes it text");

    /// <summary>Notes a variable whose value was not worked out. That matters only if it is used.</summary>
    public void SetUnknown(string name, int line, string why) => _variables[name] = new Variable(Trouble: $"on line {line} {why}");

    /// <summary>Forgets the variables whose names begin so.</summary>
    public void Clear(string prefix = "")
    {
        allowance.Spend(_variables.Count);
        foreach (var name in _variables.Keys.Where(name => name.StartsWith(prefix, StringComparison.Ordinal)))
        {
            _variables.Remove(name);
        }
    }

    /// <summary>The matrix, or a copy where a variable holds it.</summary>
    public Matrix Unshared(Matrix matrix)
    {
        if (!matrix.IsHeld)
        {
            return matrix;
        }

        var copy = allowance.New(matrix.Rows, matrix.Columns);
        matrix.Values.CopyTo(copy.Values, 0);
        copy.IsLogical = matrix.IsLogical;
        copy.RowLines = matrix.RowLines;
        return copy;
    }

    private sealed record Variable(Matrix? Matrix = null, string? Text = null, string? Trouble = null);
}
