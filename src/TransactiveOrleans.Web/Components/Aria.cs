namespace TransactiveOrleans.Web.Components;

internal static class Aria
{
    /// <summary>ARIA spells its states out; Blazor would write a bool as a bare attribute, or not at all.</summary>
    public static string Of(bool state) => state ? "true" : "false";
}
