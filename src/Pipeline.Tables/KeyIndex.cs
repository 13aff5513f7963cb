using System.IO.Hashing;
using System.Runtime.CompilerServices;

namespace Pipeline.Tables;

/// <summary>
/// Numbers distinct keys from 0 in the order in which they are added. The keys lie end to end in one buffer, so millions of them cost
/// a few bytes each and no objects. Once it is filled, any number of threads may search it.
/// </summary>
internal sealed class KeyIndex
{
    public const int Absent = -1;

    // Keys come from outside. A seed that differs from process to process keeps them from being chosen to collide.
    private static readonly long Seed = Random.Shared.NextInt64();

    private readonly ByteWriter _keys = new();
    private readonly List<int> _starts = [0];
    private Slot[] _slots;

    public KeyIndex(int expected = 0) => _slots = new Slot[Math.Max(16, expected + (expected / 2) + 1)];

    public int Count => _starts.Count - 1;

    public long Bytes => _keys.Buffer.Length + (4L * _starts.Capacity) + (8L * _slots.Length);

    public int Find(ReadOnlySpan<byte> key) => SlotOf(key, Hash(key)).NumberPlusOne - 1;

    /// <summary>
    /// Finds many keys at once. In a large index each step of a search waits for memory. Here each step is taken for all keys before the
    /// next, so the processor waits for many at a time.
    /// </summary>
    /// <param name="keys">End to end.</param>
    /// <param name="ends">Where each ends. A few hundred are best.</param>
    /// <param name="numbers">Receives what <see cref="Find"/> gives for each.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void FindAll(ReadOnlySpan<byte> keys, ReadOnlySpan<int> ends, Span<int> numbers)
    {
        Span<uint> hashes = stackalloc uint[ends.Length];
        for (var index = 0; index < ends.Length; index++)
        {
            hashes[index] = Hash(KeyAt(keys, ends, index));
        }

        // The steps before the last only bring the slots, the starts and the keys into the processor's cache.
        for (var index = 0; index < ends.Length; index++)
        {
            numbers[index] = _slots[Home(hashes[index])].NumberPlusOne;
        }

        for (var index = 0; index < ends.Length; index++)
        {
            numbers[index] = Candidate(hashes[index]);
        }

        foreach (ref var number in numbers)
        {
            number = _starts[number];
        }

        foreach (ref var start in numbers)
        {
            start = _keys.Buffer[start];
        }

        for (var index = 0; index < ends.Length; index++)
        {
            numbers[index] = SlotOf(KeyAt(keys, ends, index), hashes[index]).NumberPlusOne - 1;
        }
    }

    /// <summary>The key's number, which is <see cref="Count"/> before the call if the key is new.</summary>
    public int Add(ReadOnlySpan<byte> key)
    {
        var hash = Hash(key);
        ref var slot = ref SlotOf(key, hash);
        if (slot.NumberPlusOne != 0)
        {
            return slot.NumberPlusOne - 1;
        }

        _keys.Write(key);
        _starts.Add(_keys.Length);
        slot = new Slot(hash, Count);
        if (Count > _slots.Length - (_slots.Length / 4))
        {
            Grow();
        }

        return Count - 1;
    }

    private static uint Hash(ReadOnlySpan<byte> key) => unchecked((uint)XxHash3.HashToUInt64(key, Seed));

    private static ReadOnlySpan<byte> KeyAt(ReadOnlySpan<byte> keys, ReadOnlySpan<int> ends, int index) =>
        keys[(index == 0 ? 0 : ends[index - 1])..ends[index]];

    /// <summary>The number of the first key with this hash; 0 if there is none.</summary>
    private int Candidate(uint hash)
    {
        var place = Home(hash);
        while (_slots[place].NumberPlusOne != 0 && _slots[place].Hash != hash)
        {
            place = After(place);
        }

        return Math.Max(0, _slots[place].NumberPlusOne - 1);
    }

    private int Home(uint hash) => (int)(((ulong)hash * (uint)_slots.Length) >> 32);

    private int After(int place) => place + 1 == _slots.Length ? 0 : place + 1;

    private ref Slot SlotOf(ReadOnlySpan<byte> key, uint hash)
    {
        for (var place = Home(hash); ; place = After(place))
        {
            ref var slot = ref _slots[place];
            if (slot.NumberPlusOne == 0
                || (slot.Hash == hash
                    && key.SequenceEqual(_keys.Buffer.AsSpan(_starts[slot.NumberPlusOne - 1].._starts[slot.NumberPlusOne]))))
            {
                return ref slot;
            }
        }
    }

    private void Grow()
    {
        var old = _slots;
        _slots = new Slot[old.Length * 2];
        foreach (var slot in old)
        {
            if (slot.NumberPlusOne != 0)
            {
                var place = Home(slot.Hash);
                while (_slots[place].NumberPlusOne != 0)
                {
                    place = After(place);
                }

                _slots[place] = slot;
            }
        }
    }

    private readonly record struct Slot(uint Hash, int NumberPlusOne);
}
