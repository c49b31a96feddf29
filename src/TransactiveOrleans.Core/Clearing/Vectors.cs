using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace TransactiveOrleans.Core.Clearing;

/// <summary>Arithmetic on vectors of any length, whose bits do not depend on the processor's vector width.</summary>
/// <remarks>The first vector gives the length. The others may be longer.</remarks>
internal static class Vectors
{
    /// <summary>A sum is made in this many parts side by side, on every machine, and they are added last.</summary>
    public const int Lanes = 4;

    /// <summary>target += factor · source.</summary>
    public static void Add(Span<double> target, ReadOnlySpan<double> source, double factor = 1) => Sum(target, target, source, factor);

    /// <summary>target = first + factor · second.</summary>
    public static void Sum(Span<double> target, ReadOnlySpan<double> first, ReadOnlySpan<double> second, double factor = 1)
    {
        var sums = Wide(target);
        var firsts = Wide(first)[..sums.Length];
        var seconds = Wide(second)[..sums.Length];
        var factors = new Vector<double>(factor);
        for (var i = 0; i < sums.Length; i++)
        {
            sums[i] = firsts[i] + (factors * seconds[i]);
        }

        for (var i = sums.Length * Vector<double>.Count; i < target.Length; i++)
        {
            target[i] = first[i] + (factor * second[i]);
        }
    }

    /// <summary>target += factor · first · second, element by element.</summary>
    public static void AddProduct(Span<double> target, ReadOnlySpan<double> first, ReadOnlySpan<double> second, double factor)
    {
        var sums = Wide(target);
        var firsts = Wide(first)[..sums.Length];
        var seconds = Wide(second)[..sums.Length];
        var factors = new Vector<double>(factor);
        for (var i = 0; i < sums.Length; i++)
        {
            sums[i] += factors * firsts[i] * seconds[i];
        }

        for (var i = sums.Length * Vector<double>.Count; i < target.Length; i++)
        {
            target[i] += factor * first[i] * second[i];
        }
    }

    /// <summary>target = factor · source.</summary>
    public static void Scale(Span<double> target, ReadOnlySpan<double> source, double factor)
    {
        var products = Wide(target);
        var sources = Wide(source)[..products.Length];
        var factors = new Vector<double>(factor);
        for (var i = 0; i < products.Length; i++)
        {
            products[i] = factors * sources[i];
        }

        for (var i = products.Length * Vector<double>.Count; i < target.Length; i++)
        {
            target[i] = factor * source[i];
        }
    }

    public static double Dot(ReadOnlySpan<double> first, ReadOnlySpan<double> second)
    {
        var firsts = MemoryMarshal.Cast<double, Vector256<double>>(first);
        var seconds = MemoryMarshal.Cast<double, Vector256<double>>(second)[..firsts.Length];
        var parts = Vector256<double>.Zero;
        for (var i = 0; i < firsts.Length; i++)
        {
            parts += firsts[i] * seconds[i];
        }

        var sum = Total(parts);
        for (var i = firsts.Length * Lanes; i < first.Length; i++)
        {
            sum += first[i] * second[i];
        }

        return sum;
    }

    /// <summary>The greatest size of an element; NaN if any is.</summary>
    public static double Largest(ReadOnlySpan<double> values)
    {
        var parts = Vector256<double>.Zero;
        foreach (var part in MemoryMarshal.Cast<double, Vector256<double>>(values))
        {
            parts = Vector256.Max(parts, Vector256.Abs(part));
        }

        var largest = Greatest(parts);
        foreach (var value in values[^(values.Length % Lanes)..])
        {
            largest = Math.Max(largest, Math.Abs(value));
        }

        return largest;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Total(Vector256<double> parts) => parts[0] + parts[1] + (parts[2] + parts[3]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Greatest(Vector256<double> parts) => Math.Max(Math.Max(parts[0], parts[1]), Math.Max(parts[2], parts[3]));

    private static Span<Vector<double>> Wide(Span<double> values) => MemoryMarshal.Cast<double, Vector<double>>(values);

    private static ReadOnlySpan<Vector<double>> Wide(ReadOnlySpan<double> values) => MemoryMarshal.Cast<double, Vector<double>>(values);
}
