using System.Numerics;
using System.Runtime.InteropServices;
using TransactiveOrleans.Core.Clearing;

namespace TransactiveOrleans.Core.Grids;

/// <summary>Arithmetic on square blocks that are stored column by column.</summary>
/// <remarks>
/// Each element's products are added in one order whatever the processor's vector width, so every machine gives the same bits.
/// </remarks>
internal static class DenseBlock
{
    /// <summary>Overwrites a block's lower triangle with its Cholesky factor. Returns false if it is not positive definite.</summary>
    public static bool Factorise(Span<double> block, int size)
    {
        for (var column = 0; column < size; column++)
        {
            SubtractProducts(block, block, block, size, column, terms: column, firstRow: column);
            var rest = block.Slice((column * size) + column, size - column);
            if (!(rest[0] > 0))
            {
                return false;
            }

            Vectors.Scale(rest, rest, 1 / Math.Sqrt(rest[0]));
        }

        return true;
    }

    /// <summary>block = block · factor⁻ᵀ.</summary>
    public static void DivideByTransposed(Span<double> block, ReadOnlySpan<double> factor, int size)
    {
        for (var column = 0; column < size; column++)
        {
            SubtractProducts(block, block, factor, size, column, terms: column, firstRow: 0);
            var target = block.Slice(column * size, size);
            Vectors.Scale(target, target, 1 / factor[(column * size) + column]);
        }
    }

    /// <summary>block −= left · rightᵀ, or only its lower triangle.</summary>
    public static void SubtractProduct(
        Span<double> block, ReadOnlySpan<double> left, ReadOnlySpan<double> right, int size, bool lowerOnly)
    {
        for (var column = 0; column < size; column++)
        {
            SubtractProducts(block, left, right, size, column, terms: size, firstRow: lowerOnly ? column : 0);
        }
    }

    /// <summary>The plain sum of products, in order.</summary>
    public static double Dot(ReadOnlySpan<double> one, ReadOnlySpan<double> other)
    {
        var sum = 0.0;
        for (var i = 0; i < one.Length; i++)
        {
            sum += one[i] * other[i];
        }

        return sum;
    }

    /// <summary>block[row, column] −= left[row, k] · right[column, k], for each k below <paramref name="terms"/>.</summary>
    private static void SubtractProducts(
        Span<double> block, ReadOnlySpan<double> left, ReadOnlySpan<double> right, int size, int column, int terms, int firstRow)
    {
        var target = block.Slice(column * size, size);
        var width = Vector<double>.Count;
        var row = firstRow;
        for (; row + (4 * width) <= size; row += 4 * width)
        {
            var sums = MemoryMarshal.Cast<double, Vector<double>>(target.Slice(row, 4 * width));
            var (first, second, third, fourth) = (sums[0], sums[1], sums[2], sums[3]);
            for (var k = 0; k < terms; k++)
            {
                var factor = new Vector<double>(right[(k * size) + column]);
                var parts = MemoryMarshal.Cast<double, Vector<double>>(left.Slice((k * size) + row, 4 * width));
                first -= parts[0] * factor;
                second -= parts[1] * factor;
                third -= parts[2] * factor;
                fourth -= parts[3] * factor;
            }

            (sums[0], sums[1], sums[2], sums[3]) = (first, second, third, fourth);
        }

        for (var k = 0; k < terms && row < size; k++)
        {
            Vectors.Add(target[row..], left[((k * size) + row)..], -right[(k * size) + column]);
        }
    }
}
