using Microsoft.AspNetCore.Components;

namespace TransactiveOrleans.Web.Plots;

/// <summary>Tells Razor of the events that a plot and the map raise. Razor finds them by this class's name.</summary>
[EventHandler("onroundsselected", typeof(RoundsSelectedEventArgs), enableStopPropagation: true, enablePreventDefault: true)]
[EventHandler("onroundchosen", typeof(RoundChosenEventArgs), enableStopPropagation: true, enablePreventDefault: true)]
[EventHandler("ongridchosen", typeof(GridChosenEventArgs), enableStopPropagation: true, enablePreventDefault: true)]
public static class EventHandlers;

/// <summary>A drag across a plot took in rounds <see cref="From"/> to <see cref="Until"/> − 1.</summary>
public sealed class RoundsSelectedEventArgs : EventArgs
{
    public int From { get; set; }

    public int Until { get; set; }
}

/// <summary>A click on a plot fell in a round.</summary>
public sealed class RoundChosenEventArgs : EventArgs
{
    public int Round { get; set; }
}

/// <summary>A click on the map hit a bus, a line, or neither.</summary>
public sealed class GridChosenEventArgs : EventArgs
{
    public string? Bus { get; set; }

    public string? Line { get; set; }
}
