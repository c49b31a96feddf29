namespace TransactiveOrleans.Web.Live;

/// <summary>How many tabs of this node have each market open.</summary>
internal sealed class Audience
{
    private readonly Dictionary<string, int> _tabs = [];

    public int Of(string market)
    {
        lock (_tabs)
        {
            return _tabs.GetValueOrDefault(market);
        }
    }

    public void Enter(string market)
    {
        lock (_tabs)
        {
            _tabs[market] = _tabs.GetValueOrDefault(market) + 1;
        }
    }

    public void Leave(string market)
    {
        lock (_tabs)
        {
            if (--_tabs[market] == 0)
            {
                _tabs.Remove(market);
            }
        }
    }
}
