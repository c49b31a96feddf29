using System.Globalization;

namespace TransactiveOrleans.Contracts;

/// <summary>What a market lost when its database went back in time, as after a failover to a replica that lagged.</summary>
/// <param name="Time">When the loss was found.</param>
/// <param name="From">The first round that was lost. The market went on from here, so these numbers are used again.</param>
/// <param name="Until">The round after the last that was lost.</param>
/// <param name="Changes">How many of the operators' changes were lost. The log names each.</param>
/// <param name="UnknownEntries">How many more log entries were lost, whose text no running silo had kept.</param>
[GenerateSerializer, Immutable, Alias("transactive.data-loss")]
public sealed record DataLoss(
    [property: Id(0)] DateTimeOffset Time,
    [property: Id(1)] int From,
    [property: Id(2)] int Until,
    [property: Id(3)] int Changes,
    [property: Id(4)] long UnknownEntries)
{
    /// <summary>Such as "It lost rounds 120 to 184 and 60 changes."</summary>
    public override string ToString()
    {
        var rounds = (Until - From) switch
        {
            0 => "no rounds",
            1 => $"round {Number(From)}",
            _ => $"rounds {Number(From)} to {Number(Until - 1)}",
        };
        var changes = Changes == 1 ? "1 change" : $"{(Changes == 0 ? "no" : Number(Changes))} changes";
        var unknown = UnknownEntries == 1 ? "1 log entry" : $"{Number(UnknownEntries)} log entries";
        return UnknownEntries == 0 ? $"It lost {rounds} and {changes}."
            : Changes == 0 ? $"It lost {rounds} and {unknown} that no running silo had kept."
            : $"It lost {rounds}, {changes} and {unknown} that no running silo had kept.";
    }

    private static string Number(long number) => number.ToString("N0", CultureInfo.InvariantCulture);
}
