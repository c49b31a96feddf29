using System.Text.RegularExpressions;
using TransactiveOrleans.Formats.Tables.Cells;

namespace TransactiveOrleans.Formats.Tables.Readings;

/// <summary>Tells a meter's running register, which counts all energy so far, from readings of each interval.</summary>
internal static partial class Register
{
    /// <summary>A register stands at many times what one interval adds. No load creeps up so slowly without ever falling.</summary>
    private const int FarFromZero = 200;

    private const int FewestRises = 10;

    public enum Verdict
    {
        No,
        Perhaps,
        Yes,
    }

    /// <param name="readings">Those that are numbers, earliest first.</param>
    /// <param name="span">The time that they cover.</param>
    /// <param name="measure">Null where no unit is stated.</param>
    public static Verdict Judge(double[] readings, TimeSpan span, Measure? measure, IEnumerable<Heading> names)
    {
        if (measure is not (null or Measure.Energy) || readings.Length < 3)
        {
            return Verdict.No;
        }

        var steps = readings.Zip(readings.Skip(1), (before, after) => (Before: before, Rise: after - before)).ToArray();
        var falls = steps.Count(step => step.Rise < 0);
        var rises = steps.Where(step => step.Rise > 0).Select(step => step.Rise).Order().ToArray();
        var isNamed = names.Any(name => RegisterWord().IsMatch(Words.Spaced(name.Text)));
        if (readings.Min() < 0 || FewestRises * falls > rises.Length)
        {
            return Verdict.No;
        }

        if (rises.Length == 0)
        {
            return isNamed && readings[0] > 0 ? Verdict.Perhaps : Verdict.No;
        }

        // One that began at zero, or begins again each day, shows itself only by rising for longer than any load does.
        var isHigh = readings[0] >= FarFromZero * rises[rises.Length / 2] && readings.Length > 3;
        var onlyResets = steps.All(step => step.Rise >= 0 || IsReset(step.Before, step.Before + step.Rise));
        var varies = rises[^1] > 1.001 * rises[0];
        var isLasting = onlyResets && varies && rises.Length >= FewestRises && span >= TimeSpan.FromHours(23) * Math.Max(1, falls);
        if (measure is null)
        {
            return isNamed && falls == 0 ? Verdict.Yes : (isHigh && falls == 0) || isLasting ? Verdict.Perhaps : Verdict.No;
        }

        return isNamed || isHigh || isLasting ? Verdict.Yes : falls == 0 && rises.Length >= 4 ? Verdict.Perhaps : Verdict.No;
    }

    /// <summary>Whether a register that fell has begun again from zero.</summary>
    public static bool IsReset(double before, double after) => after >= 0 && after <= before / 4;

    [GeneratedRegex(@"\b(?:cumul\w*|kumul\w*|register|running|lifetime|counter|\w*z(?:ä|ae?)hlerstand|meterstand|tellerstand|meter reading|index)\b")]
    private static partial Regex RegisterWord();
}
