namespace TransactiveOrleans.Formats.Matpower.Matlab;

internal enum TokenKind
{
    EndOfFile,
    Number,
    Name,
    Text,
    Symbol,
}

/// <param name="Text">The name, the quoted text or the symbol. The end of a line is the symbol ";".</param>
internal readonly record struct Token(TokenKind Kind, int Line, string Text = "", double Number = 0)
{
    public bool EndsValue =>
        Kind is TokenKind.Number or TokenKind.Name or TokenKind.Text
            || (Kind == TokenKind.Symbol && Text is ")" or "]" or "}" or "'");

    public bool Is(string symbol) => Kind == TokenKind.Symbol && Text == symbol;

    public override string ToString() => Kind switch
    {
        TokenKind.EndOfFile => "the end of the file",
        TokenKind.Number => $"{Number}",
        TokenKind.Symbol when Text == ";" => "the end of a line",
        _ => $"'{Formats.Text.Names.Shortened(Text)}'",
    };
}
