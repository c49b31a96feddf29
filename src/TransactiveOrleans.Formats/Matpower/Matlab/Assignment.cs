namespace TransactiveOrleans.Formats.Matpower.Matlab;

/// <summary>Follows a statement that begins with a name, which must be an assignment.</summary>
/// <param name="caseStruct">The struct that holds the case.</param>
internal sealed class Assignment(Lexer lexer, Evaluator evaluator, Workspace workspace, string caseStruct)
{
    private static readonly string[] UsedFields = ["bus", "gen", "branch", "gencost"];

    public void Follow(string name, int line)
    {
        if (name.Split('.') is not [var owner, var field, ..] || owner != caseStruct || UsedFields.Contains(field))
        {
            Assign(name, line);
            return;
        }

        // Other tools add fields of every sort. One that can't be worked out is in the way only if something reads it.
        try
        {
            Assign(name, line);
        }
        catch (MatlabException error) when (!error.IsFatal)
        {
            workspace.SetUnknown(name, line, error.Message);
            lexer.SkipStatement();
        }
    }

    private void Assign(string name, int line)
    {
        evaluator.MayBeRagged = name == $"{caseStruct}.gencost";
        if (lexer.Take("="))
        {
            AssignWhole(name, line);
        }
        else if (lexer.Current.Is("(") && workspace.Find(name) is { } matrix)
        {
            lexer.Take();
            var part = evaluator.Select(matrix);
            lexer.Expect("=");
            var removes = lexer.Current.Is("[");
            var value = workspace.Unshared(evaluator.Value());
            workspace.Set(name, removes && value is { Rows: 0, Columns: 0 } ? part.Remove() : part.Write(value));
        }
        else
        {
            throw MatlabException.NotEvaluated(name, line);
        }

        lexer.ExpectEndOfStatement();
    }

    private void AssignWhole(string name, int line)
    {
        if (name == caseStruct)
        {
            BeginStruct(line);
        }
        else if (lexer.Current.Kind == TokenKind.Text)
        {
            workspace.SetText(name, lexer.Take().Text, line);
        }
        else if (lexer.Current.Is("{"))
        {
            workspace.SetUnknown(name, line, "it is a cell array");
            lexer.SkipStatement();
        }
        else
        {
            workspace.Set(name, evaluator.Value());
        }
    }

    /// <summary>Only mpc = struct(), mpc = struct and mpc = [] are followed; anything else could put any data there.</summary>
    private void BeginStruct(int line)
    {
        var first = lexer.Take();
        var isEmpty = first.Is("[")
            ? lexer.Take("]")
            : first is { Kind: TokenKind.Name, Text: "struct" } && (!lexer.Take("(") || lexer.Take(")"));
        if (!isEmpty)
        {
            throw MatlabException.NotEvaluated(first.Kind == TokenKind.Name ? first.Text : $"this value of {caseStruct}", line);
        }

        workspace.Clear($"{caseStruct}.");
    }
}
