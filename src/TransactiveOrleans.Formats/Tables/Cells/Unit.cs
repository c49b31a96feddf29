using System.Text.RegularExpressions;
using TransactiveOrleans.Core.Markets;

namespace TransactiveOrleans.Formats.Tables.Cells;

internal enum Measure
{
    Power,
    Energy,
    Price,
    Percent,

    /// <summary>Known to be a unit, but nothing that the market has one for.</summary>
    Other,
}

/// <summary>A unit in a heading, in a row of units or beside a number.</summary>
/// <param name="Watts">The watts in its W, kW, MW or GW.</param>
internal sealed partial record Unit(string Text, Measure Measure, double Watts = 1)
{
    public static Unit? Find(string written)
    {
        var text = written.Trim().Trim('(', ')', '[', ']').Trim();
        if (Electrical().Match(text) is { Success: true } match)
        {
            var measure = match.Groups["per"].Success ? Measure.Price : match.Groups["hours"].Success ? Measure.Energy : Measure.Power;
            var watts = match.Groups["prefix"].Value.ToUpperInvariant() switch
            {
                "K" or "KILO" => 1e3,
                "M" or "MEGA" => 1e6,
                "G" or "GIGA" => 1e9,
                _ => 1,
            };
            return match.Groups["joules"].Success ? new Unit(text, Measure.Energy, watts / 3600) : new Unit(text, measure, watts);
        }

        return text == "%" ? new Unit(text, Measure.Percent) : Other().IsMatch(text) ? new Unit(text, Measure.Other) : null;
    }

    /// <summary>A value in this unit, in the market's unit of the same measure. Money stays as it is.</summary>
    public double Convert(double value, PowerUnit market)
    {
        var marketWatts = market == PowerUnit.Megawatt ? 1e6 : 1e3;
        var (from, to) = Measure switch
        {
            Measure.Power or Measure.Energy => (Watts, marketWatts),
            Measure.Price => (marketWatts, Watts),
            Measure.Percent => (1, 100),
            _ => (1, 1),
        };

        // Powers of ten above one are exact, so dividing by one gives the very number that would have been typed.
        return from >= to ? value * (from / to) : value / (to / from);
    }

    // A bare J is more often a name, as of a price zone.
    [GeneratedRegex(
        """
        ^(?: (?<per>[^/\s\d]{0,6}\s*(?:/|per\s)\s*)(?<prefix>[kMG]?)Wh
           | (?<prefix>[kMG]?)\s?W(?:(?<hours>[\s·-]?h)|p)?
           | (?<prefix>kilo|mega|giga)?watts?(?<hours>[\s-]?hours?)?
           | (?<prefix>[kMG])(?-i:(?<joules>J)) | (?<joules>joules)
        )(?:(?<=[kMG]Wh?)(?:el?|ac|dc))?$
        """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.IgnoreCase)]
    private static partial Regex Electrical();

    [GeneratedRegex(@"^(?:-+|p\.?u\.?|units?|einheit|°?[CF]|h|min|s|k?V|A|Hz|[kM]?VAr?|[$€£¥]|EUR|USD|GBP|rounds?|share|[^\s\d/]{1,6}/[^\s\d/]{1,6}2?|UTC|GMT|CES?T|local|ISO ?8601|[ymdhstj]{2,4}(?:[-/.: T][ymdhstj]{2,4})+)$", RegexOptions.IgnoreCase)]
    private static partial Regex Other();
}
