using System.Buffers.Binary;
using System.Text;

namespace TransactiveOrleans.Formats.Tables.Workbooks;

/// <summary>
/// The container of an .xls workbook: named streams, each a chain of sectors, with a table that links them ([MS-CFB]).
/// </summary>
/// <remarks>
/// A place outside the file throws <see cref="ArgumentOutOfRangeException"/>, and a chain that loops
/// <see cref="InvalidDataException"/>.
/// </remarks>
internal static class CompoundFile
{
    private const int EntryBytes = 128;
    private const int MiniSectorBytes = 64;
    private const int MiniStreamCutoff = 4096;

    /// <summary>The stream of a name; null if there is none.</summary>
    public static byte[]? Stream(byte[] file, string name)
    {
        var size = (Whole(file, 28) >> 16) switch { 9 => 512, 12 => 4096, _ => throw new InvalidDataException() };
        var sectors = file.AsMemory(size);
        var links = Joined(sectors, size, TableSectors(file, size));
        byte[] Chain(int first) => Joined(sectors, size, Follow(links, first));
        var directory = Chain(Whole(file, 48));
        for (var at = 0; at + EntryBytes <= directory.Length; at += EntryBytes)
        {
            if (!Encoding.Unicode.GetString(directory, at, 64).StartsWith($"{name}\0", StringComparison.OrdinalIgnoreCase))
            {
                continue;
            }

            // Short streams lie in small sectors inside the stream of the first entry.
            var (first, length) = (Whole(directory, at + 116), Whole(directory, at + 120));
            var stream = length >= MiniStreamCutoff
                ? Chain(first)
                : Joined(Chain(Whole(directory, 116)), MiniSectorBytes, Follow(Chain(Whole(file, 60)), first));
            return stream.AsSpan(0, length).ToArray();
        }

        return null;
    }

    private static int Whole(ReadOnlySpan<byte> bytes, int at) => BinaryPrimitives.ReadInt32LittleEndian(bytes[at..]);

    /// <summary>The sectors of the table of links. The header lists the first, and a chain of further lists the rest.</summary>
    private static List<int> TableSectors(byte[] file, int size)
    {
        var found = Enumerable.Range(0, 109).Select(i => Whole(file, 76 + (4 * i))).ToList();
        var seen = new HashSet<int>();
        for (var list = Whole(file, 68); list >= 0 && found.Count < Whole(file, 44);)
        {
            var at = seen.Add(list) ? checked((list + 1) * size) : throw new InvalidDataException();
            found.AddRange(Enumerable.Range(0, (size / 4) - 1).Select(i => Whole(file, at + (4 * i))));
            list = Whole(file, at + size - 4);
        }

        return [.. found.Take(Whole(file, 44)).TakeWhile(sector => sector >= 0)];
    }

    private static IEnumerable<int> Follow(byte[] links, int first)
    {
        for (var sector = first; sector >= 0; sector = Whole(links, checked(4 * sector)))
        {
            yield return sector;
        }
    }

    /// <summary>Some sectors, one after the other. None may come twice, so the result is no larger than the file.</summary>
    private static byte[] Joined(ReadOnlyMemory<byte> sectors, int size, IEnumerable<int> numbers)
    {
        using var joined = new MemoryStream();
        var seen = new HashSet<int>();
        foreach (var number in numbers)
        {
            var rest = seen.Add(number) ? sectors.Span[checked(number * size)..] : throw new InvalidDataException();
            joined.Write(rest[..Math.Min(size, rest.Length)]);
        }

        return joined.ToArray();
    }
}
