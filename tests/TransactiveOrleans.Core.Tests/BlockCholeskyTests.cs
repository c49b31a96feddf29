using TransactiveOrleans.Core.Grids;

namespace TransactiveOrleans.Core.Tests;

public sealed class BlockCholeskyTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(5)]
    [InlineData(16)]
    [InlineData(37)]
    public void It_solves_random_meshes_whichever_equations_are_coupled(int size)
    {
        for (var seed = 0; seed < 12; seed++)
        {
            var random = new Random(seed);
            var count = 2 + random.Next(14);
            GridTerm[][] lines = [.. Enumerable.Range(0, 2 * count).Select(i => Ends(1 + (i % (count - 1)), random))];
            bool[] coupled = [.. Enumerable.Range(0, count).Select(_ => random.Next(4) < seed % 5)];
            var matrix = new BlockMatrix(EliminationOrder.Cheapest(lines, coupled, size), size);
            double[] solution = [.. Enumerable.Range(0, count * size).Select(_ => random.NextDouble())];
            var product = new double[solution.Length];

            void Add(int one, int other, int step, double value)
            {
                matrix.Add(matrix.Find(one, other).From(step), [value], 1);
                product[(one * size) + step] += value * solution[(other * size) + step];
                product[(other * size) + step] += one == other ? 0 : value * solution[(one * size) + step];
            }

            foreach (var (line, step) in from line in lines from step in Enumerable.Range(0, size) select (line, step))
            {
                var weight = 0.1 + random.NextDouble();
                Add(line[0].Equation, line[0].Equation, step, weight + 0.1);
                Add(line[1].Equation, line[1].Equation, step, weight);
                Add(line[0].Equation, line[1].Equation, step, -weight);
            }

            foreach (var equation in Enumerable.Range(0, count).Where(equation => coupled[equation]))
            {
                // A block of ones ties all of the equation's rounds together.
                matrix.AddTriangle(equation, [.. Enumerable.Repeat(1.0, size * (size + 1) / 2)]);
                var sum = solution.Skip(equation * size).Take(size).Sum();
                Enumerable.Range(equation * size, size).ToList().ForEach(row => product[row] += sum);
            }

            var cholesky = new BlockCholesky(matrix);
            Assert.True(cholesky.Factorise());
            cholesky.Solve(product);
            Assert.All(solution.Zip(product), pair => Assert.Equal(pair.First, pair.Second, 1e-10));
        }
    }

    [Fact]
    public void A_feeder_is_eliminated_with_no_fill_even_where_its_hub_is_not_coupled()
    {
        GridTerm[][] lines =
        [
            .. Enumerable.Range(1, 200)
                .Select(street => new GridTerm[] { new(street % 5 == 1 ? 0 : street - 1, -1), new(street, 1) }),
        ];
        var order = EliminationOrder.Cheapest(lines, [.. Enumerable.Range(0, 201).Select(bus => bus > 0)], 96);

        Assert.Equal(200, order.Later.Sum(later => later.Length));
    }

    [Fact]
    public void In_a_mesh_with_few_stores_only_their_buses_have_dense_blocks()
    {
        GridTerm[][] lines =
        [
            .. from bus in Enumerable.Range(0, 100) from reach in (int[])[1, 10] select new GridTerm[]
            {
                new(bus, -1),
                new((bus + reach) % 100, 1),
            },
        ];
        var order = EliminationOrder.Cheapest(lines, [.. Enumerable.Range(0, 100).Select(bus => bus % 25 == 0)], 24);

        Assert.Equal(4, order.IsDense.Count(isDense => isDense));
    }

    private static GridTerm[] Ends(int bus, Random random) => [new(random.Next(bus), -1), new(bus, 1)];
}
