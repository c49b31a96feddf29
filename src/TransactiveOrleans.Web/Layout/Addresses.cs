namespace TransactiveOrleans.Web.Layout;

/// <summary>The addresses that pages link to, relative to the site's root.</summary>
internal static class Addresses
{
    public const string NewMarket = "new";

    public static string Asset(string path) => $"_content/TransactiveOrleans.Web/{path}";

    public static string Market(string market, string? page = null) =>
        $"markets/{Uri.EscapeDataString(market)}{(page is null ? "" : "/")}{page}";

    // An id may hold any character, and only a query carries them all unchanged.
    public static string Agent(string market, string id) => Market(market, $"agents/view?id={Uri.EscapeDataString(id)}");

    public static string EditAgent(string market, string id) => Market(market, $"agents/edit?id={Uri.EscapeDataString(id)}");

    public static string Account(string market, string id) => Market(market, $"settlement?account={Uri.EscapeDataString(id)}");

    public static string Round(string market, int round) => Market(market, $"rounds/{round}");

    public static string Statement(string market, string owner) =>
        Market(market, $"savings/statement?owner={Uri.EscapeDataString(owner)}");

    public static string Bus(string market, string id) => Market(market, $"grid?bus={Uri.EscapeDataString(id)}");

    public static string Line(string market, string id) => Market(market, $"grid?line={Uri.EscapeDataString(id)}");

    public static string EditLine(string market, string id) => Market(market, $"grid/edit?line={Uri.EscapeDataString(id)}");

    public static string AddLine(string market) => Market(market, "grid/add");

    public static string AddAgent(string market) => Market(market, "agents/add");

    public static string Compare(IEnumerable<string> markets) =>
        $"compare?markets={string.Join(',', markets.Select(Uri.EscapeDataString))}";

    public static string Download(string market, string file) => $"api/{Market(market, file)}";
}
