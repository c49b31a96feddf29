using System.Diagnostics.Metrics;

namespace TransactiveOrleans.Grains.Tests;

internal static class Gauges
{
    /// <summary>What the silos of this process report for a market; null if they have no such series.</summary>
    public static double? Read(string metric, string market)
    {
        double? read = null;
        using var listener = new MeterListener();
        listener.InstrumentPublished = (instrument, _) =>
        {
            if (instrument.Name == metric)
            {
                listener.EnableMeasurementEvents(instrument);
            }
        };
        listener.SetMeasurementEventCallback<double>((_, value, tags, _) => read = Equals(tags[0].Value, market) ? value : read);
        listener.Start();
        listener.RecordObservableInstruments();
        return read;
    }
}
