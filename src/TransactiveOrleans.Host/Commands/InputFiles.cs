using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Formats.Examples;
using TransactiveOrleans.Formats.Scenarios;
using TransactiveOrleans.Formats.Text;

namespace TransactiveOrleans.Host.Commands;

/// <summary>Finds what a name on the command line stands for: a file, a PyPSA folder, standard input or a bundled example.</summary>
internal static class InputFiles
{
    public const string StandardInput = "-";

    private const int NeighboursCompared = 2_000;

    /// <summary>Reads a scenario. A file or a PyPSA folder wins over an example of the same name.</summary>
    public static LoadedScenario Load(string path, InputOptions options)
    {
        if (Folder(path) is { } network && (ScenarioInput.IsNetwork(network.FileNames) || !BundledExamples.Has(path)))
        {
            return network.FileNames.Contains("buses.csv", StringComparer.OrdinalIgnoreCase)
                ? ScenarioInput.ReadFolder(network, options)
                : throw new InvalidInputException(
                    new Problem("", $"'{path}' is a folder with no buses.csv, so it is not a PyPSA network; name a file in it."));
        }

        if (!File.Exists(path) && BundledExamples.Has(path))
        {
            return BundledExamples.Load(path, options);
        }

        var file = Read(path, BundledExamples.Names);
        var folder = Path.GetDirectoryName(path) ?? "";
        return ScenarioInput.Read(file, options with
        {
            FindFile = name => FindBeside(folder, name),
            MissingFileAdvice = "put it beside the scenario, or name it with --profiles",
        });
    }

    /// <param name="examples">Other names that the user may have meant.</param>
    public static InputFile Read(string path, IReadOnlyList<string>? examples = null)
    {
        if (path != StandardInput && !File.Exists(path))
        {
            throw new InvalidInputException(new Problem(
                "", Directory.Exists(path) ? $"'{path}' is a folder; name a file in it." : Missing(path, examples ?? [])));
        }

        try
        {
            // Shared for writing, since a spreadsheet program keeps its file open.
            using var stream = path == StandardInput
                ? Console.OpenStandardInput()
                : new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
            var name = path == StandardInput ? "input" : Path.GetFileName(path);
            return new InputFile(name, ReadAll(stream, name));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InvalidInputException(new Problem("", $"'{path}' can't be read: {error.Message}"));
        }
    }

    private static InputFolder? Folder(string path)
    {
        if (path == StandardInput || !Directory.Exists(path))
        {
            return null;
        }

        var folder = new DirectoryInfo(path);
        string[] names = [.. folder.EnumerateFiles("*", new EnumerationOptions()).Select(file => file.Name)];
        return new InputFolder(folder.Name, names, name => Read(Path.Combine(path, name)));
    }

    // A scenario written on Windows may spell its path with backslashes, and in another letter case than the file has.
    private static InputFile? FindBeside(string folder, string name)
    {
        var path = Path.Combine(folder.Length == 0 ? "." : folder, name.Replace('\\', '/'));
        var found = File.Exists(path)
            ? path
            : Neighbours(path).FirstOrDefault(other => other.Equals(path, StringComparison.OrdinalIgnoreCase));
        return found is null ? null : Read(found);
    }

    private static byte[] ReadAll(Stream stream, string name)
    {
        var known = stream.CanSeek ? stream.Length : 0;
        InputFile.CheckLength(name, known);
        using var bytes = new MemoryStream((int)known);
        var chunk = new byte[64 * 1024];
        for (int count; (count = stream.Read(chunk)) > 0;)
        {
            InputFile.CheckLength(name, bytes.Length + count);
            bytes.Write(chunk, 0, count);
        }

        return bytes.Length == bytes.Capacity ? bytes.GetBuffer() : bytes.ToArray();
    }

    private static string Missing(string path, IReadOnlyList<string> examples)
    {
        var nearest = Names.Nearest(
            Path.GetFileName(path), [.. Neighbours(path).Select(other => Path.GetFileName(other)), .. examples]);
        var advice = nearest is not null ? $"; did you mean '{nearest}'?"
            : examples.Count > 0 ? $"; the bundled examples are {string.Join(", ", examples)}."
            : ".";
        return $"There is no file '{path}'{advice}";
    }

    private static IEnumerable<string> Neighbours(string path)
    {
        var folder = Path.GetDirectoryName(path) is { Length: > 0 } given ? given : ".";
        return Directory.Exists(folder) ? Directory.EnumerateFiles(folder, "*", new EnumerationOptions()).Take(NeighboursCompared) : [];
    }
}
