using System.Text;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Core.Results;

namespace TransactiveOrleans.Formats.Exports;

/// <summary>The tables of one run in a folder. Rounds go to disk as they come, so a run of any length takes the same memory.</summary>
public sealed class CsvFolder : IAsyncDisposable
{
    private static readonly string[] FileNames =
        [RoundsCsv.FileName, SetPointsCsv.FileName, SettlementCsv.AccountsFileName, SettlementCsv.TotalsFileName];

    // Inputs have these names too: a PyPSA folder holds both, and a table of agents comes with its lines.
    private static readonly string[] GridFileNames = [BusesCsv.FileName, LinesCsv.FileName];

    private readonly Dictionary<string, FileStream> _files;
    private readonly MarketSettings _settings;
    private readonly RoundsCsv _rounds;
    private readonly List<IRoundTable> _details;

    private CsvFolder(Dictionary<string, FileStream> files, MarketSettings settings, bool hasLines)
    {
        _files = files;
        _settings = settings;
        _rounds = new RoundsCsv(files[RoundsCsv.FileName]);
        _details = [new SetPointsCsv(files[SetPointsCsv.FileName], settings)];
        if (hasLines)
        {
            _details.Add(new BusesCsv(files[BusesCsv.FileName], settings));
            _details.Add(new LinesCsv(files[LinesCsv.FileName], settings));
        }
    }

    /// <summary>Makes the folder if need be, and empties or removes the tables of an earlier run in it.</summary>
    /// <exception cref="InvalidInputException">One of the tables can't be written. None has been emptied.</exception>
    public static CsvFolder Create(string folder, MarketSettings settings, bool hasLines = false, bool hasOwners = false)
    {
        var files = new Dictionary<string, FileStream>();
        try
        {
            Directory.CreateDirectory(folder);
            string[] wanted = [.. FileNames, .. GridFileNames.Where(_ => hasLines)];
            wanted = hasOwners ? [.. wanted, OwnersCsv.FileName] : wanted;
            bool IsWanted(string path) => wanted.Contains(Path.GetFileName(path));

            var optional = GridFileNames.Append(OwnersCsv.FileName).Select(name => Path.Combine(folder, name));
            var areResults = optional.Where(File.Exists).ToLookup(IsOfEarlierRun);
            if (areResults[false].FirstOrDefault(IsWanted) is { } other)
            {
                throw new InvalidInputException(new Problem(
                    other, "it is not a table of results, and the run would overwrite it; move it, or name another folder"));
            }

            foreach (var name in wanted)
            {
                files[name] = new FileStream(
                    Path.Combine(folder, name), FileMode.OpenOrCreate, FileAccess.Write, FileShare.Read, bufferSize: 0);
            }

            foreach (var stale in areResults[true].Where(path => !IsWanted(path)))
            {
                File.Delete(stale);
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            Close(files.Values);
            throw new InvalidInputException(new Problem(
                folder,
                $"the tables can't be written there ({error.Message.TrimEnd('.')}); close any that is open in a spreadsheet, or name another folder"));
        }

        foreach (var file in files.Values)
        {
            file.SetLength(0);
        }

        return new CsvFolder(files, settings, hasLines);
    }

    public async ValueTask Write(RoundResult round)
    {
        await _rounds.Write(round.Summary);
        foreach (var table in _details)
        {
            await table.Write(round);
        }
    }

    /// <summary>Writes the accounts, the totals and any savings, once, after the last round.</summary>
    public async Task Write(Settlement settlement, SavingsReport? savings = null)
    {
        await SettlementCsv.WriteAccounts(_files[SettlementCsv.AccountsFileName], settlement);
        await SettlementCsv.WriteTotals(_files[SettlementCsv.TotalsFileName], settlement, _settings);
        await (savings is null ? Task.CompletedTask : OwnersCsv.Write(_files[OwnersCsv.FileName], savings));
    }

    public async ValueTask DisposeAsync()
    {
        try
        {
            await _rounds.DisposeAsync();
            foreach (var table in _details)
            {
                await table.DisposeAsync();
            }
        }
        finally
        {
            Close(_files.Values);
        }
    }

    /// <summary>Judged by the first headings, with any separator. A run that was killed leaves the file empty.</summary>
    private static bool IsOfEarlierRun(string path)
    {
        using var file = new StreamReader(path, Encoding.UTF8);
        var start = new char[64];
        var headings = new string(start, 0, file.ReadBlock(start)).Replace("\"", "", StringComparison.Ordinal).Split(',', ';', '\t');
        return headings is [""] or ["round", "time", "id", ..] or ["owner", "bill", "billAlone", ..];
    }

    private static void Close(IEnumerable<FileStream> files)
    {
        foreach (var file in files)
        {
            file.Dispose();
        }
    }
}
