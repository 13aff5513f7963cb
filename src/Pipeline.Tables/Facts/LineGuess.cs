using System.Numerics;
using System.Runtime.CompilerServices;

namespace Pipeline.Tables.Facts;

/// <summary>What the line of a fact is guessed from. The numbers are stored.</summary>
internal enum LinesFrom
{
    /// <summary>The line of the fact before. That suits a file in key order.</summary>
    FactBefore = 0,

    /// <summary>The line that it had in the basis.</summary>
    Basis = 1,

    /// <summary>That line, moved as far as the last fact that stood near it. Rows that join or leave move their neighbours alike.</summary>
    Neighbour = 2,
}

/// <summary>Guesses the lines of a page's facts, one after the other, so that a <see cref="PageDelta"/> stores only the errors.</summary>
internal abstract class LineGuess(LinesFrom from)
{
    private const int BitsOfBand = 6;

    private readonly int[] _moves = new int[from == LinesFrom.Neighbour ? 32 << BitsOfBand : 1];

    public LinesFrom From { get; } = from;

    /// <summary>What the guess is counted from.</summary>
    protected int StartFor(int oldLine) => From == LinesFrom.FactBefore ? 0 : oldLine;

    /// <summary>How far from its start the last comparable line lay.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected ref int MoveFor(int oldLine)
    {
        if (From != LinesFrom.Neighbour)
        {
            _moves[0] = From == LinesFrom.Basis ? 0 : _moves[0];
            return ref _moves[0];
        }

        var dropped = Math.Max(0, BitOperations.Log2((uint)oldLine) - BitsOfBand);
        return ref _moves[(dropped << BitsOfBand) + (oldLine >> dropped)];
    }
}

internal sealed class LineWriter(LinesFrom from) : LineGuess(from)
{
    public ByteWriter Errors { get; } = new(FactPage.FullCount);

    /// <param name="oldLine">Its line in the basis; 0 for a new fact.</param>
    /// <param name="line">Its line now.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int oldLine, int line)
    {
        ref var move = ref MoveFor(oldLine);
        var guessed = move;
        move = line - StartFor(oldLine);
        Errors.WriteVarint(Varint.Unsigned((long)move - guessed));
    }
}

internal sealed class LineReader(LinesFrom from, byte[] errors) : LineGuess(from)
{
    private int _position;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Next(int oldLine)
    {
        ref var move = ref MoveFor(oldLine);
        move = (int)(move + Varint.Signed(Varint.Read(errors, ref _position)));
        return StartFor(oldLine) + move;
    }
}
