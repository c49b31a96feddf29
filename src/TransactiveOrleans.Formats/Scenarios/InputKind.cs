using System.Text.RegularExpressions;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Formats.Pypsa;
using TransactiveOrleans.Formats.Text;

namespace TransactiveOrleans.Formats.Scenarios;

internal enum InputKind
{
    Scenario,
    Matpower,
    Pypsa,
    Table,
}

/// <summary>Tells a file's format by its extension, or by how it begins where that says nothing, as for standard input.</summary>
internal static partial class InputKinds
{
    private const int SampleBytes = 4096;

    public static InputKind Of(InputFile file) => Path.GetExtension(file.Name).ToLowerInvariant() switch
    {
        ".json" or ".jsonc" => InputKind.Scenario,
        ".m" => InputKind.Matpower,
        ".zip" => InputKind.Pypsa,
        _ when ZippedNetwork.Recognises(file) => InputKind.Pypsa,
        ".csv" or ".tsv" or ".xlsx" or ".xlsm" or ".xls" or ".ods" => InputKind.Table,
        ".mat" =>
            throw new InvalidInputException(
                new Problem("", "MATLAB's binary .mat files are not read; write the case as text with savecase('case.m', mpc).")),
        ".nc" or ".h5" => throw new InvalidInputException(
            new Problem("", "PyPSA's netCDF and HDF5 files are not read; write the network out with export_to_csv_folder.")),
        _ => OfContent(file),
    };

    private static InputKind OfContent(InputFile file)
    {
        var start = TextDecoding.Decode(file with { Bytes = file.Bytes[..Math.Min(file.Bytes.Length, SampleBytes)] }).TrimStart();
        return start is "" or ['{' or '[' or '/', ..] ? InputKind.Scenario
            : MatpowerStart().IsMatch(start) ? InputKind.Matpower
            : InputKind.Table;
    }

    [GeneratedRegex(@"\A%|^[ \t]*(function\s|mpc\.)", RegexOptions.Multiline)]
    private static partial Regex MatpowerStart();
}
