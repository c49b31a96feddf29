using System.Text.RegularExpressions;
using TransactiveOrleans.Formats.Tables.Cells;

namespace TransactiveOrleans.Formats.Tables.Readings;

/// <summary>Finds units inside headings, labels and notes.</summary>
internal static partial class UnitText
{
    private const int Longest = 300;

    /// <summary>A heading with its unit wherever that stands: "Load [MWh] as measured", "kWh/hh", "price_eur_mwh".</summary>
    public static Heading InHeading(Heading heading)
    {
        if (AfterQuantity().Match(heading.Text.Length <= Longest ? heading.Text : "") is { Success: true } ending
            && Heading.Of(new Cell(heading.Text[..ending.Index])) is var quantity
            && (IsAboutEnergy(quantity) || IsAboutPower(quantity)) && !IsAboutMoney(quantity) && !Mentions(quantity.Text).Any())
        {
            return new Heading(heading.Text, quantity.Text, Unit.Find(ending.Groups["unit"].Value));
        }

        var isSettled = heading.Unit is { Measure: not (Measure.Other or Measure.Energy) }
            || (heading.Unit is not null && heading.Text == heading.Name);
        if (isSettled || Mentions(heading.Text).Take(2).ToArray() is not [var (unit, match)])
        {
            return heading;
        }

        if (unit.Measure == heading.Unit?.Measure && !IsAboutMoney(heading))
        {
            return heading;
        }

        var rest = $"{heading.Text[..match.Index].TrimEnd(' ', '_', ',')} {heading.Text[(match.Index + match.Length)..].TrimStart(' ', '_')}".Trim();
        var isPrice = unit.Measure == Measure.Energy && IsPrice(heading);

        // A heading that begins with its unit has no shorter name.
        var name = match.Index == 0 ? heading.Text : rest;
        return new Heading(
            heading.Text, name, isPrice ? unit with { Text = $"money per {unit.Text}", Measure = Measure.Price } : unit);
    }

    /// <summary>
    /// The names of a heading. Where its unit is in the middle, the words before that are one, and all but the unit another.
    /// </summary>
    public static Heading[] Names(Heading heading) =>
        heading.Unit is not null && Mentions(heading.Text).Take(2).ToArray() is [{ Match.Index: > 0 and var at }]
        && heading.Text[..at].TrimEnd(' ', '_', ',') is { Length: > 0 } before && before.Length < heading.Name.Length
            ? [new Heading(heading.Text, before, heading.Unit), heading]
            : [heading];

    /// <summary>
    /// The units of power, energy and price in some text. One that follows a number, as in "4 kW roof", is a size and no unit.
    /// </summary>
    public static IEnumerable<(Unit Unit, Match Match)> Mentions(string text)
    {
        foreach (var match in text.Length <= Longest ? Mention().Matches(Words.Plain(text)).AsEnumerable() : [])
        {
            var money = match.Groups["money"].Value;
            var written = match.Groups["unit"].Value is "J" ? "joules" : match.Groups["unit"].Value;
            if (Unit.Find(money.Length > 0 || match.Groups["per"].Success ? $"{money}/{written}" : written) is { } unit)
            {
                yield return (unit, match);
            }
        }
    }

    /// <summary>A word in a heading that looks like a unit of power or energy, though it was not read as one.</summary>
    public static string? Lookalike(string text) =>
        text.Length <= Longest && Suspect().Match(text) is { Success: true } match ? match.Value : null;

    public static bool IsPrice(Heading heading) => PriceWord().IsMatch(Words.Spaced(heading.Text));

    public static bool IsAboutMoney(Heading heading) => IsPrice(heading) || MoneyWord().IsMatch(Words.Spaced(heading.Text));

    public static bool IsAboutEnergy(Heading heading) => EnergyWord().IsMatch(Words.Spaced(heading.Text));

    /// <summary>Whether a heading names something other than power and money.</summary>
    public static bool IsAboutOther(Heading heading) => OtherWord().IsMatch(Words.Spaced(heading.Text));

    private static bool IsAboutPower(Heading heading) => PowerWord().IsMatch(Words.Spaced(heading.Text));

    // "Energy/kWh" is no price, and "power_W" faces no way. After another word they might.
    [GeneratedRegex(@"(?<=^[^/]*\S)(?:(?<=^\p{L}+)\s*/\s*(?<unit>[kMG]Wh)|\s*/\s*(?<unit>[kMG]?W|Wh)|[\s_](?<unit>W))$")]
    private static partial Regex AfterQuantity();

    [GeneratedRegex(
        """
        (?:[(\[]\s*|\b[ie]n\s+)?
        (?: (?:(?<money>[€$£¥]|(?<!\p{L})(?:eur|euro|usd|gbp|chf|dkk|nok|sek|pln|czk|aud|nzd|cad|ct|cents?|pence|öre|øre))
                (?:[\s_/]*per)?[\s_/]*
              | (?<!\p{L})(?<money>(?<=.)\p{L}{1,4}|p|c|kr|rp|cost|rate|(?-i:\p{Lu}{3}))\s*/\s*
              | (?<!\p{L})(?<per>per)[\s_]+)
            (?<unit>[kMG]Wh(?:el?)?)
          | (?<![\p{L}/]|(?<![\p{L}0-9])[0-9][0-9.,]*[\s-]?)(?<unit>[kMG]W(?:[·-]?h)?(?:el?|ac|dc)?|Wh)
          | (?-i:(?<=\p{Ll})(?<unit>[kKMG]W[hH]?|(?<!k)Wh|[KM]wh?))
          | (?<=[(\[]|\b[ie]n\s)(?:(?-i:(?<unit>W))|(?<unit>(?:kilo|mega|giga)?watts?(?:[\s-]?hours?)?))
          | (?<=\[)(?-i:(?<unit>[kMG]?J))(?=\])
        )
        (?:\s*/\s*(?:hh|interval|period|15\s?min|30\s?min))?
        (?![\p{L}]|[\s_]*(?:/|per[\s_]+(?:m|kw|mw|day|year))|[\s_.]*m[\^-]?[2²])
        (?:\s*[)\]])?
        """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.IgnoreCase)]
    private static partial Regex Mention();

    [GeneratedRegex(
        @"(?<![0-9]\s?)(?:(?:kilo|mega|giga)?watts?(?:[ -]?hours?)?|[kMG]Wh|(?<!\p{L})(?:[kMG]W|[kM]VAh|(?:k|MM)?Btu)(?!\p{L}))"
            + @"(?![\s_]*/\s*(?:m|kW))|(?<=_)(?-i:W)$",
        RegexOptions.IgnoreCase)]
    private static partial Regex Suspect();

    [GeneratedRegex(@"\b(?:\w*price|\w*preis|prix|precio|preço|prezzo|\w*prijs|\w*pris|lmp|lbmp|rrp)\b")]
    private static partial Regex PriceWord();

    [GeneratedRegex(@"\b(?:tariff?|tarief|rate|cost|kosten|eur|usd|gbp)\b")]
    private static partial Regex MoneyWord();

    [GeneratedRegex(@"\b(?:energ\w+|énergie|consumption|consumo|consommation|usage|verbrauch|verbruik|volume)\b")]
    private static partial Regex EnergyWord();

    [GeneratedRegex(@"\b(?:power|load|demand|\w*leistung|last|puissance|vermogen|potencia|potenza|effekt)\b")]
    private static partial Regex PowerWord();

    [GeneratedRegex(@"\b(?:temp\w*|outside|volt\w*|current|frequency|factor|share|speed|irradiance|soc|cop)\b")]
    private static partial Regex OtherWord();
}
