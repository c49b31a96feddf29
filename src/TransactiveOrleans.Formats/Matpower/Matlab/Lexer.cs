using System.Buffers;
using System.Globalization;
using System.Text;

namespace TransactiveOrleans.Formats.Matpower.Matlab;

/// <summary>Splits MATLAB text into tokens.</summary>
/// <remarks>
/// In brackets, spaces part values: [1 -2] is two and [1 - 2] is one. The lexer puts a comma there, and a semicolon
/// at the end of every line, so that nothing after it has to look at spaces.
/// </remarks>
internal sealed class Lexer(ReadOnlyMemory<byte> utf8)
{
    public const int Depth = 32;

    private static readonly string[] Pairs = [".*", "./", ".^", "==", "~=", "!=", "<=", ">=", "&&", "||"];
    private static readonly string[] Singles = [.. Enumerable.Range(0, 128).Select(code => ((char)code).ToString())];
    private static readonly SearchValues<byte> NameLetters =
        SearchValues.Create("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_"u8);

    private readonly Cursor _text = new(utf8);
    private readonly Stack<Token> _open = new();

    public Token Current { get; private set; } = new(TokenKind.Symbol, 1, ";");

    public bool AtEndOfStatement => Current.Kind == TokenKind.EndOfFile || (_open.Count == 0 && (Current.Is(";") || Current.Is(",")));

    /// <summary>Moves on, and returns the token that was current.</summary>
    public Token Take()
    {
        var taken = Current;
        var spaced = _text.SkipSpace();
        var parted = spaced && taken.EndsValue && _open.TryPeek(out var bracket) && bracket.Text != "(" && BeginsValue(_text.Rest);
        Current = parted ? Symbol(",") : Read(mayTranspose: taken.EndsValue && !spaced);
        return taken;
    }

    /// <summary>Moves on if this symbol is next.</summary>
    public bool Take(string symbol)
    {
        var found = Current.Is(symbol);
        if (found)
        {
            Take();
        }

        return found;
    }

    public void Expect(string symbol)
    {
        if (!Take(symbol))
        {
            throw new MatlabException($"expected '{symbol}' and found {Current}");
        }
    }

    public string ExpectName() =>
        Current.Kind == TokenKind.Name ? Take().Text : throw new MatlabException($"expected a name and found {Current}");

    public void ExpectEndOfStatement()
    {
        if (!AtEndOfStatement)
        {
            throw new MatlabException($"expected the end of the statement and found {Current}");
        }
    }

    /// <summary>Passes over the rest of a statement.</summary>
    /// <param name="mayRun">MATLAB would run it, so it must not hold text that is run as code.</param>
    public void SkipStatement(bool mayRun = true)
    {
        while (!AtEndOfStatement)
        {
            var token = Take();
            if (mayRun && token is { Kind: TokenKind.Name, Text: var name } && MatlabException.RunsText(name))
            {
                throw MatlabException.NotEvaluated(name, token.Line);
            }
        }
    }

    private static bool BeginsValue(ReadOnlySpan<byte> rest) => rest switch
    {
        [(byte)'+' or (byte)'-', var next, ..] => next is not ((byte)' ' or (byte)'\t'),
        [(byte)'~' or (byte)'!', var next, ..] => next != '=',
        [(byte)'.', var next, ..] => char.IsAsciiDigit((char)next),
        [var first, ..] => char.IsAsciiLetterOrDigit((char)first) || "([{'\"@"u8.Contains(first),
        _ => false,
    };

    private Token Read(bool mayTranspose)
    {
        var rest = _text.Rest;
        if (rest.IsEmpty)
        {
            return _open.TryPeek(out var bracket)
                ? throw MatlabException.Fatal($"the '{bracket.Text}' here is never closed; is the file cut short?", bracket.Line)
                : new Token(TokenKind.EndOfFile, _text.Line);
        }

        var first = (char)rest[0];
        if (char.IsAsciiDigit(first) || (first == '.' && rest.Length > 1 && char.IsAsciiDigit((char)rest[1])))
        {
            return ReadNumber(rest);
        }

        if (char.IsAsciiLetter(first))
        {
            var length = rest.IndexOfAnyExcept(NameLetters);
            return new Token(TokenKind.Name, _text.Line, Encoding.ASCII.GetString(_text.Take(length < 0 ? rest.Length : length)));
        }

        if (first is '\r' or '\n')
        {
            var end = Symbol(";");
            _text.NextLine();
            return end;
        }

        return first == '"' || (first == '\'' && !mayTranspose) ? ReadText(rest) : ReadSymbol(rest);
    }

    private Token ReadNumber(ReadOnlySpan<byte> rest)
    {
        var length = Digits(rest, 0);

        // In 1./x and 1... the point belongs to what follows.
        if (rest[length..] is [(byte)'.', .. var after] && (after.IsEmpty || !"*/^."u8.Contains(after[0])))
        {
            length = Digits(rest, length + 1);
        }

        if (rest[length..] is [(byte)'e' or (byte)'E' or (byte)'d' or (byte)'D', var sign, ..])
        {
            length = Digits(rest, length + (sign is (byte)'+' or (byte)'-' ? 2 : 1));
        }

        var digits = _text.Take(length);
        var isWhole = _text.Rest.IsEmpty || !NameLetters.Contains(_text.Rest[0]);
        return isWhole && (double.TryParse(digits, NumberStyles.Float, null, out var number)
            || double.TryParse(
                Encoding.ASCII.GetString(digits).ToUpperInvariant().Replace('D', 'E'), NumberStyles.Float, null, out number))
            ? new Token(TokenKind.Number, _text.Line, Number: number)
            : throw MatlabException.Fatal(
                $"'{Encoding.UTF8.GetString(rest[..Math.Min(rest.Length, Math.Min(length + 1, 40))]).Trim()}' is not a real number",
                _text.Line);
    }

    private static int Digits(ReadOnlySpan<byte> text, int from)
    {
        while (from < text.Length && char.IsAsciiDigit((char)text[from]))
        {
            from++;
        }

        return from;
    }

    private Token ReadText(ReadOnlySpan<byte> rest)
    {
        var quote = rest[0];
        var length = 0;
        do
        {
            var ahead = rest[(length + 1)..].IndexOfAny(quote, (byte)'\n', (byte)'\r');
            if (ahead < 0 || rest[length + 1 + ahead] != quote)
            {
                throw MatlabException.Fatal("the quoted text here is never closed", _text.Line);
            }

            length += ahead + 2;
        }
        while (length < rest.Length && rest[length] == quote);

        return new Token(TokenKind.Text, _text.Line, Encoding.UTF8.GetString(_text.Take(length)[1..^1]));
    }

    private Token ReadSymbol(ReadOnlySpan<byte> rest)
    {
        if (rest[0] is < (byte)' ' or > (byte)'~')
        {
            Rune.DecodeFromUtf8(rest, out var letter, out _);
            throw MatlabException.Fatal(
                $"the character '{letter}' (U+{letter.Value:X4}) has no meaning outside a comment; retype or remove it",
                _text.Line);
        }

        foreach (var pair in rest.Length > 1 && "*/^=&|"u8.Contains(rest[1]) ? Pairs : [])
        {
            if (rest[0] == pair[0] && rest[1] == pair[1])
            {
                _text.Take(2);
                return Symbol(pair);
            }
        }

        // With real numbers, .' is the same as '.
        var symbol = Symbol(Singles[_text.Take(rest.StartsWith(".'"u8) ? 2 : 1)[^1]]);
        Pair(symbol);
        return symbol;
    }

    private void Pair(Token symbol)
    {
        if (symbol.Text is "(" or "[" or "{")
        {
            _open.Push(symbol);
            if (_open.Count > Depth)
            {
                throw MatlabException.Fatal($"brackets are nested deeper than the limit of {Depth}", symbol.Line);
            }
        }
        else if (symbol.Text is ")" or "]" or "}"
            && !(_open.TryPop(out var bracket) && bracket.Text + symbol.Text is "()" or "[]" or "{}"))
        {
            throw MatlabException.Fatal($"the '{symbol.Text}' here closes no bracket of its kind", symbol.Line);
        }
    }

    private Token Symbol(string symbol) => new(TokenKind.Symbol, _text.Line, symbol);
}
