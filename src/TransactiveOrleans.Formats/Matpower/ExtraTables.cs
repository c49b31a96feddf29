using TransactiveOrleans.Formats.Matpower.Matlab;
using TransactiveOrleans.Formats.Scenarios;
using TransactiveOrleans.Formats.Tables.Cells;
using TransactiveOrleans.Formats.Text;

namespace TransactiveOrleans.Formats.Matpower;

/// <summary>What MATPOWER's extensions, PowerModels and other tools add to a case. Each table is read or named in a notice.</summary>
internal static class ExtraTables
{
    private const string SwitchField = "switch";
    private const int MostNotices = 12;

    /// <summary>The fields that are read, and those of MATPOWER's that only label things.</summary>
    private static readonly string[] Ordinary = ["bus", "gen", "branch", "gencost", "areas", "bus_name", "gentype", "genfuel"];

    /// <summary>PowerModels' switches; null where the case has none in that form.</summary>
    public static CaseTable? Switches(Script script, Findings findings)
    {
        var name = $"{script.Struct}.{SwitchField}";
        if (script.Workspace.FindNumbers(name) is not { Count: > 0, Columns: >= CaseLines.SwitchColumns } matrix)
        {
            return null;
        }

        findings.Notices.Add($"{name} is read as PowerModels reads it: a closed switch joins its two buses.");
        return new CaseTable(name, matrix, findings);
    }

    public static void NoteThoseLeftOut(Script script, bool switchesAreRead, Findings findings)
    {
        string[] leftOut =
        [
            .. script.Workspace.Names
                .Select(name => FieldHolding(script, name))
                .OfType<string>()
                .Except(switchesAreRead ? [.. Ordinary, SwitchField] : Ordinary)
                .Select(field => Names.Shortened($"{script.Struct}.{field}")),
        ];
        findings.Notices.AddRange(leftOut.Take(MostNotices).Select(name => $"{name} is not modelled, and is left out."));
        if (leftOut.Length > MostNotices)
        {
            findings.Notices.Add($"Also left out: {Quoting.List(leftOut.Skip(MostNotices))}.");
        }
    }

    /// <summary>
    /// The case's field that a variable is part of; null for another variable, a text, a lone number or an empty table.
    /// </summary>
    private static string? FieldHolding(Script script, string variable)
    {
        if (variable.Split('.') is not [var owner, var field, .. var within] || owner != script.Struct)
        {
            return null;
        }

        var isLabel = within.Length == 0 && script.Workspace.FindText(variable) is not null;
        return isLabel || script.Workspace.FindNumbers(variable) is { Count: 0 } ? null : field;
    }
}
