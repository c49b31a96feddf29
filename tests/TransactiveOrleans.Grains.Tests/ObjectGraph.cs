using System.Reflection;
using System.Runtime.CompilerServices;

namespace TransactiveOrleans.Grains.Tests;

internal static class ObjectGraph
{
    /// <summary>Every object that can be reached from one through fields and array elements.</summary>
    /// <param name="goesInto">Says which objects to look inside.</param>
    public static IEnumerable<object> From(object root, Func<object, bool> goesInto)
    {
        var seen = new HashSet<object>(ReferenceEqualityComparer.Instance);
        var pending = new Stack<object>([root]);
        while (pending.TryPop(out var next))
        {
            if (next is null or string or Pointer || next.GetType().IsPrimitive || !seen.Add(next))
            {
                continue;
            }

            yield return next;
            foreach (var part in goesInto(next) ? Parts(next) : [])
            {
                pending.Push(part);
            }
        }
    }

    private static IEnumerable<object> Parts(object whole)
    {
        if (whole is Array array)
        {
            return array.GetType().GetElementType().IsPrimitive ? [] : array.Cast<object>();
        }

        var fields = new List<FieldInfo>();
        for (var type = whole.GetType(); type is not null && !type.IsDefined(typeof(InlineArrayAttribute)); type = type.BaseType)
        {
            fields.AddRange(
                type.GetFields(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly));
        }

        return fields.Select(field => field.GetValue(whole));
    }
}
