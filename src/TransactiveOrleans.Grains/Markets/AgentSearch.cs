using TransactiveOrleans.Contracts;
using TransactiveOrleans.Core.Agents;

namespace TransactiveOrleans.Grains.Markets;

internal static class AgentSearch
{
    public static AgentPage Run(Members members, AgentQuery query)
    {
        var network = members.Network;
        var search = query.Search?.Trim() ?? "";
        var kind = string.IsNullOrEmpty(query.Kind) ? null : (int?)(AgentKind.Find(query.Kind)?.Code ?? -1);
        var found = Array.FindAll(
            members.ById,
            slot => (kind is null || network.KindOf(slot) == kind)
                && (query.Bus is null || members.BusOf(slot) == query.Bus)
                && network.IdOf(slot).Contains(search, StringComparison.OrdinalIgnoreCase));

        // The sorts are stable, so agents that tie stay in order of id; and they sort no further than the page needs.
        var sorted = KeyOf(members, query.Order) switch
        {
            null => query.Descending ? Enumerable.Reverse(found) : found,
            var key => query.Descending ? found.OrderByDescending(key) : found.OrderBy(key),
        };
        var page = sorted.Skip(query.Skip).Take(Math.Min(query.Take, AgentQuery.MostTaken));
        return new AgentPage([.. page.Select(slot => RowOf(members, slot))], found.Length);
    }

    private static AgentRow RowOf(Members members, int slot) =>
        new(members.Network.IdOf(slot), members.KindOf(slot).Name, members.Network.Links[slot].Length, members.SetPointOf(slot))
        {
            Bus = members.BusOf(slot),
        };

    private static Func<int, double>? KeyOf(Members members, AgentOrder order) => order switch
    {
        AgentOrder.Kind => slot => members.Network.KindOf(slot),
        AgentOrder.Power => slot => members.RowOf(slot).Power,
        AgentOrder.Size => slot => Math.Abs(members.RowOf(slot).Power),
        AgentOrder.Price => slot => members.RowOf(slot).Price,
        AgentOrder.Reason => slot => (int)members.RowOf(slot).Reason,
        AgentOrder.Links => slot => members.Network.Links[slot].Length,
        _ => null,
    };
}
