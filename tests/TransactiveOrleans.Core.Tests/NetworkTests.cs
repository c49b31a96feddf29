using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Core.Trees;

namespace TransactiveOrleans.Core.Tests;

public sealed class NetworkTests
{
    [Fact]
    public void A_newcomer_gets_the_same_place_as_in_the_network_read_back_from_storage()
    {
        var random = new Random(3);
        var network = Network.Of(new Scenario());
        for (var round = 0; round < 1_000; round++)
        {
            var place = network.PlaceForNewcomer();
            Assert.Equal(new Network(network.ToRecord()).PlaceForNewcomer(), place);
            var slot = network.Join($"a{round}", kind: 0, round);
            if (place is { } neighbour)
            {
                network.Link(slot, neighbour);
            }

            int[] slots = [.. network.Slots];
            var other = slots[random.Next(slots.Length)];
            switch (other == slot ? -1 : random.Next(60))
            {
                case 0:
                    network.Leave(other);
                    break;
                case 1:
                    network.Link(slot, other);
                    break;
                case 2:
                    network.Unlink(other, [.. network.Links[other].Take(1)]);
                    break;
            }
        }
    }
}
