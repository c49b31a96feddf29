using System.Numerics;
using System.Runtime.InteropServices;
using TransactiveOrleans.Core.Clearing;

namespace TransactiveOrleans.Core.Grids;

/// <summary>Arithmetic on square blocks that are stored column by column.</summary>
/// <remarks>
/// Each element's products are added in one order whatever the processor's vector width, so every machine gives the same bits.
/// Where only a lower triangle is wanted, what is left above it means nothing.
/// </remarks>
internal static class DenseBlock
{
    /// <summary>The columns that are worked on together.</summary>
    private const int Panel = 4;

    /// <summary>The rows that are worked on together. With a panel's columns they fill half of the processor's registers.</summary>
    private static int Tile => 2 * Vector<double>.Count;

    /// <summary>Overwrites a block's lower triangle with its Cholesky factor. Returns false if it is not positive definite.</summary>
    public static bool Factorise(Span<double> block, int size)
    {
        for (var column = 0; column < size; column++)
        {
            SubtractEarlier(block, block, size, column, firstRow: column);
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
            SubtractEarlier(block, factor, size, column, firstRow: 0);
            var target = block.Slice(column * size, size);
            Vectors.Scale(target, target, 1 / factor[(column * size) + column]);
        }
    }

    /// <summary>block −= left · rightᵀ, or only its lower triangle.</summary>
    public static void SubtractProduct(
        Span<double> block, ReadOnlySpan<double> left, ReadOnlySpan<double> right, int size, bool lowerOnly)
    {
        for (var column = 0; column < size; column += Panel)
        {
            SubtractFromPanel(block, left, right, size, column, terms: size, firstRow: lowerOnly ? column : 0);
        }
    }

    /// <summary>
    /// Takes from a column what the finished columns before it add. Those before its panel are taken for the whole panel.
    /// </summary>
    private static void SubtractEarlier(Span<double> block, ReadOnlySpan<double> factor, int size, int column, int firstRow)
    {
        var panel = column - (column % Panel);
        if (column == panel)
        {
            SubtractFromPanel(block, block, factor, size, panel, terms: panel, firstRow);
        }

        var target = block.Slice((column * size) + firstRow, size - firstRow);
        for (var k = panel; k < column; k++)
        {
            Vectors.Add(target, block[((k * size) + firstRow)..], -factor[(k * size) + column]);
        }
    }

    /// <summary>block[row, column] −= left[row, k] · right[column, k], for each k below <paramref name="terms"/>.</summary>
    private static void SubtractFromPanel(
        Span<double> block, ReadOnlySpan<double> left, ReadOnlySpan<double> right, int size, int panel, int terms, int firstRow)
    {
        // Tiles are laid from the bottom up, and the topmost may reach above the triangle.
        var untiled = size;
        for (; panel + Panel <= size && untiled > firstRow && untiled >= Tile; untiled -= Tile)
        {
            SubtractFromTile(block[((panel * size) + untiled - Tile)..], left[(untiled - Tile)..], right[panel..], size, terms);
        }

        for (var column = panel; column < Math.Min(size, panel + Panel) && untiled > firstRow; column++)
        {
            var target = block.Slice((column * size) + firstRow, untiled - firstRow);
            for (var k = 0; k < terms; k++)
            {
                Vectors.Add(target, left[((k * size) + firstRow)..], -right[(k * size) + column]);
            }
        }
    }

    /// <summary>Each span begins at the tile's first row or column.</summary>
    private static void SubtractFromTile(Span<double> block, ReadOnlySpan<double> left, ReadOnlySpan<double> right, int size, int terms)
    {
        var first = Pair(block);
        var second = Pair(block[size..]);
        var third = Pair(block[(2 * size)..]);
        var fourth = Pair(block[(3 * size)..]);
        Vector<double> top1 = first[0], top2 = second[0], top3 = third[0], top4 = fourth[0];
        Vector<double> bottom1 = first[1], bottom2 = second[1], bottom3 = third[1], bottom4 = fourth[1];
        for (var start = 0; start < terms * size; start += size)
        {
            var rows = MemoryMarshal.Cast<double, Vector<double>>(left.Slice(start, Tile));
            var factors = right.Slice(start, Panel);
            Vector<double> top = rows[0], bottom = rows[1], factor = new(factors[0]);
            top1 -= top * factor;
            bottom1 -= bottom * factor;
            factor = new(factors[1]);
            top2 -= top * factor;
            bottom2 -= bottom * factor;
            factor = new(factors[2]);
            top3 -= top * factor;
            bottom3 -= bottom * factor;
            factor = new(factors[3]);
            top4 -= top * factor;
            bottom4 -= bottom * factor;
        }

        (first[0], second[0], third[0], fourth[0]) = (top1, top2, top3, top4);
        (first[1], second[1], third[1], fourth[1]) = (bottom1, bottom2, bottom3, bottom4);

        static Span<Vector<double>> Pair(Span<double> column) => MemoryMarshal.Cast<double, Vector<double>>(column[..Tile]);
    }
}
