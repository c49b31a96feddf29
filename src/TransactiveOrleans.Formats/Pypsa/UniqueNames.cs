namespace TransactiveOrleans.Formats.Pypsa;

/// <summary>
/// PyPSA keeps the names of each kind of part apart, where a market has one set of names for agents and one for lines.
/// </summary>
internal static class UniqueNames
{
    /// <summary>Takes the name wanted, or else that name with a mark in brackets.</summary>
    public static string Take(HashSet<string> taken, string wanted, string mark)
    {
        var name = wanted;
        for (var attempt = 1; !taken.Add(name); attempt++)
        {
            name = attempt == 1 ? $"{wanted} ({mark})" : $"{wanted} ({mark} {taken.Count + attempt})";
        }

        return name;
    }
}
