using System.Numerics;

namespace TransactiveOrleans.Core.Clearing;

/// <summary>Arithmetic on vectors of any length, element by element, so that the bits do not depend on the processor's vector width.</summary>
internal static class Vectors
{
    /// <summary>target += factor · source.</summary>
    public static void Add(Span<double> target, ReadOnlySpan<double> source, double factor = 1) => Sum(target, target, source, factor);

    /// <summary>target = first + factor · second.</summary>
    public static void Sum(Span<double> target, ReadOnlySpan<double> first, ReadOnlySpan<double> second, double factor = 1)
    {
        var i = 0;
        for (; i + Vector<double>.Count <= target.Length; i += Vector<double>.Count)
        {
            (new Vector<double>(first[i..]) + (factor * new Vector<double>(second[i..]))).CopyTo(target[i..]);
        }

        for (; i < target.Length; i++)
        {
            target[i] = first[i] + (factor * second[i]);
        }
    }

    /// <summary>target = factor · source.</summary>
    public static void Scale(Span<double> target, ReadOnlySpan<double> source, double factor)
    {
        var i = 0;
        for (; i + Vector<double>.Count <= target.Length; i += Vector<double>.Count)
        {
            (factor * new Vector<double>(source[i..])).CopyTo(target[i..]);
        }

        for (; i < target.Length; i++)
        {
            target[i] = factor * source[i];
        }
    }

    /// <summary>The greatest size of an element; NaN if any is.</summary>
    public static double Largest(ReadOnlySpan<double> values)
    {
        var largest = 0.0;
        foreach (var value in values)
        {
            largest = Math.Max(largest, Math.Abs(value));
        }

        return largest;
    }
}
