namespace TransactiveOrleans.Formats.Text;

/// <summary>A folder that a user gave us: on disk, zipped, or uploaded file by file.</summary>
/// <param name="FileNames">The files directly in it.</param>
/// <param name="Read">Gets one of them. Files that are not needed, such as large results, are never read.</param>
public sealed record InputFolder(string Name, IReadOnlyList<string> FileNames, Func<string, InputFile> Read);
