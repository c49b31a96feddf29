using Microsoft.AspNetCore.Components;

namespace TransactiveOrleans.Web.Plots;

/// <summary>Tells Razor of the event that a plot raises. Razor finds it by this class's name.</summary>
[EventHandler("onroundsselected", typeof(RoundsSelectedEventArgs), enableStopPropagation: true, enablePreventDefault: true)]
public static class EventHandlers;

/// <summary>A drag across a plot took in rounds <see cref="From"/> to <see cref="Until"/> − 1.</summary>
public sealed class RoundsSelectedEventArgs : EventArgs
{
    public int From { get; set; }

    public int Until { get; set; }
}
