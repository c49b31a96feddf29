namespace TransactiveOrleans.Formats.Matpower.Matlab;

/// <summary>Works out the value of an expression as it reads it.</summary>
internal sealed class Evaluator(Lexer lexer, Workspace workspace, Allowance allowance)
{
    private const int RangeLevel = 6;
    private const int SignLevel = 9;
    private const int MostPending = 8 * Lexer.Depth;

    private readonly Arithmetic _arithmetic = new(allowance);

    /// <summary>What <c>end</c> stands for, inside a subscript.</summary>
    private int? _end;
    private int _endsRead;
    private int _pending;

    /// <summary>Whether matrices typed in this statement may have rows of unlike length.</summary>
    public bool MayBeRagged { get; set; }

    /// <summary>A whole expression, as the right side of an assignment is.</summary>
    public Matrix Value()
    {
        _end = null;
        _pending = 0;
        return Expression(0);
    }

    /// <summary>The rest of a name with fields, such as "mpc.bus".</summary>
    public string Dotted(string first)
    {
        var name = first;
        for (var parts = 1; parts < Lexer.Depth && lexer.Take("."); parts++)
        {
            name = $"{name}.{lexer.ExpectName()}";
        }

        return name;
    }

    /// <summary>Reads the subscripts after an opening parenthesis.</summary>
    public Selection Select(Matrix matrix)
    {
        var outer = _end;
        var first = Subscript(matrix.Rows, out var usedEnd);
        Matrix?[] subscripts = lexer.Take(",") ? [first, Subscript(matrix.Columns, out _)] : [first];
        lexer.Expect(")");
        _end = outer;
        return subscripts.Length == 1 && usedEnd && matrix.Columns != 1
            ? throw new MatlabException("end is evaluated only with a subscript for both row and column")
            : new Selection(matrix, subscripts, allowance);
    }

    private static int Level(Token token) => token.Kind != TokenKind.Symbol ? 0 : token.Text switch
    {
        "," or ";" => 0,
        "||" => 1,
        "&&" => 2,
        "|" => 3,
        "&" => 4,
        "==" or "~=" or "!=" or "<" or "<=" or ">" or ">=" => 5,
        ":" => RangeLevel,
        "+" or "-" => 7,
        "*" or "/" or ".*" or "./" => 8,
        "^" or ".^" or "'" => SignLevel + 1,
        _ => 0,
    };

    private Matrix? Subscript(int end, out bool usedEnd)
    {
        var before = _endsRead;
        _end = end;
        var subscript = lexer.Take(":") ? null : Expression(0);
        usedEnd = _endsRead > before;
        return subscript;
    }

    /// <summary>Reads on for as long as the operators bind more tightly than <paramref name="level"/>.</summary>
    private Matrix Expression(int level)
    {
        if (++_pending > MostPending)
        {
            throw new MatlabException("the expression is nested too deeply");
        }

        var value = Operand(level);
        while (Level(lexer.Current) > level)
        {
            var symbol = lexer.Take();
            value = symbol.Text switch
            {
                "'" => _arithmetic.Transpose(value),
                ":" => Range(value),
                _ => _arithmetic.Apply(symbol.Text, value, Expression(Level(symbol))),
            };
        }

        _pending--;
        return value;
    }

    private Matrix Range(Matrix first)
    {
        var second = Expression(RangeLevel);
        return lexer.Take(":")
            ? _arithmetic.Range(first, second, Expression(RangeLevel))
            : _arithmetic.Range(first, Matrix.Scalar(1), second);
    }

    private Matrix Operand(int level)
    {
        var token = lexer.Current;
        if (token is not ({ Kind: TokenKind.Number or TokenKind.Name } or { Kind: TokenKind.Symbol, Text: "-" or "+" or "~" or "!" or "[" or "(" }))
        {
            throw new MatlabException($"expected a number and found {token}");
        }

        lexer.Take();
        switch (token)
        {
            case { Kind: TokenKind.Number }:
                return Matrix.Scalar(token.Number);
            case { Kind: TokenKind.Name }:
                return Named(Dotted(token.Text), token.Line);
            case { Text: "[" }:
                return Literal();
            case { Text: "(" }:
                var inner = Expression(0);
                lexer.Expect(")");
                return inner;
            default:
                // -2^2 is -4, and 2^-1^2 is (2^-1)^2.
                return _arithmetic.Sign(token.Text, Expression(Math.Max(level, SignLevel)));
        }
    }

    private Matrix Named(string name, int line)
    {
        if (name == "end" && _end is { } end)
        {
            _endsRead++;
            return Matrix.Scalar(end);
        }

        if (workspace.Find(name) is { } variable)
        {
            return lexer.Take("(") ? Select(variable).Read() : variable;
        }

        if (!Arithmetic.Knows(name))
        {
            throw lexer.Current.Is("(")
                ? MatlabException.NotEvaluated(name, line)
                : new MatlabException(
                    $"{Text.Names.Shortened(name)} has no value here; set it first, or {MatlabException.Remedy}", line);
        }

        var arguments = new List<Matrix>();
        if (lexer.Take("("))
        {
            do
            {
                arguments.Add(Expression(0));
            }
            while (arguments.Count <= Arithmetic.MostArguments && lexer.Take(","));
            lexer.Expect(")");
        }

        return _arithmetic.Call(name, arguments)
            ?? throw new MatlabException($"{name} is not evaluated with these arguments; {MatlabException.Remedy}", line);
    }

    private Matrix Literal()
    {
        var builder = new MatrixBuilder(allowance, MayBeRagged);
        while (!lexer.Take("]"))
        {
            if (lexer.Take(";"))
            {
                builder.EndRow();
                continue;
            }

            var line = lexer.Current.Line;
            builder.Add(Expression(0), line);
            if (!lexer.Take(",") && !lexer.Current.Is(";") && !lexer.Current.Is("]"))
            {
                throw new MatlabException($"expected a number or ']' and found {lexer.Current}; is a closing bracket missing above?");
            }
        }

        return builder.Build();
    }
}
