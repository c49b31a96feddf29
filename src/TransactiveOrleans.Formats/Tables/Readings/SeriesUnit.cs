using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Formats.Tables.Cells;

namespace TransactiveOrleans.Formats.Tables.Readings;

/// <summary>The unit that a profile's numbers are taken to be in.</summary>
/// <param name="Stated">By the option value-unit, or else by the file.</param>
/// <param name="IsConverted">False where the numbers are used as written all the same.</param>
internal sealed record SeriesUnit(StatedUnit? Stated, bool IsConverted)
{
    private const string Option = "value-unit";

    public Unit? Converted => IsConverted ? Stated?.Unit : null;

    public static SeriesUnit Of(NamedSeries named)
    {
        var (series, options) = (named.Series, named.Series.Sheet.Options);
        var given = Given(options).ToArray();
        var own = given.LastOrDefault(entry => entry.Name is not null && IsCalled(named, entry.Name)).Unit;
        var common = series.Heading.Unit is null or { Measure: Measure.Other }
            ? given.LastOrDefault(entry => entry.Name is null).Unit
            : null;
        if ((own ?? common) is { } unit)
        {
            return new SeriesUnit(new StatedUnit(unit, $"the option {Option}"), IsConverted: true);
        }

        // An agent that names a profile together with its unit has chosen its scale for the numbers as they stand.
        var isConverted = options.ProfileUnits is { } choice ? choice == ProfileUnits.Convert : !named.NamesUnit;
        return new SeriesUnit(series.Sheet.Units.Of(series), isConverted);
    }

    /// <summary>Refuses a unit that is given for a profile which is not there.</summary>
    public static void CheckNames(IEnumerable<TableOptions> options, NamedSeries[] all)
    {
        foreach (var name in options.SelectMany(Given).Select(entry => entry.Name).OfType<string>())
        {
            if (!Array.Exists(all, named => IsCalled(named, name)))
            {
                throw TableOption.Refusal(
                    Option,
                    $"there is no profile {Quoting.Quote(name)}; name one of {Quoting.List(all.Select(named => named.Name))}");
            }
        }
    }

    /// <summary>A reading in the market's unit. An energy is what flowed during some hours, so it stands for a power.</summary>
    public static double InMarketUnit(double value, Unit? unit, double hours, PowerUnit market) =>
        unit is null ? value : unit.Convert(value, market) / (unit.Measure == Measure.Energy ? hours : 1);

    private static bool IsCalled(NamedSeries named, string name) =>
        Words.Key(name) is var key && (key == Words.Key(named.Name) || key == named.Series.Names[0].Key);

    private static IEnumerable<(string? Name, Unit? Unit)> Given(TableOptions options)
    {
        foreach (var entry in (options.ValueUnit ?? "")
            .Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries))
        {
            var mark = entry.LastIndexOf('=');
            var text = entry[(mark + 1)..];
            var unit = Unit.Find(text) ?? throw TableOption.Refusal(
                Option, $"{Quoting.Quote(text)} is not a unit; give one such as W, kWh or EUR/MWh");
            yield return (mark < 0 ? null : entry[..mark].Trim(), unit);
        }
    }
}
