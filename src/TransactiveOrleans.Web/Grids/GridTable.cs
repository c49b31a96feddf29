using Microsoft.AspNetCore.Components;
using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Web.Components;
using TransactiveOrleans.Web.Live;

namespace TransactiveOrleans.Web.Grids;

/// <summary>Searches, sorts and pages the lines or the buses of one round.</summary>
public abstract class GridTable<TRow, TColumn> : ComponentBase
    where TColumn : struct, Enum
{
    private static readonly Comparer<string> ByName = Comparer<string>.Create(NaturalOrder.Compare);

    private (TRow[]? Rows, string Search) _arranged;

    [Parameter, EditorRequired]
    public TRow[] All { get; set; } = [];

    [Parameter]
    public string Search { get; set; } = "";

    private protected SortOrder<TColumn> Sort { get; set; }

    private protected TRow[] Rows { get; private set; } = [];

    private protected int Matches { get; private set; }

    private protected int Skip { get; private set; }

    private protected MarketSettings Settings => Market.State.Settings;

    [CascadingParameter]
    private OpenMarket Market { get; set; } = null!;

    protected override void OnParametersSet()
    {
        if (_arranged != (All, Search))
        {
            Turn(_arranged.Search == Search ? Skip : 0);
            _arranged = (All, Search);
        }
    }

    /// <summary>What a search looks through, the row's id first.</summary>
    protected abstract string[] NamesOf(TRow row);

    /// <summary>Null in the column of ids. A row with nothing to show sorts below all others.</summary>
    protected abstract Func<TRow, double?>? FigureIn(TColumn column);

    private protected void SortBy(SortOrder<TColumn> sort)
    {
        Sort = sort;
        Turn(0);
    }

    private protected void Turn(int skip)
    {
        var matches = Array.FindAll(All, row => NamesOf(row).Any(name => name.Contains(Search, StringComparison.OrdinalIgnoreCase)));
        IOrderedEnumerable<TRow> By<TKey>(Func<TRow, TKey> key, IComparer<TKey>? order = null) =>
            Sort.Descending ? matches.OrderByDescending(key, order) : matches.OrderBy(key, order);

        // What bears the very name comes first: on a large grid a thousand others hold "12".
        var sorted = FigureIn(Sort.Column) is { } figure ? By(figure) : By(row => NamesOf(row)[0], ByName);
        var found = Search.Length == 0
            ? sorted
            : sorted.OrderBy(row => !NamesOf(row).Contains(Search, StringComparer.OrdinalIgnoreCase));
        Matches = matches.Length;
        Skip = Math.Min(skip, Pager.LastPage(Matches));
        Rows = [.. found.Skip(Skip).Take(Pager.Rows)];
    }
}
