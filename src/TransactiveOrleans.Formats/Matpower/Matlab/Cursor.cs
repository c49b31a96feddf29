namespace TransactiveOrleans.Formats.Matpower.Matlab;

/// <summary>A place in MATLAB text, which knows what may stand between tokens.</summary>
internal sealed class Cursor(ReadOnlyMemory<byte> utf8)
{
    private const byte EndOfDosFile = 0x1A;

    private int _at;
    private int _lineStart;

    public int Line { get; private set; } = 1;

    public ReadOnlySpan<byte> Rest => utf8.Span[_at..];

    private ReadOnlySpan<byte> WholeLine => utf8.Span[_lineStart..(_at + ToEndOfLine)].Trim(" \t"u8);

    private int ToEndOfLine => Rest.IndexOfAny("\r\n"u8) is >= 0 and var length ? length : Rest.Length;

    public ReadOnlySpan<byte> Take(int length)
    {
        var taken = Rest[..length];
        _at += length;
        return taken;
    }

    /// <summary>Moves past the rest of this line and its end, of any of the three kinds.</summary>
    public void NextLine()
    {
        _at += ToEndOfLine;
        _at += Rest.StartsWith("\r\n"u8) ? 2 : Math.Min(1, Rest.Length);
        _lineStart = _at;
        Line++;
    }

    /// <summary>Moves past spaces, comments and continued lines, and says whether there were any.</summary>
    public bool SkipSpace()
    {
        var start = _at;
        while (true)
        {
            switch (Rest)
            {
                case [(byte)' ' or (byte)'\t' or (byte)'\f' or EndOfDosFile, ..]:
                    _at++;
                    break;
                case [0xC2, 0xA0, ..]:
                    // A no-break space, as in a table pasted from a paper.
                    _at += 2;
                    break;
                case [(byte)'.', (byte)'.', (byte)'.', ..]:
                    NextLine();
                    break;
                case [(byte)'%' or (byte)'#', ..]:
                    SkipComment();
                    break;
                default:
                    return _at > start;
            }
        }
    }

    // A block comment's marks stand alone on their lines, and nest. Octave writes # for %.
    private void SkipComment()
    {
        var opened = Line;
        var depth = 0;
        while (true)
        {
            depth += WholeLine switch
            {
                [(byte)'%' or (byte)'#', (byte)'{'] => 1,
                [(byte)'%' or (byte)'#', (byte)'}'] => -1,
                _ => 0,
            };
            _at += ToEndOfLine;
            if (depth <= 0)
            {
                return;
            }

            if (Rest.IsEmpty)
            {
                throw MatlabException.Fatal("the block comment here is never closed; end it with %} on a line of its own", opened);
            }

            NextLine();
        }
    }
}
