using System.Runtime.CompilerServices;

namespace Pipeline.Tables.Facts;

/// <summary>Neighbouring facts of a page, at least one.</summary>
internal readonly record struct FactRun(FactPage Page, Fact First, Fact Last, int Count)
{
    public bool HasOneOrigin { get => field || Page.Origins.Length == 1; private init; }

    /// <summary>From a fact on for as long as the origin stays the same.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static FactRun OfOneOrigin(FactPage page, Fact first)
    {
        var last = first;
        var count = 1;
        while (last.End < page.Data.Length && new Fact(page, last.End) is var next && next.OriginIndex == first.OriginIndex)
        {
            last = next;
            count++;
        }

        return new FactRun(page, first, last, count) { HasOneOrigin = true };
    }

    /// <summary>From a fact up to the last one before a key; without a key, to the end of its page.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static FactRun Before(ReadOnlySpan<byte> key, FactPage page, Fact first)
    {
        var last = first;
        var count = 1;
        while (last.End < page.Data.Length && new Fact(page, last.End) is var next && (key.IsEmpty || next.Key.SequenceCompareTo(key) < 0))
        {
            last = next;
            count++;
        }

        return new FactRun(page, first, last, count);
    }
}
