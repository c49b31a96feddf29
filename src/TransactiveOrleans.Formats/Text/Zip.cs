using System.IO.Compression;
using TransactiveOrleans.Formats.Tables;

namespace TransactiveOrleans.Formats.Text;

/// <summary>Opens a workbook or a zipped folder in memory, within the limit on what it unzips to.</summary>
internal static class Zip
{
    public static bool IsZip(InputFile file) => file.Bytes is [(byte)'P', (byte)'K', 3, 4, ..];

    /// <param name="ifTooLarge">What to do then.</param>
    public static ZipArchive Open(InputFile file, string ifTooLarge)
    {
        // The stated sizes can be trusted: ZipArchive unpacks no more of an entry than it states.
        var archive = new ZipArchive(new MemoryStream(file.Bytes));
        if (archive.Entries.Sum(entry => (double)entry.Length) <= TableFile.MostUnzippedBytes)
        {
            return archive;
        }

        archive.Dispose();
        throw TableFile.Refusal(file.Name, $"it unzips to more than the limit of {TableFile.MostUnzippedBytes >> 20} MB; {ifTooLarge}");
    }

    /// <summary>Whether an error is one that a damaged zip causes.</summary>
    public static bool IsDamage(Exception error) => error is InvalidDataException or IOException or NotSupportedException;

    /// <summary>An entry's path with forward slashes, whichever system wrote it.</summary>
    public static string PathOf(ZipArchiveEntry entry) => entry.FullName.Replace('\\', '/');
}
