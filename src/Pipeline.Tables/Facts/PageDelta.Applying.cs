using System.IO.Compression;
using System.Runtime.CompilerServices;

namespace Pipeline.Tables.Facts;

// Rebuilds a page from its basis and its differences.
internal static partial class PageDelta
{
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

    private static byte[] Expand(byte[] delta, ref int position)
    {
        var plain = new byte[(int)Varint.Read(delta, ref position)];
        return BrotliDecoder.TryDecompress(ReadSized(delta, ref position), plain, out _) ? plain : throw new InvalidDataException();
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
