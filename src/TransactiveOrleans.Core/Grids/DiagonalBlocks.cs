using TransactiveOrleans.Core.Clearing;

namespace TransactiveOrleans.Core.Grids;

/// <summary>Arithmetic between a column of blocks that are only diagonals, and a vector with a part for every row of blocks.</summary>
/// <remarks>A plan of one round has blocks of one value, and a loop of its own.</remarks>
internal static class DiagonalBlocks
{
    /// <summary>For each block, its row's part of the vector −= the block · <paramref name="factors"/>.</summary>
    public static void Scatter(ReadOnlySpan<int> rows, ReadOnlySpan<double> blocks, ReadOnlySpan<double> factors, Span<double> vector)
    {
        if (factors is [var factor])
        {
            for (var place = 0; place < rows.Length; place++)
            {
                vector[rows[place]] -= blocks[place] * factor;
            }

            return;
        }

        for (var place = 0; place < rows.Length; place++)
        {
            Vectors.AddProduct(
                vector.Slice(rows[place] * factors.Length, factors.Length), blocks[(place * factors.Length)..], factors, -1);
        }
    }

    /// <summary>For each block, <paramref name="target"/> −= the block · its row's part of the vector.</summary>
    public static void Gather(ReadOnlySpan<int> rows, ReadOnlySpan<double> blocks, ReadOnlySpan<double> vector, Span<double> target)
    {
        if (target is [var left])
        {
            for (var place = 0; place < rows.Length; place++)
            {
                left -= blocks[place] * vector[rows[place]];
            }

            target[0] = left;
            return;
        }

        for (var place = 0; place < rows.Length; place++)
        {
            Vectors.AddProduct(target, blocks[(place * target.Length)..], vector[(rows[place] * target.Length)..], -1);
        }
    }
}
