using TransactiveOrleans.Core.Markets;

namespace TransactiveOrleans.Formats.Matpower.Matlab;

/// <summary>Goes once through a case file's statements and works out its matrices.</summary>
/// <remarks>
/// This is a calculator, not MATLAB: it has assignments, arithmetic and if, with no loops, no calls beyond a fixed list of
/// pure functions, and no way to reach anything outside the text. A statement that it can't follow is refused, never skipped,
/// unless all that it can change is a field that the market does not use.
/// </remarks>
internal sealed class Script
{
    public const int MostStatements = 100_000;

    private static readonly string[] OnlyDisplay = ["clc", "close", "format", "disp", "fprintf", "warning"];
    private static readonly string[] BlockStarts = ["if", "for", "parfor", "while", "switch", "try"];
    private static readonly string[] BlockEnds = ["end", "endif", "endfor", "endwhile", "endswitch", "end_try_catch", "endfunction"];

    private readonly Lexer _lexer;
    private readonly Evaluator _evaluator;
    private int _statements;
    private int _openIfs;

    private Script(ReadOnlyMemory<byte> utf8)
    {
        var allowance = new Allowance(utf8.Length);
        _lexer = new Lexer(utf8);
        Workspace = new Workspace(allowance);
        _evaluator = new Evaluator(_lexer, Workspace, allowance);
    }

    public Workspace Workspace { get; }

    /// <summary>The struct that the file's function returns.</summary>
    public string Struct { get; private set; } = "mpc";

    public string? FunctionName { get; private set; }

    /// <exception cref="InvalidInputException">With the line of the first statement that can't be followed.</exception>
    public static Script Read(ReadOnlyMemory<byte> utf8)
    {
        var script = new Script(utf8);
        try
        {
            script.Follow();
            return script;
        }
        catch (MatlabException error)
        {
            throw new InvalidInputException(new Problem($"Line {error.Line ?? script._lexer.Current.Line}", error.Message));
        }
    }

    private void Follow()
    {
        var goesOn = true;
        while (goesOn && NextStatement())
        {
            goesOn = Statement();
        }

        if (goesOn && _openIfs > 0)
        {
            throw new MatlabException("an if above has no end");
        }
    }

    private bool NextStatement()
    {
        while (_lexer.AtEndOfStatement && _lexer.Current.Kind != TokenKind.EndOfFile)
        {
            _lexer.Take();
        }

        if (++_statements > MostStatements)
        {
            throw new MatlabException($"the file has more statements than the limit of {MostStatements:N0}; {MatlabException.Remedy}");
        }

        return _lexer.Current.Kind != TokenKind.EndOfFile;
    }

    /// <summary>Follows one statement. Returns false where the case ends before the file does.</summary>
    private bool Statement()
    {
        var line = _lexer.Current.Line;
        if (_lexer.Take("["))
        {
            NameColumns(line);
            return true;
        }

        var word = _lexer.ExpectName();
        switch (word)
        {
            case "function" when _statements == 1:
                Header();
                break;
            case "function" or "return":
                return false;
            case "if":
                EnterIf();
                break;
            case "else" or "elseif" when _openIfs > 0:
                SkipBlock(toNextBranch: false);
                _openIfs--;
                break;
            case var _ when BlockEnds.Contains(word) && _openIfs > 0:
                _openIfs--;
                break;
            case var _ when BlockEnds.Contains(word):
                ExpectNoMoreStatements(line);
                return false;
            case "define_constants":
                foreach (var (name, number) in ColumnNames.ByFunction.Values.SelectMany(names => names))
                {
                    Workspace.Set(name, Matrix.Scalar(number));
                }

                break;
            case "clear" when _lexer.AtEndOfStatement || _lexer.Current.Text == "all":
                Workspace.Clear();
                _lexer.SkipStatement();
                break;
            case var _ when OnlyDisplay.Contains(word) && !_lexer.Current.Is("="):
                _lexer.SkipStatement();
                break;
            default:
                new Assignment(_lexer, _evaluator, Workspace, Struct).Follow(_evaluator.Dotted(word), line);
                break;
        }

        return true;
    }

    private void ExpectNoMoreStatements(int endLine)
    {
        if (NextStatement() && _lexer.Current.Text != "function")
        {
            throw new MatlabException($"this statement comes after the function's end on line {endLine}; move it above that");
        }
    }

    private void Header()
    {
        var results = _lexer.Take("[") ? NamesInBrackets() : [_lexer.ExpectName()];
        if (results.Count > 1)
        {
            throw new MatlabException(
                $"this is a case of version 1, which returns separate matrices; to get version 2, {MatlabException.Remedy}");
        }

        if (_lexer.Take("=") && results is [var result])
        {
            Struct = result;
            FunctionName = _lexer.Current.Kind == TokenKind.Name ? _lexer.Current.Text : null;
        }

        _lexer.SkipStatement();
    }

    /// <summary>[PQ, PV, ...] = idx_bus. The names are the file's own; their places give the numbers.</summary>
    private void NameColumns(int line)
    {
        var names = NamesInBrackets();
        _lexer.Expect("=");
        var function = _lexer.ExpectName();
        if (!ColumnNames.ByFunction.TryGetValue(function, out var columns) || names.Count > columns.Length)
        {
            throw MatlabException.NotEvaluated(function, line);
        }

        foreach (var (name, column) in names.Zip(columns))
        {
            Workspace.Set(name, Matrix.Scalar(column.Number));
        }

        if (_lexer.Take("("))
        {
            _lexer.Expect(")");
        }

        _lexer.ExpectEndOfStatement();
    }

    private List<string> NamesInBrackets()
    {
        var names = new List<string>();
        while (!_lexer.Take("]"))
        {
            if (!_lexer.Take(",") && !_lexer.Take(";"))
            {
                names.Add(_lexer.Take("~") ? "~" : _lexer.ExpectName());
            }
        }

        return names;
    }

    /// <summary>Moves into the first branch whose condition holds, or past the end.</summary>
    private void EnterIf()
    {
        var branch = "if";
        while (branch is "if" or "elseif" && !Holds(_evaluator.Value()))
        {
            branch = SkipBlock(toNextBranch: true);
        }

        _openIfs += branch is "if" or "elseif" or "else" ? 1 : 0;
    }

    private static bool Holds(Matrix condition) => condition.Count > 0 && !condition.Values.Contains(0);

    /// <summary>Passes over statements that MATLAB would not run either, and returns the word that ends them.</summary>
    private string SkipBlock(bool toNextBranch)
    {
        var opened = _lexer.Current.Line;
        var depth = 0;
        while (NextStatement())
        {
            var word = _lexer.Current.Kind == TokenKind.Name ? _lexer.Take().Text : "";
            depth += BlockStarts.Contains(word) ? 1 : BlockEnds.Contains(word) ? -1 : 0;
            if (depth < 0 || (depth == 0 && toNextBranch && word is "else" or "elseif"))
            {
                return word;
            }

            // A statement may follow else on its line.
            if (word != "else")
            {
                _lexer.SkipStatement(mayRun: false);
            }
        }

        throw new MatlabException("this if has no end", opened);
    }
}
