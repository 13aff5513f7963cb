using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace Pipeline.Tables;

// The stored form of a row, as docs/storage.md describes it: a mask of the cells present, then each of them.
internal sealed partial class Row
{
    public void Pack(ByteWriter output)
    {
        unchecked
        {
            var room = output.Reserve(MostPackedBytes());
            var at = 0;
            Varint.Write(room, ref at, _present);
            for (var left = _present; left != 0; left &= left - 1)
            {
                var index = BitOperations.TrailingZeroCount(left);
                var cell = _cells[index];
                if (Table.Texts.Has(index))
                {
                    Varint.Write(room, ref at, (uint)cell);
                    Slice(cell).CopyTo(room[at..]);
                    at += (int)cell;
                }
                else if (Table.Floats.Has(index))
                {
                    BinaryPrimitives.WriteInt64LittleEndian(room[at..], cell);
                    at += sizeof(long);
                }
                else
                {
                    Varint.Write(room, ref at, Varint.Unsigned(cell));
                }
            }

            output.Advance(at);
        }
    }

    /// <summary>
    /// Becomes the row packed at <paramref name="position"/>, and moves that past it. Text stays in <paramref name="data"/>.
    /// </summary>
    public Row Unpack(byte[] data, ref int position)
    {
        unchecked
        {
            var cells = _cells;
            var texts = Table.Texts;
            var floats = Table.Floats;
            var at = position;
            _present = Varint.Read(data, ref at);
            for (var left = _present; left != 0; left &= left - 1)
            {
                var index = BitOperations.TrailingZeroCount(left);
                if (texts.Has(index))
                {
                    var length = (int)Varint.Read(data, ref at);
                    cells[index] = ((long)at << 32) | (uint)length;
                    at += length;
                }
                else if (floats.Has(index))
                {
                    cells[index] = BinaryPrimitives.ReadInt64LittleEndian(data.AsSpan(at));
                    at += sizeof(long);
                }
                else
                {
                    cells[index] = Varint.Signed(Varint.Read(data, ref at));
                }
            }

            // To store a reference costs more than to compare it, and a whole page of rows has the same.
            if (_text != data)
            {
                _text = data;
            }

            position = at;
            return this;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int MostPackedBytes()
    {
        var bytes = (_cells.Length + 1) * Varint.Longest;
        for (var left = _present & Table.Texts.Bits; left != 0; left &= left - 1)
        {
            bytes += unchecked((int)_cells[BitOperations.TrailingZeroCount(left)]);
        }

        return bytes;
    }
}
