using TransactiveOrleans.Core.Markets;

namespace TransactiveOrleans.Formats.Text;

/// <summary>A file that a user gave us, read from disk or uploaded.</summary>
/// <param name="Name">Its name with the extension, for messages and to tell its format.</param>
public sealed record InputFile(string Name, byte[] Bytes)
{
    /// <summary>Refuses a file of more than <see cref="Limits.FileBytes"/>; call it before reading one whose length is known.</summary>
    public static void CheckLength(string name, long length)
    {
        if (length > Limits.FileBytes)
        {
            throw new InvalidInputException(new Problem(name, $"the file is larger than the limit of {Limits.FileBytes >> 20} MB"));
        }
    }
}
