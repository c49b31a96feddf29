using System.Globalization;
using System.Text.RegularExpressions;
using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Markets;

namespace TransactiveOrleans.Web.Wording;

/// <summary>How the console writes numbers. Downloads and the API keep every digit.</summary>
internal static partial class Numbers
{
    public const string None = "–";

    private const int Digits = 4;

    // Markets balance to 1e-9 of their volume; what is smaller is rounding.
    private const double Dust = 1e-9;

    /// <summary>Four significant digits, or all of those before the point.</summary>
    public static string Show(double value)
    {
        var size = Math.Abs(value);
        return size switch
        {
            < Dust => "0",
            < 1e-4 or >= 1e12 => Format(value, "0.###e+0"),
            _ => Fixed(value, Math.Max(0, Digits - 1 - (int)Math.Floor(Math.Log10(size)))),
        };
    }

    /// <summary>For a sentence: as <see cref="Show"/>, with no zeros beyond the second decimal.</summary>
    public static string Trimmed(double value) => Math.Abs(value) < Dust ? "0.00" : SpareZeros().Replace(Show(value), "");

    /// <summary>A number that someone chose, with no zeros added.</summary>
    public static string Plain(double value) => Format(value, Math.Abs(value) < 1 ? "G6" : "#,0.####");

    /// <summary>A set number of decimals, so that the points of a column line up.</summary>
    public static string Fixed(double value, int decimals = 2) =>
        Format(Math.Abs(value) < 0.5 * Math.Pow(10, -decimals) ? 0 : value, $"N{decimals}");

    /// <summary>A quantity that follows a profile: "6 × profile sun, forecast by expected".</summary>
    public static string Followed(Quantity quantity)
    {
        var scale = quantity.Value == 1 ? "" : $"{Plain(quantity.Value)} × ";
        return $"{scale}profile {quantity.Profile}{(quantity.Forecast is null ? "" : $", forecast by {quantity.Forecast}")}";
    }

    public static string Count(long count) => Format(count, "N0");

    public static string Count(long count, string noun) =>
        $"{Count(count)} {noun}{(count == 1 ? "" : noun.EndsWith('s') ? "es" : "s")}";

    public static string Percent(double share) => $"{Fixed(100 * share, 1)} %";

    public static string PowerUnit(this MarketSettings settings) => settings.Unit.Spelt();

    public static string EnergyUnit(this MarketSettings settings) => $"{settings.Unit.Spelt()}h";

    public static string PriceUnit(this MarketSettings settings) => settings.MoneyPer(settings.EnergyUnit());

    /// <summary>"12.30 EUR".</summary>
    public static string Money(this MarketSettings settings, double amount) => settings.WithCurrency(Fixed(amount));

    /// <summary>A field's unit, with the currency where it is money.</summary>
    public static string UnitOf(this MarketSettings settings, Field field) =>
        field.Dimension == Dimension.Price ? settings.PriceUnit() : field.UnitIn(settings.Unit);

    public static string Power(this MarketSettings settings, double power) => $"{Show(power)} {settings.PowerUnit()}";

    public static string Energy(this MarketSettings settings, double energy) => $"{Show(energy)} {settings.EnergyUnit()}";

    public static string Price(this MarketSettings settings, double price) => $"{Show(price)} {settings.PriceUnit()}";

    private static string Format(double value, string format) => value.ToString(format, CultureInfo.InvariantCulture).Replace('-', '−');

    [GeneratedRegex(@"(?<=\.[0-9]{2,})0+$")]
    private static partial Regex SpareZeros();
}
