namespace TransactiveOrleans.Contracts;

public static class Telemetry
{
    /// <summary>The meter on which a silo reports the rounds of the markets that it hosts.</summary>
    public const string MeterName = "TransactiveOrleans";
}
