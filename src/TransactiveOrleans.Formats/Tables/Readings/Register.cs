using System.Text.RegularExpressions;
using TransactiveOrleans.Formats.Tables.Cells;

namespace TransactiveOrleans.Formats.Tables.Readings;

/// <summary>Tells a meter's running register, which counts all energy so far, from readings of each interval.</summary>
internal static partial class Register
{
    /// <summary>
    /// A register stands at many times what one interval adds. No building's load creeps up so slowly without ever falling.
    /// </summary>
    private const int FarFromZero = 200;

    private const int FewestRises = 10;

    public enum Likelihood
    {
        No,
        Perhaps,
        Yes,
    }

    /// <param name="readings">Those that are numbers, earliest first.</param>
    /// <param name="span">The time that they cover.</param>
    /// <param name="unit">Null where none is stated.</param>
    /// <param name="isBesideRegister">
    /// Whether another series of the sheet is one. A meter's other registers may stand still for days.
    /// </param>
    public static Likelihood Judge(double[] readings, TimeSpan span, Unit? unit, IEnumerable<Heading> names, bool isBesideRegister)
    {
        var measure = unit?.Measure;
        if (measure is not (null or Measure.Energy) || readings.Length < 3 || names.Any(UnitText.IsPrice))
        {
            return Likelihood.No;
        }

        var steps = readings.Zip(readings.Skip(1), (before, after) => (Before: before, Rise: after - before)).ToArray();
        var falls = steps.Count(step => step.Rise < 0);
        var rises = steps.Where(step => step.Rise > 0).Select(step => step.Rise).Order().ToArray();
        var isNamed = names.Any(name => RegisterWord().IsMatch(Words.Spaced(name.Text)));
        if (readings.Min() < 0 || FewestRises * falls > rises.Length)
        {
            return Likelihood.No;
        }

        if (isBesideRegister && measure is not null && falls == 0)
        {
            return Likelihood.Yes;
        }

        if (rises.Length == 0)
        {
            return readings[0] > 0 && (isNamed || (measure is not null && readings.Length > FewestRises))
                ? Likelihood.Perhaps
                : Likelihood.No;
        }

        // A country's load, in MWh, does creep up like that on a morning.
        var onlyResets = steps.All(step => step.Rise >= 0 || IsReset(step.Before, step.Before + step.Rise));
        var isHigh = onlyResets && readings[0] >= FarFromZero * rises[rises.Length / 2] && readings.Length > 3
            && !(unit?.Watts > 1e3);

        // One that began at zero, or begins again each day, shows itself only by rising for longer than any load does.
        var varies = rises[^1] > 1.001 * rises[0];
        var isLasting = onlyResets && varies && rises.Length >= FewestRises && span >= TimeSpan.FromHours(23) * Math.Max(1, falls);
        if (measure is null)
        {
            var isSure = isNamed || (isHigh && isLasting && names.Any(UnitText.IsAboutEnergy));
            return isSure && falls == 0 ? Likelihood.Yes : (isHigh && falls == 0) || isLasting ? Likelihood.Perhaps : Likelihood.No;
        }

        return isNamed || isHigh || isLasting ? Likelihood.Yes : falls == 0 && rises.Length >= 4 ? Likelihood.Perhaps : Likelihood.No;
    }

    /// <summary>Whether a register that fell has begun again from zero.</summary>
    public static bool IsReset(double before, double after) => after >= 0 && after <= before / 4;

    // 1.8.0 and 2.8.0 are the codes by which a meter shows its registers.
    [GeneratedRegex(@"\b(?:cumul\w*|kumul\w*|register|running|lifetime|counter|\w*z(?:ä|ae?)hlerstand|meterstand|tellerstand"
        + @"|meter reading|index|[12] 8 [0-4])\b")]
    private static partial Regex RegisterWord();
}
