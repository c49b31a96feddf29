using TransactiveOrleans.Contracts;
using TransactiveOrleans.Core.Markets;
using static TransactiveOrleans.Grains.Tests.Given;

namespace TransactiveOrleans.Grains.Tests;

public sealed class TreeTests(SharedSilo silo)
{
    [Fact]
    public async Task The_tree_has_the_least_diameter_of_all_spanning_trees()
    {
        for (var seed = 0; seed < 250; seed++)
        {
            var agents = 2 + (seed % 8);
            var links = new RandomMarket(seed).Links(agents, extra: seed % 5);
            var market = await silo.Create(Idle(agents, links));
            var round = await market.Step(1);

            var least = Subsets(links, agents - 1).Min(subset => Diameter(subset, agents));
            Assert.Equal((seed, least, least), (seed, round.TreeDiameter, round.TreeDiameterBound));
            await AssertSpans(market, round.TreeDiameter);
            await market.Delete();
        }
    }

    [Fact]
    public async Task The_centre_may_lie_on_a_link()
    {
        var market = await silo.Create(Idle(7, null).Linked("a0-a3 a0-a4 a1-a3 a1-a4 a2-a3 a2-a4 a2-a6 a4-a5"));
        var links = (await market.GetScenario()).Links;

        Assert.Equal(Subsets(links, 6).Min(subset => Diameter(subset, 7)), (await market.Step(1)).TreeDiameter);
    }

    [Fact]
    public async Task Only_a_change_of_agents_or_links_rebuilds_the_tree_and_only_in_its_island()
    {
        var market = Idle(7, null).Linked("a0-a1 a1-a2 a2-a3 a3-a4 a5-a6");
        var rounds = await silo.Run(market.Over(
            4, Set(1, "a0", "baseLoad", 1), new LinkEvent(2, new Link("a0", "a3")), new AddEvent(3, Load("new", 0), ["a6"])));

        Assert.Equal([4, 4, 3, 3], rounds.Select(round => round.Summary.TreeDiameter));
        Assert.Equal([10, 0], rounds[..2].Select(round => round.Summary.TreeMessages));
        Assert.Equal(4, rounds[3].Summary.TreeMessages);
    }

    [Fact]
    public async Task A_leaver_is_bridged_only_where_its_island_would_split()
    {
        var market = await silo.Create(Idle(5, null).Linked("a0-a1 a1-a2 a2-a0 a2-a3 a3-a4"));

        await market.RemoveAgent("a1");
        Assert.Equal(3, (await market.GetState()).LinkCount);
        await market.RemoveAgent("a3");
        Assert.Equal(["a0", "a4"], (await market.GetAgent("a2")).Links);
    }

    [Fact]
    public async Task The_hub_of_a_star_leaves_a_shallow_network_behind()
    {
        var star = Idle(600, [.. Enumerable.Range(1, 599).Select(index => new Link("a0", $"a{index}"))]);
        var rounds = await silo.Run(star.Over(2, new RemoveEvent(1, "a0")));

        Assert.Equal([(1, 2), (1, 7)], rounds.Select(round => (round.Summary.Islands, round.Summary.TreeDiameter)));
    }

    [Long]
    [Fact]
    public async Task A_large_island_gets_a_bounded_tree_that_is_mended_cheaply()
    {
        const int Agents = 2_200;
        var random = new RandomMarket(7);
        var market = await silo.Create(Idle(Agents, random.Links(Agents, extra: 400)));
        var first = await market.Step(1);
        var mendings = new List<long>();
        for (var change = 0; change < 12; change++)
        {
            await (change % 2 == 0 ? market.RemoveAgent($"a{random.Next(100) + (100 * change)}") : market.PutAgent(Load($"new{change}", 0), [$"a{2_000 + change}"]));
            var round = await market.Step(1);

            mendings.Add(round.TreeMessages);
            Assert.InRange(round.TreeDiameter, round.TreeDiameterBound, 2 * round.TreeDiameterBound);
            await AssertSpans(market, round.TreeDiameter);
        }

        var links = (await market.GetScenario()).Links;
        var neighbours = Neighbours(links);
        Assert.InRange(
            (await market.GetState()).LastRound.TreeDiameterBound,
            1,
            neighbours.Max(agent => Distances(neighbours, agent.Key).Values.Max()));
        Assert.InRange(mendings.Order().ElementAt(8), 0, first.TreeMessages / 100);
        await market.Delete();
    }

    private static Scenario Idle(int agents, Link[] links) =>
        Market([.. Enumerable.Range(0, agents).Select(index => Load($"a{index}", 0))]) with { Links = links };

    private static async Task AssertSpans(IMarketGrain market, int diameter)
    {
        var scenario = await market.GetScenario();
        var tree = await market.GetTree();
        HashSet<Link> links = [.. scenario.Links, .. scenario.Links.Select(link => new Link(link.B, link.A))];

        Assert.Equal(scenario.Agents.Length - 1, tree.Length);
        Assert.Subset(links, tree.ToHashSet());
        Assert.Equal(diameter, Diameter(tree, scenario.Agents.Length));
    }

    private static IEnumerable<Link[]> Subsets(Link[] links, int size) => Enumerable.Range(0, 1 << links.Length)
        .Where(mask => int.PopCount(mask) == size)
        .Select(mask => links.Where((_, index) => (mask >> index & 1) == 1).ToArray());

    /// <summary>Of a tree; the largest number where the links do not reach every agent.</summary>
    private static int Diameter(Link[] tree, int agents)
    {
        var neighbours = Neighbours(tree);
        var distances = Distances(neighbours, tree[0].A);
        return distances.Count < agents ? int.MaxValue : Distances(neighbours, distances.MaxBy(agent => agent.Value).Key).Values.Max();
    }

    private static ILookup<string, string> Neighbours(Link[] links) =>
        links.Concat(links.Select(link => new Link(link.B, link.A))).ToLookup(link => link.A, link => link.B);

    private static Dictionary<string, int> Distances(ILookup<string, string> neighbours, string from)
    {
        var distances = new Dictionary<string, int> { [from] = 0 };
        var queue = new Queue<string>([from]);
        while (queue.TryDequeue(out var agent))
        {
            foreach (var next in neighbours[agent].Where(next => distances.TryAdd(next, distances[agent] + 1)))
            {
                queue.Enqueue(next);
            }
        }

        return distances;
    }
}
