using System.Globalization;
using System.Text.RegularExpressions;

namespace TransactiveOrleans.Web.Forms;

/// <summary>Reads a number as people type it, with a decimal point or a decimal comma.</summary>
internal static partial class TypedNumber
{
    /// <summary>Null for blank text.</summary>
    /// <exception cref="FormatException">With a message for the person who typed it.</exception>
    public static double? Read(string typed)
    {
        var text = typed.Trim().Replace('−', '-');
        if (text.Length == 0)
        {
            return null;
        }

        if (ThousandsOrDecimals().IsMatch(text))
        {
            throw new FormatException($"'{text}' could mean {text.Replace(",", "")} or {text.Replace(',', '.')}; type one of those");
        }

        return double.TryParse(text.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out var number) && double.IsFinite(number)
            ? number
            : throw new FormatException($"'{text}' is not a number; type one such as 12.5, with no unit or thousands marks");
    }

    /// <summary>With every digit, so that reading it back changes nothing.</summary>
    public static string Write(double number) => number.ToString(CultureInfo.InvariantCulture);

    [GeneratedRegex(@"^[+-]?[1-9][0-9]{0,2},[0-9]{3}$")]
    private static partial Regex ThousandsOrDecimals();
}
