namespace TransactiveOrleans.Core.Agents;

/// <summary>
/// Sorts as people do: g2 before g10, in any letter case.
/// The framework's own numeric ordering needs ICU, which not every machine has.
/// </summary>
public static class NaturalOrder
{
    public static int Compare(string first, string second)
    {
        var a = first.AsSpan();
        var b = second.AsSpan();
        while (!a.IsEmpty && !b.IsEmpty)
        {
            var order = char.IsAsciiDigit(a[0]) && char.IsAsciiDigit(b[0]) ? Numbers(ref a, ref b) : Letters(ref a, ref b);
            if (order != 0)
            {
                return order;
            }
        }

        return a.Length != b.Length ? a.Length - b.Length : string.CompareOrdinal(first, second);
    }

    private static int Letters(ref ReadOnlySpan<char> a, ref ReadOnlySpan<char> b)
    {
        var order = char.ToUpperInvariant(a[0]) - char.ToUpperInvariant(b[0]);
        a = a[1..];
        b = b[1..];
        return order;
    }

    private static int Numbers(ref ReadOnlySpan<char> a, ref ReadOnlySpan<char> b)
    {
        var one = TakeDigits(ref a);
        var other = TakeDigits(ref b);
        return one.Length != other.Length ? one.Length - other.Length : one.SequenceCompareTo(other);
    }

    private static ReadOnlySpan<char> TakeDigits(scoped ref ReadOnlySpan<char> text)
    {
        var length = text.IndexOfAnyExceptInRange('0', '9') is >= 0 and var end ? end : text.Length;
        var digits = text[..length].TrimStart('0');
        text = text[length..];
        return digits;
    }
}
