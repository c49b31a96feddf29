using System.Collections.Concurrent;
using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Clearing;
using TransactiveOrleans.Core.Curves;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Core.Plans;
using TransactiveOrleans.Formats.Synthetic;
using TransactiveOrleans.Grains.Agents;
using TransactiveOrleans.Grains.Networks;
using TransactiveOrleans.Grains.Silos;
using TransactiveOrleans.Storage;

namespace TransactiveOrleans.Grains.Tests;

/// <summary>Listens to every call that reaches an agent grain.</summary>
public sealed class MessageTests : IAsyncLifetime
{
    private readonly ConcurrentQueue<Call> _calls = [];
    private PrivateSilo _silo;
    private NetworkGrain _network;

    public async ValueTask InitializeAsync() =>
        _silo = await PrivateSilo.Start(new MemoryMarketStore(), configure: silo => silo.AddIncomingGrainCallFilter(Listen));

    public ValueTask DisposeAsync() => _silo.DisposeAsync();

    [Theory]
    [InlineData(Method.Exact, Consensus.Sweep)]
    [InlineData(Method.Exact, Consensus.FiniteTime)]
    [InlineData(Method.Projected, Consensus.Sweep)]
    [InlineData(Method.Paper, Consensus.Sweep)]
    [InlineData(Method.Paper, Consensus.FiniteTime)]
    public async Task Agents_call_only_their_neighbours_carry_no_curve_and_count_every_message(Method method, Consensus consensus)
    {
        for (var seed = 0; seed < 6; seed++)
        {
            var scenario = SyntheticMarket.Generate(10 + (5 * seed), seed);
            scenario = scenario with
            {
                Agents = [.. scenario.Agents.Select((agent, index) => agent with { Id = $"a{index}" })],
                Links = new RandomMarket(seed).Links(scenario.Agents.Length, extra: 2 * seed),
            };
            var market = await _silo.Grains.Create(scenario.By(method, consensus), $"m{seed}");
            _calls.Clear();
            var rounds = await market.Clear(3);

            var slotOf = scenario.Agents.Index().ToDictionary(agent => agent.Item.Id, agent => agent.Index);
            var links = scenario.Links.Select(link => Pair(slotOf[link.A], slotOf[link.B])).ToHashSet();
            var tree = (await market.GetTree()).Select(link => Pair(slotOf[link.A], slotOf[link.B])).ToHashSet();
            var betweenAgents = _calls.Where(call => call.From is not null).ToList();
            Assert.All(betweenAgents, call =>
                Assert.Contains(Pair(call.From.Value, call.To.Slot), call.Arguments[0] is Sweep ? tree : links));
            Assert.Equal(2 * betweenAgents.Count, rounds.Select(round => round.Summary).Sum(
                round => round.Messages + round.TreeMessages + (round.Convergence?.Messages ?? 0)));
            Assert.DoesNotContain(
                _calls.SelectMany(call => ObjectGraph.From(new[] { call.Arguments, call.Result }, _ => true)), IsPrivate);
        }
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task In_a_plan_too_only_sums_travel_and_only_along_the_tree(bool withLines)
    {
        for (var seed = 0; seed < 6; seed++)
        {
            var scenario = new AwkwardMarket(seed).Scenario(withLines, agents: 8 + (4 * seed)).Ahead(4, replanEvery: 2);
            var market = await _silo.Grains.Create(scenario, $"m{seed}");
            _calls.Clear();
            var rounds = await market.Clear(3);

            var slotOf = scenario.Agents.Index().ToDictionary(agent => agent.Item.Id, agent => agent.Index);
            var links = (await market.GetScenario()).Links.Select(link => Pair(slotOf[link.A], slotOf[link.B])).ToHashSet();
            var tree = (await market.GetTree()).Select(link => (slotOf[link.A], slotOf[link.B])).ToHashSet();
            var ofPlans = _calls.Where(call => call.Arguments[0] is PlanSweep or PlanDispatch).ToLookup(call => call.From is not null);
            Assert.All(_calls.Where(call => call.From is not null), call =>
                Assert.Contains(Pair(call.From.Value, call.To.Slot), links));
            Assert.All(ofPlans[true], call => Assert.Contains((call.From.Value, call.To.Slot), tree));
            Assert.Equal([slotOf[rounds[0].Summary.LargestIslands[0].Centre]], ofPlans[false].Select(call => call.To.Slot).Distinct());
            Assert.Equal(2 * ofPlans[true].Count(), rounds.Sum(round => round.Summary.Messages));
            Assert.Equal(ofPlans[false].Count(), rounds.Sum(round => round.Summary.Sweeps));
            Assert.DoesNotContain(
                _calls.SelectMany(call => ObjectGraph.From(new[] { call.Arguments, call.Result }, _ => true)), IsPrivate);

            // A reply holds one sum for each bus, however many agents are below it.
            var replies = _calls.Select(call => call.Result).OfType<PlanReply>().Select(reply => reply.Sums.Buses);
            Assert.All(replies, buses => Assert.Equal(buses.Length, buses.DistinctBy(bus => bus.Bus).Count()));
        }
    }

    [Fact]
    public async Task An_agent_with_no_freedom_is_asked_once_a_plan()
    {
        var market = await _silo.Grains.Create(
            Given.Market(Given.Seller("a", 10, 5), Given.Load("b", 1), Given.Load("c", 1)).Over(2).Ahead(2));
        await market.Step(1);

        Assert.IsType<SurveyQuery>(
            Assert.Single(_calls.Where(call => call.To.Slot == 2).Select(call => call.Arguments[0]).OfType<PlanSweep>()).Query);
    }

    [Fact]
    public async Task The_network_grain_holds_no_curve_even_of_agents_still_to_join()
    {
        var scenario = new RandomMarket(1).WithChurn(new RandomMarket(1).Scenario(agents: 20, rounds: 20));
        var market = await _silo.Grains.Create(scenario);
        await market.Step(10);
        await market.PutAgent(Given.Seller("late", 10, 20), null);

        // What the silo shares among all its grains (the store, the agents that live on it) is not the network grain's.
        var held = ObjectGraph.From(_network, part => part is not (EngineServices or SiloMarket or IGrainContext or IGrainRuntime or Task or Microsoft.Extensions.Logging.ILogger)).ToList();
        Assert.Contains(held, part => part is Core.Trees.Network);
        Assert.DoesNotContain(held, IsPrivate);
        Assert.Contains(ObjectGraph.From(scenario, _ => true), IsPrivate);
    }

    [Fact]
    public async Task After_as_many_steps_as_the_diameter_and_no_fewer_every_agent_holds_the_exact_sum()
    {
        for (var seed = 0; seed < 20; seed++)
        {
            // Powers of two, so that a sum shows exactly whose values are in it, and how often.
            var agents = 2 + (2 * seed);
            var scenario = Given.Market([.. Enumerable.Range(0, agents).Select(index => Given.Load($"a{index}", 1L << index))]) with
            {
                Links = new RandomMarket(seed).Links(agents, seed % 4),
            };
            var market = await _silo.Grains.Create(scenario.By(Method.Paper, Consensus.FiniteTime), $"m{seed}");
            var diameter = (await market.Step(1)).TreeDiameter;
            var last = _calls.Last(call => call.Arguments[0] is Sweep);
            var sweep = new Sweep(((Sweep)last.Arguments[0]).Stamp with { Round = 1 }, new GlobalsQuery { Number = 1_000 });
            var grains = Enumerable.Range(0, agents).Select(slot => Agent(last.To with { Slot = slot })).ToArray();
            var children = (await market.GetTree()).Select(link => grains[int.Parse(link.B[1..], provider: null)]).ToArray();

            for (var step = 0; step <= diameter; step++)
            {
                sweep = NextPass(sweep);
                var held = await Task.WhenAll(grains.Select(async grain => Globals.From((await grain.Total(sweep, step)).Sums)));
                Assert.Equal(step == diameter, held.All(globals => globals == new Globals(0, (1L << agents) - 1, 0, agents, 0)));
                sweep = NextPass(sweep);
                await Task.WhenAll(children.Select(grain => grain.Step(sweep, step).AsTask()));
            }
        }
    }

    [Fact]
    public async Task A_message_that_comes_twice_or_is_of_an_earlier_pass_round_tree_or_session_is_refused()
    {
        var market = await _silo.Grains.Create(Given.Market(Given.Seller("a", 10, 5), Given.Load("b", 1)));
        await market.Step(2);
        var last = _calls.Last(call => call.Method == nameof(IAgentGrain.Dispatch));
        var settled = (Sweep)last.Arguments[0];
        var present = NextPass(settled with { Stamp = settled.Stamp with { Round = 2 }, Order = null });
        var agent = Agent(last.To);

        await agent.Ask(present);
        await Assert.ThrowsAsync<StaleException>(() => agent.Ask(present).AsTask());
        await Assert.ThrowsAsync<StaleException>(() => agent.Ask(present with { Stamp = present.Stamp with { Pass = 1 } }).AsTask());
        present = NextPass(present);
        await Assert.ThrowsAsync<StaleException>(() => agent.Dispatch(NextPass(NextPass(settled))).AsTask());
        await Assert.ThrowsAsync<StaleException>(() =>
            agent.Ask(present with { Stamp = present.Stamp with { Revision = present.Stamp.Revision - 1 } }).AsTask());
        await Assert.ThrowsAsync<StaleException>(() =>
            agent.Ask(present with { Stamp = present.Stamp with { Session = present.Stamp.Session - 1 } }).AsTask());
    }

    [Fact]
    public async Task A_silo_refuses_homes_that_newer_ones_have_replaced()
    {
        Func<Task> openAgain = null;
        await using var silo = await PrivateSilo.Start(new MemoryMarketStore(), configure: silo => silo.AddIncomingGrainCallFilter(call =>
        {
            if (call.MethodName == nameof(ISiloService.Open) && openAgain is null)
            {
                var (service, open) = (call.Grain, call.InterfaceMethod);
                object[] arguments = [.. Enumerable.Range(0, call.Request.GetArgumentCount()).Select(call.Request.GetArgument)];
                openAgain = () => (Task)open.Invoke(service, arguments);
            }

            return call.Invoke();
        }));
        var market = await silo.Grains.Create(Given.Market(Given.Seller("a", 10, 5), Given.Load("b", 1)));
        await market.Step(1);
        await market.PutAgent(Given.Load("c", 1), null);
        await market.Step(1);

        await Assert.ThrowsAsync<StaleException>(openAgain);
    }

    [Fact]
    public async Task A_warm_round_costs_little_more_than_one_pass_even_after_a_change()
    {
        const int Agents = 3_000;
        var market = await _silo.Grains.Create(SyntheticMarket.Generate(Agents, seed: 1));
        var cold = await market.Step(1);
        var warm = await market.Step(3);
        await market.PutAgent(Given.Load("new", 1), null);
        var changed = await market.Step(1);

        Assert.InRange(cold.Sweeps, 2, 9);
        Assert.All([warm, changed], round => Assert.InRange(round.Sweeps, 1, 6));
        Assert.All([warm, changed], round => Assert.InRange(round.Messages, 2 * (Agents - 1), 1.5 * 2 * Agents));
    }

    private static Sweep NextPass(Sweep sweep) => sweep with { Stamp = sweep.Stamp with { Pass = sweep.Stamp.Pass + 1 } };

    private static bool IsPrivate(object part) =>
        part is Core.Agents.Agent or Curve or Offer or FieldValue or OwnProblem or Variable or AgentPlanner or BoxedVariables;

    private static (int, int) Pair(int a, int b) => (Math.Min(a, b), Math.Max(a, b));

    private IAgentGrain Agent(AgentKey key) => _silo.Grains.GetGrain<IAgentGrain>(key.ToString());

    private async Task Listen(IIncomingGrainCallContext context)
    {
        _network = context.Grain as NetworkGrain ?? _network;
        var arguments = Enumerable.Range(0, context.Request.GetArgumentCount()).Select(context.Request.GetArgument).ToArray();
        await context.Invoke();
        if (context.Grain is AgentGrain)
        {
            var from = context.SourceId is { } source && source.Type == context.TargetId.Type ? AgentKey.Of(source).Slot : (int?)null;
            _calls.Enqueue(new Call(from, AgentKey.Of(context.TargetId), context.MethodName, arguments, context.Result));
        }
    }

    private sealed record Call(int? From, AgentKey To, string Method, object[] Arguments, object Result);
}
