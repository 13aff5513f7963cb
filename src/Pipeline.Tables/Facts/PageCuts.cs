using System.IO.Hashing;
using System.Runtime.CompilerServices;

namespace Pipeline.Tables.Facts;

/// <summary>
/// Where a sorted stream of facts is cut into pages. The keys decide, and not the count, so a new row leaves the other cuts in place and
/// tonight's pages can be stored as their differences from last night's.
/// </summary>
internal static class PageCuts
{
    private const int LeastCount = FactPage.FullCount / 2;
    private const int LongCount = 3 * LeastCount;

    /// <summary>Whether a page ends after this key, given what it holds by then.</summary>
    public static bool IsAfter(ReadOnlySpan<byte> key, int count, int bytes)
    {
        if (count < LeastCount && bytes < FactPage.FullBytes / 2)
        {
            return false;
        }

        var oneIn = count < LongCount && bytes < FactPage.FullBytes ? 4096UL : 256UL;
        return bytes >= 2 * FactPage.FullBytes || (XxHash3.HashToUInt64(key) & (oneIn - 1)) == 0;
    }

    /// <summary>The same facts, cut at those places.</summary>
    public static IEnumerable<FactPage> Recut(IEnumerable<FactPage> sorted)
    {
        var open = new FactPageWriter();
        foreach (var full in sorted.SelectMany(page => Append(page, open)))
        {
            yield return full;
        }

        if (open.Count > 0)
        {
            yield return open.Finish();
        }
    }

    /// <summary>Adds the facts of a page to those that are open, and gives each page that they fill.</summary>
    public static IEnumerable<FactPage> Append(FactPage page, FactPageWriter open)
    {
        for (var start = 0; start < page.Data.Length;)
        {
            var run = UpToCut(page, start, open);
            open.Add(run);
            start = run.Last.End;
            if (open.IsAtCut)
            {
                yield return open.Finish();
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static FactRun UpToCut(FactPage page, int start, FactPageWriter open)
    {
        var first = new Fact(page, start);
        var last = first;
        var count = 1;
        for (; last.End < page.Data.Length && !IsAfter(last.Key, open.Count + count, open.Bytes + last.End - start); count++)
        {
            last = new Fact(page, last.End);
        }

        return new FactRun(page, first, last, count);
    }
}
