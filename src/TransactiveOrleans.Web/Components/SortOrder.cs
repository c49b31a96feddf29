namespace TransactiveOrleans.Web.Components;

/// <summary>How a table is sorted.</summary>
public readonly record struct SortOrder<TColumn>(TColumn Column, bool Descending = false)
    where TColumn : struct, Enum;
