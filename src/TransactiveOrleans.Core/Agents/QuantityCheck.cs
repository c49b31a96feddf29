using System.Numerics;
using TransactiveOrleans.Core.Markets;

namespace TransactiveOrleans.Core.Agents;

/// <summary>Checks quantities over all the rounds of their profiles and forecasts. One thread may use it at a time.</summary>
internal sealed class QuantityCheck(MarketSettings settings, Profiles profiles)
{
    private const int MostRoundsChecked = 100_000;

    /// <summary>
    /// Limits that a program has worked out may cross by this share, as 0.1 + 0.2 is above 0.3. They count as equal.
    /// </summary>
    private const double Rounding = 1e-12;

    private readonly Dictionary<string, (double Least, double Most)> _ranges = [];

    /// <summary>
    /// After how many rounds two things that repeat do so together, or <see cref="MostRoundsChecked"/> if that is later.
    /// </summary>
    public static int CommonPeriod(int one, int other)
    {
        var common = (long)one * other / (long)BigInteger.GreatestCommonDivisor(one, other);
        return (int)Math.Min(common, Math.Max(MostRoundsChecked, Math.Max(one, other)));
    }

    /// <summary>What is wrong with a field's quantity, or null. The other checks need it to be sound.</summary>
    public string? Fault(string field, Quantity quantity, double? leastAllowed)
    {
        if (quantity is { Profile: null, Forecast: not null })
        {
            return $"{field} has a forecast but no profile; name the profile that it foresees";
        }

        if (NamesOf(quantity).FirstOrDefault(name => profiles.Find(name) is not { Values.Length: > 0 }) is { } missing)
        {
            var names = string.Join(", ", profiles.All.Take(12).Select(profile => profile.Name));
            var known = profiles.All.Length == 0 ? "the market has no profiles" : $"there are {names}";
            return $"{field} {(missing == quantity.Profile ? "follows" : "is forecast by")} profile '{missing}', which is missing; {known}";
        }

        var (least, most) = Range(quantity);
        return !Limits.IsNumber(least) || !Limits.IsNumber(most) ? $"{field} is not {Limits.NumberRule}"
            : least < leastAllowed ? $"{field} {(quantity.Profile is null ? "is" : "falls to")} {least:G12}; make it {leastAllowed} or more"
            : null;
    }

    /// <summary>The least and the greatest value of a quantity over all rounds.</summary>
    public (double Least, double Most) Range(Quantity quantity)
    {
        if (quantity.Profile is null)
        {
            return (quantity.Value, quantity.Value);
        }

        var (actual, foreseen) = (RangeOf(quantity.Profile), RangeOf(quantity.Forecast ?? quantity.Profile));
        var one = Math.Min(actual.Least, foreseen.Least) * quantity.Value;
        var other = Math.Max(actual.Most, foreseen.Most) * quantity.Value;
        return (Math.Min(one, other), Math.Max(one, other));
    }

    /// <summary>After how many rounds a quantity repeats.</summary>
    public int Period(Quantity quantity) =>
        NamesOf(quantity).Select(name => profiles.Find(name)!.Values.Length).Aggregate(1, CommonPeriod);

    /// <summary>The first round in which one quantity is above another, if there is one.</summary>
    /// <returns>The two values there, and words for that round, such as " in round 5".</returns>
    public (double Low, double High, string When)? Crossing(Quantity low, Quantity high)
    {
        var rounds = Range(low).Most <= Range(high).Least ? 0 : CommonPeriod(Period(low), Period(high));
        var views = (low.Forecast ?? high.Forecast) is null ? 1 : 2;
        for (var i = 0; i < views * rounds; i++)
        {
            var moment = new Moment(settings, profiles, i % rounds) { IsForeseen = i >= rounds };
            if (moment[low] - moment[high] > Rounding * Math.Max(1, Math.Abs(moment[high])))
            {
                var when = moment.IsForeseen ? $" in the forecast for round {moment.Round}"
                    : rounds > 1 ? $" in round {moment.Round}"
                    : "";
                return (moment[low], moment[high], when);
            }
        }

        return null;
    }

    private static string[] NamesOf(Quantity quantity) =>
        quantity.Profile is null ? [] : quantity.Forecast is null ? [quantity.Profile] : [quantity.Profile, quantity.Forecast];

    private (double Least, double Most) RangeOf(string name)
    {
        if (!_ranges.TryGetValue(name, out var range))
        {
            var values = profiles.Find(name)!.Values;
            _ranges[name] = range = (values.Min(), values.Max());
        }

        return range;
    }
}
