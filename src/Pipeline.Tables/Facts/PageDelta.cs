using System.IO.Compression;
using System.Runtime.CompilerServices;

namespace Pipeline.Tables.Facts;

/// <summary>
/// A page as its differences from another, fact by fact. Line numbers go apart, since one new row in a file moves all those after it.
/// docs/storage.md has the format.
/// </summary>
internal static class PageDelta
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

    /// <exception cref="InvalidDataException">The two do not belong together, or one is damaged.</exception>
    public static byte[] Apply(byte[] basis, byte[] delta, int pageBytes)
    {
        try
        {
            var position = 1;
            var steps = Expand(delta, ref position);
            var page = new Rebuilder(basis, new LineReader((LinesFrom)delta[0], Expand(delta, ref position)), pageBytes);
            page.Follow(steps);
            return page.Finish();
        }
        catch (Exception error) when (error is IndexOutOfRangeException or ArgumentException or OverflowException)
        {
            throw new InvalidDataException(null, error);
        }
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

    private static byte[] Expand(byte[] delta, ref int position)
    {
        var plain = new byte[(int)Varint.Read(delta, ref position)];
        return BrotliDecoder.TryDecompress(ReadSized(delta, ref position), plain, out _) ? plain : throw new InvalidDataException();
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

    private sealed class Rebuilder(byte[] basis, LineReader lines, int pageBytes)
    {
        private readonly byte[] _page = GC.AllocateUninitializedArray<byte>(pageBytes);
        private int _length;
        private int _inBasis;

        public void Follow(byte[] steps)
        {
            for (var position = 0; position < steps.Length;)
            {
                position = Follow(steps, position);
            }
        }

        public byte[] Finish() => _length == _page.Length ? _page : throw new InvalidDataException();

        /// <returns>Where the next step starts.</returns>
        private int Follow(byte[] steps, int position)
        {
            var code = Varint.Read(steps, ref position);
            var number = (int)(code >> 2);
            switch ((Step)(code & 3))
            {
                case Step.Keep:
                    Keep(number);
                    break;
                case Step.Drop:
                    for (; number > 0; number--)
                    {
                        _ = TakeOld();
                    }

                    break;
                case Step.Patch:
                    Patch(TakeOld(), number, ReadSized(steps, ref position));
                    break;
                default:
                    var head = steps.AsSpan(position, number);
                    position += number;
                    Put(head, 0, ReadSized(steps, ref position), []);
                    break;
            }

            return position;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private Packed TakeOld()
        {
            var old = new Packed(basis, _inBasis);
            _inBasis = old.Exists ? old.End : throw new InvalidDataException();
            return old;
        }

        /// <summary>All that lies between two lines that have changed is copied in one piece.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void Keep(int count)
        {
            var copied = _inBasis;
            for (; count > 0; count--)
            {
                var old = TakeOld();
                var line = lines.Next(old.Line);
                if (line != old.Line)
                {
                    Write(basis.AsSpan(copied, old.LineStart - copied));
                    WriteVarint(line);
                    copied = old.LineEnd;
                }
            }

            Write(basis.AsSpan(copied, _inBasis - copied));
        }

        private void Patch(Packed old, int same, ReadOnlySpan<byte> differences)
        {
            var body = old.Body;
            Put(old.Head, old.Line, body[..same], differences);
            for (var back = 1; back <= Math.Min(differences.Length, body.Length); back++)
            {
                _page[_length - back] = unchecked((byte)(_page[_length - back] + body[^back]));
            }
        }

        private void Put(ReadOnlySpan<byte> head, int oldLine, ReadOnlySpan<byte> body, ReadOnlySpan<byte> restOfBody)
        {
            Write(head);
            WriteVarint(lines.Next(oldLine));
            WriteVarint(body.Length + restOfBody.Length);
            Write(body);
            Write(restOfBody);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private void WriteVarint(int value)
        {
            var length = _length;
            Varint.Write(_page, ref length, (ulong)value);
            _length = length;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private void Write(ReadOnlySpan<byte> bytes)
        {
            bytes.CopyTo(_page.AsSpan(_length));
            _length += bytes.Length;
        }
    }
}
