using System.IO.Compression;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Formats.Scenarios;
using TransactiveOrleans.Formats.Tables;
using TransactiveOrleans.Formats.Tables.Cells;
using TransactiveOrleans.Formats.Text;

namespace TransactiveOrleans.Formats.Pypsa;

/// <summary>A zip of a PyPSA folder, or of its files. The folder is the one that holds buses.csv, however deep.</summary>
internal static class ZippedNetwork
{
    private const string IfTooLarge = "export fewer snapshots, or leave out the files of results";

    /// <summary>Tells such a zip from a workbook where the file's name does not.</summary>
    public static bool Recognises(InputFile file)
    {
        try
        {
            using var archive = Zip.IsZip(file) ? new ZipArchive(new MemoryStream(file.Bytes)) : null;
            return archive is not null && Folders(archive).Length > 0;
        }
        catch (Exception error) when (Zip.IsDamage(error))
        {
            return false;
        }
    }

    public static Scenario Read(InputFile file, InputOptions options, Findings findings)
    {
        try
        {
            using var archive = Zip.Open(file, IfTooLarge);
            var folder = Folders(archive) switch
            {
                [var only] => only,
                [] => throw TableFile.Refusal(file.Name, $"it holds no {NetworkFolder.Buses}; {NetworkFolder.WhatIsWanted}"),
                var several => throw TableFile.Refusal(file.Name, $"it holds several networks; zip one of {Quoting.List(several)}"),
            };
            var entries = archive.Entries.Where(entry => FolderOf(entry) == folder).ToArray();
            var byName = entries.ToLookup(NameOf);
            var files = new InputFolder(
                Path.GetFileNameWithoutExtension(file.Name), [.. entries.Select(NameOf)], name => Unzip(byName[name].First()));
            return PypsaNetwork.Read(files, options, findings);
        }
        catch (Exception error) when (Zip.IsDamage(error))
        {
            throw TableFile.Refusal(file.Name, "it is damaged, has a password or is not a zip; zip the folder again");
        }
    }

    private static string[] Folders(ZipArchive archive) =>
        [.. archive.Entries.Where(entry => NetworkFolder.IsBuses(NameOf(entry))).Select(FolderOf).Distinct()];

    private static string FolderOf(ZipArchiveEntry entry) => Zip.PathOf(entry)[..(Zip.PathOf(entry).LastIndexOf('/') + 1)];

    private static string NameOf(ZipArchiveEntry entry) => Zip.PathOf(entry)[FolderOf(entry).Length..];

    private static InputFile Unzip(ZipArchiveEntry entry)
    {
        InputFile.CheckLength(NameOf(entry), entry.Length);
        using var stream = entry.IsEncrypted ? throw new InvalidDataException() : entry.Open();
        var bytes = new byte[entry.Length];
        stream.ReadExactly(bytes);
        return new InputFile(NameOf(entry), bytes);
    }
}
