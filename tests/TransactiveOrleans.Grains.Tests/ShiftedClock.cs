namespace TransactiveOrleans.Grains.Tests;

/// <summary>The system's clock, with a time of day that a test can move. Timers run as usual.</summary>
internal sealed class ShiftedClock : TimeProvider
{
    public TimeSpan Shift { get; set; }

    public override DateTimeOffset GetUtcNow() => base.GetUtcNow() + Shift;
}
