using TransactiveOrleans.Core.Markets;

namespace TransactiveOrleans.Formats.Tables;

/// <summary>How a table of readings was understood, in words for the user to check.</summary>
/// <param name="Place">The file, and the sheet of a workbook.</param>
/// <param name="Covers">From when to when it has readings.</param>
public sealed record TableSummary(
    string FileName, string Place, string Layout, string Zone, string Step, string Covers, ProfileSummary[] Profiles);

/// <summary>How one profile was read.</summary>
/// <param name="FoundUnit">What its numbers are in the file, such as "kWh".</param>
/// <param name="Unit">What its values are in the market; null where they are the numbers as written.</param>
/// <param name="MayBePower">Whether it is a power, or has no unit and no name that says otherwise.</param>
/// <param name="IsFollowed">Whether an agent follows it.</param>
public sealed record ProfileSummary(string Name, string FoundUnit, string? Unit, bool MayBePower, bool IsFollowed)
{
    /// <summary>Its sum over a scenario's rounds in unit-hours, before any agent's scale; null where it is not a power.</summary>
    public double? Energy(Scenario scenario) =>
        MayBePower
            ? scenario.Profiles.Find(Name)?.Values.Take(scenario.Settings.Rounds).Sum() * scenario.Settings.HoursPerRound
            : null;
}
