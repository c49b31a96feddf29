namespace TransactiveOrleans.Contracts;

public static class Telemetry
{
    /// <summary>The meter on which a silo reports the rounds of the markets that it hosts.</summary>
    public const string MeterName = "TransactiveOrleans";

    /// <summary>The histogram of the rounds' wall times, in seconds.</summary>
    public const string RoundDuration = "transactive.round.duration";
}
