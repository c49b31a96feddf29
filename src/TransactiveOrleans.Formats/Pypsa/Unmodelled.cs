using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Formats.Scenarios;
using TransactiveOrleans.Formats.Tables.Cells;

namespace TransactiveOrleans.Formats.Pypsa;

/// <summary>Gathers what a network holds that a market can't, to refuse it by name or to say what stands in for it.</summary>
internal sealed class Unmodelled
{
    public const string LeftOut = "it is left out";

    private const string Remedy = "change the network, or pass --approximate (?approximate=true on upload)";

    private readonly OrderedDictionary<(string File, string Feature, string Instead), List<string>> _parts = [];

    /// <param name="feature">Such as "unit commitment (committable)".</param>
    /// <param name="instead">What an approximation does, as a clause.</param>
    /// <param name="part">The name of the part that has it, if it belongs to one.</param>
    public void Add(string file, string feature, string instead = LeftOut, string? part = null)
    {
        _parts.TryAdd((file, feature, instead), []);
        if (part is not null)
        {
            _parts[(file, feature, instead)].Add(part);
        }
    }

    public void Report(bool approximate, Findings findings)
    {
        foreach (var ((file, feature, instead), parts) in _parts)
        {
            var fault = $"a market can't model {feature}{(parts.Count > 0 ? $", as in {Quoting.List(parts.Distinct())}" : "")}";
            if (approximate)
            {
                findings.Notices.Add($"{file}: {fault}, so {instead}.");
            }
            else
            {
                findings.Add(new Problem(file, $"{fault}; {Remedy}, with which {instead}"));
            }
        }
    }
}
