using System.IO.Compression;
using System.Runtime.CompilerServices;

namespace Pipeline.Tables.Facts;

/// <summary>
/// A page as its differences from another, fact by fact. Line numbers go apart, since one new row in a file moves all those after it.
/// docs/storage.md has the format.
/// </summary>
internal static partial class PageDelta
{
    private const int Quality = 2;
    private const int Window = 20;

    private enum Step
    {
        Keep,
        Drop,
        Patch,
        Add,
    }

    // These loops run for each fact but are entered only for each page, too seldom for the runtime to optimise them by itself.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static byte[] Between(byte[] basis, byte[] page)
    {
        var steps = new StepWriter();
        var sorted = new LineWriter(LinesFrom.FactBefore);
        var unsorted = new LineWriter(LinesFrom.Neighbour);
        var old = new Packed(basis, 0);
        for (var fact = new Packed(page, 0); fact.Exists; fact = fact.Next)
        {
            var isKnown = old.Exists && old.Head.SequenceEqual(fact.Head);
            while (!isKnown && old.Exists && old.Key.SequenceCompareTo(fact.Key) < 0)
            {
                steps.Repeat(Step.Drop);
                old = old.Next;
                isKnown = old.Exists && old.Head.SequenceEqual(fact.Head);
            }

            sorted.Add(isKnown ? old.Line : 0, fact.Line);
            unsorted.Add(isKnown ? old.Line : 0, fact.Line);
            if (!isKnown)
            {
                steps.Add(fact);
                continue;
            }

            steps.Change(old.Body, fact.Body);
            old = old.Next;
        }

        var lines = unsorted.Errors.Length < sorted.Errors.Length ? unsorted : sorted;
        var delta = new ByteWriter();
        delta.Write((byte)lines.From);
        Compress(steps.Finish(), delta);
        Compress(lines.Errors, delta);
        return delta.ToArray();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ReadOnlySpan<byte> ReadSized(byte[] data, scoped ref int position)
    {
        var length = (int)Varint.Read(data, ref position);
        position += length;
        return data.AsSpan(position - length, length);
    }

    private static void Compress(ByteWriter plain, ByteWriter output)
    {
        var packed = new byte[BrotliEncoder.GetMaxCompressedLength(plain.Length)];
        _ = BrotliEncoder.TryCompress(plain.Written, packed, out var length, Quality, Window);
        output.WriteVarint((ulong)plain.Length);
        output.WriteSized(packed.AsSpan(0, length));
    }

    /// <summary>A fact's bytes. Its head is all that comes before its line.</summary>
    private readonly struct Packed
    {
        private readonly byte[] _data;
        private readonly int _start;
        private readonly int _bodyStart;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Packed(byte[] data, int position)
        {
            unchecked
            {
                _data = data;
                _start = position;
                if (position < data.Length)
                {
                    var keyLength = (int)Varint.Read(data, ref position);
                    position += keyLength;
                    _ = Varint.Read(data, ref position);
                    LineStart = position;
                    Line = (int)Varint.Read(data, ref position);
                    LineEnd = position;
                    var bodyLength = (int)Varint.Read(data, ref position);
                    _bodyStart = position;
                    End = position + bodyLength;
                }
            }
        }

        public int LineStart { get; }

        public int Line { get; }

        public int LineEnd { get; }

        public int End { get; }

        public bool Exists => _start < _data.Length;

        public ReadOnlySpan<byte> Key
        {
            get
            {
                var position = _start;
                return ReadSized(_data, ref position);
            }
        }

        public ReadOnlySpan<byte> Head => _data.AsSpan(_start, LineStart - _start);

        public ReadOnlySpan<byte> Body => _data.AsSpan(_bodyStart, End - _bodyStart);

        public Packed Next
        {
            [MethodImpl(MethodImplOptions.AggressiveInlining)]
            get => new(_data, End);
        }
    }

    private sealed class StepWriter
    {
        private readonly ByteWriter _steps = new();
        private Step _running;
        private int _count;

        public void Repeat(Step step)
        {
            if (step != _running)
            {
                Finish();
            }

            _running = step;
            _count++;
        }

        public void Add(Packed fact)
        {
            Begin(Step.Add, fact.Head.Length);
            _steps.Write(fact.Head);
            _steps.WriteSized(fact.Body);
        }

        public void Change(ReadOnlySpan<byte> old, ReadOnlySpan<byte> body)
        {
            var same = body.CommonPrefixLength(old);
            if (same == body.Length && same == old.Length)
            {
                Repeat(Step.Keep);
                return;
            }

            // An amount that moves a little differs by small numbers, and the bytes after it by zeros. Both compress well.
            Begin(Step.Patch, same);
            _steps.WriteVarint((ulong)(body.Length - same));
            for (var index = same; index < body.Length; index++)
            {
                var opposite = index + old.Length - body.Length;
                _steps.Write(unchecked((byte)(body[index] - (opposite < 0 ? 0 : old[opposite]))));
            }
        }

        public ByteWriter Finish()
        {
            if (_count > 0)
            {
                _steps.WriteVarint(((ulong)_count << 2) | (uint)_running);
            }

            _count = 0;
            return _steps;
        }

        private void Begin(Step step, int number) => Finish().WriteVarint(((ulong)number << 2) | (uint)step);
    }
}
