using System.Buffers;
using System.Buffers.Binary;
using System.Text;
using Pipeline.Actuarial;

namespace Pipeline.Tables;

/// <summary>
/// Keys as bytes that sort in key order. Identifiers are folded to upper case here, so that neither a database's collation nor the
/// machine's culture decides what is the same.
/// </summary>
internal static class Keys
{
    public static IComparer<byte[]> Order { get; } = Comparer<byte[]>.Create((left, right) => left.AsSpan().SequenceCompareTo(right));

    /// <summary>The key of a table whose key is one identifier.</summary>
    public static byte[] Of(Identifier identifier) => [.. Encoding.UTF8.GetBytes(identifier.Folded), 0];

    /// <summary>The key that the first <paramref name="columns"/> key columns of a row make; all of them by default.</summary>
    public static byte[] Of(Row row, int? columns = null) => Write(row, columns ?? row.Table.Key.Length, new ByteWriter(32)).ToArray();

    /// <summary>The identifiers that a key holds, which may be that of only the leading columns.</summary>
    public static IEnumerable<(TextColumn Column, string Folded)> IdentifiersIn(byte[] key, Table table)
    {
        var start = 0;
        foreach (var column in table.Key.TakeWhile(_ => start < key.Length))
        {
            var end = column is TextColumn ? Array.IndexOf(key, (byte)0, start) : start + (key[start] * sizeof(long));
            if (column is TextColumn text)
            {
                yield return (text, Encoding.UTF8.GetString(key.AsSpan(start..end)));
            }

            start = end + 1;
        }
    }

    public static ByteWriter Write(Row row, int columns, ByteWriter key)
    {
        foreach (var column in row.Table.Key.AsSpan(0, columns))
        {
            if (column.IsText)
            {
                WriteIdentifier(row.Utf8(column), key);
            }
            else
            {
                WriteNumber(row.Has(column) ? row.Raw(column) : (column as IntegerColumn)?.BlankMeans, column.IsFloating, key);
            }
        }

        return key;
    }

    public static ByteWriter WriteIdentifier(ReadOnlySpan<byte> text, ByteWriter key)
    {
        var room = key.Reserve(text.Length + 1);
        if (text.Length < sizeof(ulong) ? Ascii.ToUpper(text, room, out _) == OperationStatus.Done : TryUpperByWords(text, room))
        {
            room[^1] = 0;
            key.Advance(room.Length);
        }
        else
        {
            key.Write(Of(Encoding.UTF8.GetString(text)));
        }

        return key;
    }

    /// <summary>Eight letters at a time, for names that are too short for the vectors of the library.</summary>
    /// <returns>Whether all are ASCII.</returns>
    private static bool TryUpperByWords(ReadOnlySpan<byte> text, Span<byte> upper)
    {
        const ulong EachByte = 0x0101010101010101;
        const ulong HighBits = 0x80 * EachByte;
        var seen = 0UL;
        for (var next = 0; next < text.Length; next += sizeof(ulong))
        {
            var at = Math.Min(next, text.Length - sizeof(ulong));
            var word = BinaryPrimitives.ReadUInt64LittleEndian(text[at..]);
            var fromA = unchecked(word + ((0x80 - 'a') * EachByte));
            var pastZ = unchecked(word + ((0x7F - 'z') * EachByte));
            BinaryPrimitives.WriteUInt64LittleEndian(upper[at..], word ^ ((fromA & ~pastZ & HighBits) >> 2));
            seen |= word;
        }

        return (seen & HighBits) == 0;
    }

    private static void WriteNumber(long? cell, bool floating, ByteWriter key)
    {
        key.Write(cell.HasValue ? (byte)1 : (byte)0);
        if (cell is { } value)
        {
            BinaryPrimitives.WriteInt64BigEndian(key.Take(8), floating && value < 0 ? ~value : value ^ long.MinValue);
        }
    }
}
