using System.Buffers.Binary;
using System.Text;

namespace TransactiveOrleans.Formats.Tables.Workbooks;

/// <summary>
/// Reads the records of an .xls workbook ([MS-XLS]): a type, a length and a body, which may run on in further records.
/// </summary>
internal sealed class RecordReader(byte[] stream)
{
    private const int Continuation = 0x3C;

    private int _at;
    private int _end;

    /// <summary>Where the present record begins.</summary>
    public int Position { get; private set; }

    public int Type { get; private set; }

    /// <summary>The bytes that are left of the present record.</summary>
    public int Left => _end - _at;

    public bool Next()
    {
        if (_end + 4 > stream.Length)
        {
            return false;
        }

        Position = _end;
        Type = BinaryPrimitives.ReadUInt16LittleEndian(stream.AsSpan(Position));
        _at = Position + 4;
        _end = _at + BinaryPrimitives.ReadUInt16LittleEndian(stream.AsSpan(Position + 2));
        return _end <= stream.Length ? true : throw new InvalidDataException();
    }

    /// <summary>Moves into the record that continues this one, if this is used up and there is one.</summary>
    public bool HasMore() =>
        Left > 0 || (_end + 4 <= stream.Length && stream[_end] == Continuation && stream[_end + 1] == 0 && Next());

    public int Byte() => Take(1)[0];

    public int Short() => BinaryPrimitives.ReadUInt16LittleEndian(Take(2));

    public int Whole() => BinaryPrimitives.ReadInt32LittleEndian(Take(4));

    public long Bits() => BinaryPrimitives.ReadInt64LittleEndian(Take(8));

    /// <summary>A number in four bytes: the head of a double or a whole number, perhaps in hundredths.</summary>
    public double Packed()
    {
        var bits = Whole();
        var number = (bits & 2) != 0 ? bits >> 2 : BitConverter.Int64BitsToDouble((long)(bits & ~3) << 32);
        return (bits & 1) != 0 ? number / 100 : number;
    }

    /// <summary>Text of so many characters. Each record that it runs on in says anew whether they take one byte or two.</summary>
    public string Text(int length)
    {
        var flags = Byte();
        var formatting = ((flags & 8) != 0 ? 4L * Short() : 0) + ((flags & 4) != 0 ? Whole() : 0);
        var text = new StringBuilder();
        while (text.Length < length)
        {
            flags = Left == 0 ? Byte() : flags;
            var width = 1 + (flags & 1);
            var bytes = Take(Math.Max(1, Math.Min(length - text.Length, Left / width)) * width);
            text.Append((width == 1 ? Encoding.Latin1 : Encoding.Unicode).GetString(bytes));
        }

        while (formatting > 0)
        {
            formatting -= HasMore() ? Take((int)Math.Min(formatting, Left)).Length : throw new InvalidDataException();
        }

        return text.ToString();
    }

    private ReadOnlySpan<byte> Take(int count)
    {
        if (!HasMore() || count > Left)
        {
            throw new InvalidDataException();
        }

        _at += count;
        return stream.AsSpan(_at - count, count);
    }
}
