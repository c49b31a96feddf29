using TransactiveOrleans.Grains.Agents;
using TransactiveOrleans.Grains.Silos;

namespace TransactiveOrleans.Grains.Tests;

public sealed class AddressBookTests
{
    private readonly AddressBook _stored = new();

    [Theory]
    [InlineData("agent", "7/300")]
    [InlineData("agent", "no slot")]
    [InlineData("network", "7/300")]
    public void A_stale_address_is_removed_only_while_it_is_the_one_known(string type, string key)
    {
        var before = At(type, key, port: 1);
        var after = At(type, key, port: 2);
        _stored.AddOrUpdate(before, 0);
        _stored.AddOrUpdate(after, 0);

        Assert.False(_stored.Remove(before));
        Assert.Same(after, Find(after));
        Assert.True(_stored.Remove(At(type, key, port: 2)));
        Assert.Null(Find(after));
        Assert.False(_stored.Remove(after.GrainId));
    }

    [Fact]
    public void Each_grain_has_its_own_address_until_its_market_is_forgotten()
    {
        GrainAddress[] kept = [.. Agents(instance: 1), At("network", "2/0", port: 1)];
        var deleted = Agents(instance: 2);
        Array.ForEach([.. kept, .. deleted], address => _stored.AddOrUpdate(address, 0));
        Assert.All([.. kept, .. deleted], address => Assert.Same(address, Find(address)));

        _stored.Forget(2);

        Assert.Equal(kept.ToHashSet(), _stored.KeyValues.Select(entry => entry.ActivationAddress).ToHashSet());
    }

    [Fact]
    public void Names_that_visitors_make_up_do_not_pile_up_or_push_agents_out()
    {
        var agent = Agents(instance: 1)[0];
        _stored.AddOrUpdate(agent, 0);
        for (var name = 0; name <= AddressBook.MostOthers; name++)
        {
            _stored.AddOrUpdate(At("network", $"m{name}", port: 1), 0);
        }

        Assert.InRange(_stored.KeyValues.Count(), 2, AddressBook.MostOthers);
        Assert.Same(agent, Find(agent));
    }

    private static GrainAddress[] Agents(long instance) =>
        [.. Enumerable.Range(0, 600).Select(slot => At("agent", new AgentKey(instance, slot).ToString(), port: 1))];

    private static GrainAddress At(string type, string key, int port) =>
        new()
        {
            GrainId = GrainId.Create(type, key),
            SiloAddress = SiloAddress.New(System.Net.IPAddress.Loopback, port, 1),
            ActivationId = ActivationId.NewId(),
        };

    private GrainAddress Find(GrainAddress address) => _stored.LookUp(address.GrainId, out var found, out _) ? found : null;
}
