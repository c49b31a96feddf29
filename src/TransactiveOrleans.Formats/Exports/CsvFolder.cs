using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Core.Results;

namespace TransactiveOrleans.Formats.Exports;

/// <summary>The four tables of one run in a folder. Rounds go to disk as they come, so a run of any length takes the same memory.</summary>
public sealed class CsvFolder : IAsyncDisposable
{
    private static readonly string[] FileNames =
        [RoundsCsv.FileName, SetPointsCsv.FileName, SettlementCsv.AccountsFileName, SettlementCsv.TotalsFileName];

    private readonly Dictionary<string, FileStream> _files;
    private readonly MarketSettings _settings;
    private readonly RoundsCsv _rounds;
    private readonly SetPointsCsv _setPoints;

    private CsvFolder(Dictionary<string, FileStream> files, MarketSettings settings)
    {
        _files = files;
        _settings = settings;
        _rounds = new RoundsCsv(files[RoundsCsv.FileName]);
        _setPoints = new SetPointsCsv(files[SetPointsCsv.FileName], settings);
    }

    /// <summary>Makes the folder if need be, and empties the tables of an earlier run in it.</summary>
    /// <exception cref="InvalidInputException">One of the tables can't be written. None has been emptied.</exception>
    public static CsvFolder Create(string folder, MarketSettings settings)
    {
        var files = new Dictionary<string, FileStream>();
        try
        {
            Directory.CreateDirectory(folder);
            foreach (var name in FileNames)
            {
                files[name] = new FileStream(Path.Combine(folder, name), FileMode.OpenOrCreate, FileAccess.Write, FileShare.Read, bufferSize: 0);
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

        return new CsvFolder(files, settings);
    }

    public async ValueTask Write(RoundResult round)
    {
        await _rounds.Write(round.Summary);
        await _setPoints.Write(round);
    }

    /// <summary>Writes the accounts and the totals, once, after the last round.</summary>
    public async Task Write(Settlement settlement)
    {
        await SettlementCsv.WriteAccounts(_files[SettlementCsv.AccountsFileName], settlement);
        await SettlementCsv.WriteTotals(_files[SettlementCsv.TotalsFileName], settlement, _settings);
    }

    public async ValueTask DisposeAsync()
    {
        try
        {
            await _rounds.DisposeAsync();
            await _setPoints.DisposeAsync();
        }
        finally
        {
            Close(_files.Values);
        }
    }

    private static void Close(IEnumerable<FileStream> files)
    {
        foreach (var file in files)
        {
            file.Dispose();
        }
    }
}
