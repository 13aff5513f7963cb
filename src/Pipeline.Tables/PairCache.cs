using System.Runtime.CompilerServices;

namespace Pipeline.Tables;

/// <summary>
/// Remembers what two names mean, by their very spelling. Millions of rows name the same few units, and this spares folding each. A pair
/// whose place is taken is not remembered. Any number of threads may use it.
/// </summary>
internal sealed class PairCache<T>
{
    private const int Bits = 11;

    private readonly Entry?[] _entries = new Entry?[1 << Bits];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Entry? Find(ReadOnlySpan<byte> first, ReadOnlySpan<byte> second) =>
        _entries[PlaceOf(first, second)] is { } entry && first.SequenceEqual(entry.First) && second.SequenceEqual(entry.Second)
            ? entry
            : null;

    public T Offer(ReadOnlySpan<byte> first, ReadOnlySpan<byte> second, T value)
    {
        _entries[PlaceOf(first, second)] ??= new Entry(first.ToArray(), second.ToArray(), value);
        return value;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint PlaceOf(ReadOnlySpan<byte> first, ReadOnlySpan<byte> second) =>
        unchecked(((Glance(first) * 0x9E3779B1) + Glance(second)) * 0x85EBCA6B) >> (32 - Bits);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint Glance(ReadOnlySpan<byte> name) =>
        name.IsEmpty ? 0 : unchecked((uint)(name.Length + (name[0] << 8) + (name[name.Length / 2] << 16) + (name[^1] << 24)));

    internal sealed record Entry(byte[] First, byte[] Second, T Value);
}
