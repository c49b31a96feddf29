using System.Reflection;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Formats.Scenarios;
using TransactiveOrleans.Formats.Text;

namespace TransactiveOrleans.Formats.Examples;

public sealed record Example(string Name, string Description);

/// <summary>The scenarios in examples/scenarios, which are built into the program with the files that they name.</summary>
public static class BundledExamples
{
    private const string Folder = "examples/";
    private const string Extension = ".json";

    private static readonly Assembly Home = typeof(BundledExamples).Assembly;

    public static IReadOnlyList<string> Names { get; } =
    [
        .. Home.GetManifestResourceNames()
            .Where(resource =>
                resource.StartsWith(Folder, StringComparison.Ordinal) && resource.EndsWith(Extension, StringComparison.Ordinal))
            .Select(resource => resource[Folder.Length..^Extension.Length])
            .Order(StringComparer.Ordinal),
    ];

    public static IReadOnlyList<Example> All => field ??=
        [
            .. Names.Select(name =>
                new Example(name, ScenarioReader.Read(Find(name + Extension)!, new Findings()).Scenario.Settings.Description ?? "")),
        ];

    /// <summary>Whether there is an example of this name, in any letter case.</summary>
    public static bool Has(string name) => Names.Contains(name, StringComparer.OrdinalIgnoreCase);

    /// <exception cref="InvalidInputException">There is no such example, or the options don't suit it.</exception>
    public static LoadedScenario Load(string name, InputOptions? options = null)
    {
        var file = Find(name.ToLowerInvariant() + Extension)
            ?? throw new InvalidInputException(
                new Problem("", $"There is no example '{Text.Names.Shortened(name)}'; {Text.Names.Advice(name, Names)}"));
        return ScenarioInput.Read(file, (options ?? new InputOptions()) with { FindFile = Find });
    }

    /// <summary>One of the bundled files by its name with the extension, or null.</summary>
    public static InputFile? Find(string fileName)
    {
        using var stream = Home.GetManifestResourceStream(Folder + fileName);
        if (stream is null)
        {
            return null;
        }

        var bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return new InputFile(fileName, bytes);
    }
}
