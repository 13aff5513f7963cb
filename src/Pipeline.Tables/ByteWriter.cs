using System.Runtime.CompilerServices;

namespace Pipeline.Tables;

/// <summary>A growing buffer for packed rows, keys and pages.</summary>
internal sealed class ByteWriter(int capacity = 64)
{
    public byte[] Buffer { get; private set; } = GC.AllocateUninitializedArray<byte>(capacity);

    public int Length { get; private set; }

    public ReadOnlySpan<byte> Written => Buffer.AsSpan(0, Length);

    public ByteWriter Clear()
    {
        Length = 0;
        return this;
    }

    public byte[] ToArray()
    {
        var copy = GC.AllocateUninitializedArray<byte>(Length);
        Written.CopyTo(copy);
        return copy;
    }

    /// <summary>Room for up to <paramref name="count"/> bytes, of which <see cref="Advance"/> keeps some.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<byte> Reserve(int count)
    {
        if (Buffer.Length - Length < count)
        {
            Grow(count);
        }

        return Buffer.AsSpan(Length, count);
    }

    public void Advance(int count) => Length += count;

    /// <summary>The next <paramref name="count"/> bytes, for the caller to fill.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<byte> Take(int count)
    {
        var room = Reserve(count);
        Length += count;
        return room;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Write(byte value) => Take(1)[0] = value;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Write(ReadOnlySpan<byte> bytes) => bytes.CopyTo(Take(bytes.Length));

    public void WriteSized(ReadOnlySpan<byte> bytes)
    {
        WriteVarint((ulong)bytes.Length);
        Write(bytes);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void WriteVarint(ulong value)
    {
        var count = 0;
        Varint.Write(Reserve(Varint.Longest), ref count, value);
        Length += count;
    }

    private void Grow(int count)
    {
        var larger = GC.AllocateUninitializedArray<byte>(Math.Max(Buffer.Length * 2, Length + count));
        Written.CopyTo(larger);
        Buffer = larger;
    }
}

/// <summary>Unsigned LEB128: seven bits a byte, the lowest first.</summary>
internal static class Varint
{
    public const int Longest = 10;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Write(Span<byte> data, ref int position, ulong value)
    {
        unchecked
        {
            for (; value >= 0x80; value >>= 7)
            {
                data[position++] = (byte)(value | 0x80);
            }

            data[position++] = (byte)value;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Read(byte[] data, ref int position)
    {
        unchecked
        {
            ulong next = data[position++];
            var value = next & 0x7F;
            for (var shift = 7; next >= 0x80; shift += 7)
            {
                next = data[position++];
                value |= (next & 0x7F) << shift;
            }

            return value;
        }
    }

    /// <summary>Zigzag: small numbers of either sign become small unsigned ones.</summary>
    public static ulong Unsigned(long value) => unchecked((ulong)((value << 1) ^ (value >> 63)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Signed(ulong zigzag) => unchecked((long)(zigzag >> 1) ^ -(long)(zigzag & 1));
}
