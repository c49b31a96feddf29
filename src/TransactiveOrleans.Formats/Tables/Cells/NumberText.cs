using System.Globalization;

namespace TransactiveOrleans.Formats.Tables.Cells;

/// <summary>A number as a person or a spreadsheet writes it, read both ways. A way that does not fit gives NaN.</summary>
/// <param name="WithPoint">Its value if the decimal mark is a point.</param>
/// <param name="WithComma">Its value if the decimal mark is a comma.</param>
/// <param name="Unit">The unit typed beside it.</param>
internal readonly record struct NumberText(double WithPoint, double WithComma, Unit? Unit = null)
{
    private const int Longest = 80;
    private const string Currencies = "$€£¥₹ ";

    /// <summary>The decimal mark that this number proves: 0.5 and 1,234.5 prove the point; 12 and 1.234 prove nothing.</summary>
    public DecimalMark? Proves => double.IsNaN(WithComma) ? DecimalMark.Point : double.IsNaN(WithPoint) ? DecimalMark.Comma : null;

    public bool IsAmbiguous => Proves is null && WithPoint != WithComma;

    /// <summary>Its value, with the point as decimal mark where both would fit.</summary>
    public double Value => double.IsNaN(WithPoint) ? WithComma : WithPoint;

    public static NumberText? Parse(Cell cell) => cell.Number is { } number ? new NumberText(number, number) : Parse(cell.Text);

    public static NumberText? Parse(ReadOnlySpan<char> written)
    {
        if (written.Length > Longest)
        {
            return null;
        }

        Span<char> plain = stackalloc char[written.Length];
        for (var i = 0; i < written.Length; i++)
        {
            plain[i] = Words.Plain(written[i]);
        }

        var text = Unsigned(plain, out var sign);
        var end = text.LastIndexOfAnyInRange('0', '9') + 1;
        if (end == 0 || text[0] is not ((>= '0' and <= '9') or '.' or ','))
        {
            return null;
        }

        var suffix = text[end..].TrimStart(".").Trim(Currencies);
        var unit = suffix.IsEmpty ? null : Unit.Find(text[end..].Trim().ToString());
        if (!suffix.IsEmpty && unit is null or { Measure: Measure.Other })
        {
            return null;
        }

        var number = new NumberText(sign * Read(text[..end], '.', ','), sign * Read(text[..end], ',', '.'), unit);
        return double.IsNaN(number.Value) ? null : number;
    }

    /// <summary>Takes off a currency sign, and a minus in any of its forms: -5, 5- and (5).</summary>
    private static ReadOnlySpan<char> Unsigned(ReadOnlySpan<char> written, out int sign)
    {
        var text = written.TrimStart(Currencies).TrimEnd();
        sign = text is ['-', ..] or ['(', .., ')'] or [not '+', .., '-'] ? -1 : 1;
        var rest = text switch
        {
            ['-' or '+', .. var after] => after,
            ['(', .. var inside, ')'] => inside,
            [.. var before, '-'] => before,
            _ => text,
        };
        return rest.TrimStart(Currencies);
    }

    private static double Read(ReadOnlySpan<char> text, char decimalMark, char otherMark)
    {
        var exponentAt = text.IndexOfAny('e', 'E');
        var mantissa = exponentAt < 0 ? text : text[..exponentAt];
        var markAt = mantissa.IndexOf(decimalMark);
        var whole = markAt < 0 ? mantissa : mantissa[..markAt];
        if (!IsDigits(markAt < 0 ? default : mantissa[(markAt + 1)..])
            || !(IsDigits(whole) || (exponentAt < 0 && IsGrouped(whole, otherMark))))
        {
            return double.NaN;
        }

        Span<char> digits = stackalloc char[text.Length];
        var length = 0;
        for (var i = 0; i < text.Length; i++)
        {
            if (i >= whole.Length || char.IsAsciiDigit(text[i]))
            {
                digits[length++] = i == markAt ? '.' : text[i];
            }
        }

        return double.TryParse(digits[..length], NumberStyles.Float, CultureInfo.InvariantCulture, out var value) ? value : double.NaN;
    }

    /// <summary>Whether digits are grouped as in 1,234,567, 1 234 567, 1'234 or India's 12,34,567.</summary>
    private static bool IsGrouped(ReadOnlySpan<char> whole, char otherMark)
    {
        var first = whole.IndexOfAnyExceptInRange('0', '9');
        var mark = whole[first];
        if (first is < 1 or > 3 || whole[0] == '0' || (mark != otherMark && mark is not (' ' or '\'')))
        {
            return false;
        }

        var rest = whole[(first + 1)..];
        foreach (var range in rest.Split(mark))
        {
            var group = rest[range];
            var mayBePair = mark == ',' && range.End.Value < rest.Length;
            if (!IsDigits(group) || !(group.Length == 3 || (group.Length == 2 && mayBePair)))
            {
                return false;
            }
        }

        return true;
    }

    private static bool IsDigits(ReadOnlySpan<char> text) => !text.ContainsAnyExceptInRange('0', '9');
}
