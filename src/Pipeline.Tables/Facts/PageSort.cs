using System.Runtime.CompilerServices;

namespace Pipeline.Tables.Facts;

/// <summary>
/// Sorts the pages of a file that came in no order, on all cores. Each such page spans all keys. So all are sliced at the same keys, and
/// the slices of each range are sorted together.
/// </summary>
internal static class PageSort
{
    private const int FewLayers = 8;
    private const int SamplesPerRange = 16;
    private const long BatchBytes = 64 << 20;

    /// <summary>The same facts in a few sorted layers, one for each batch that fits in memory.</summary>
    public static IReadOnlyList<PageRef> InFewLayers(IReadOnlyList<PageRef> pages, Spool spool)
    {
        if (PageMerge.MostOverlapping(pages, _ => 1) <= FewLayers)
        {
            return pages;
        }

        long bytes = 0;
        var batches = pages.GroupBy(page => (bytes += page.Bytes) / BatchBytes).ToList();
        return [.. batches.SelectMany(batch => Sort([.. batch])).Select(page => batches.Count == 1 ? PageRef.Of(page) : spool.Keep(page))];
    }

    private static IEnumerable<FactPage> Sort(List<PageRef> batch)
    {
        List<FactPage> pages = [.. batch.SelectInParallel(page => page.Load())];
        var limits = Limits(pages);
        var slices = pages.SelectInParallel(page => Slice(page, limits)).ToList();
        return Enumerable.Range(0, limits.Count).SelectInParallel(range => Join(slices, range)).Where(page => page.Count > 0);
    }

    /// <summary>The key before which each range ends. The last is empty, and sets no limit.</summary>
    private static List<byte[]> Limits(List<FactPage> pages)
    {
        const int Every = FactPage.FullCount / SamplesPerRange;
        var samples = pages.Index().SelectInParallel(entry => Sample(entry.Item, entry.Index * 31 % Every, Every));
        return [.. samples.SelectMany(keys => keys).Order(Keys.Order).Chunk(SamplesPerRange).Skip(1).Select(keys => keys[0]), []];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static List<byte[]> Sample(FactPage page, int first, int every)
    {
        var keys = new List<byte[]>();
        var place = 0;
        foreach (var fact in page)
        {
            if (place++ % every == first)
            {
                keys.Add(fact.Key.ToArray());
            }
        }

        return keys;
    }

    private static FactRun[] Slice(FactPage page, List<byte[]> limits)
    {
        var slices = new FactRun[limits.Count];
        var start = 0;
        for (var range = 0; start < page.Data.Length; range++)
        {
            var first = new Fact(page, start);
            if (limits[range].Length == 0 || first.Key.SequenceCompareTo(limits[range]) < 0)
            {
                slices[range] = FactRun.Before(limits[range], page, first);
                start = slices[range].Last.End;
            }
        }

        return slices;
    }

    private static FactPage Join(List<FactRun[]> slices, int range)
    {
        var page = FactPageWriter.OfThread;
        foreach (var run in slices.Select(ofPage => ofPage[range]).Where(run => run.Count > 0))
        {
            page.Add(run);
        }

        return page.Finish();
    }
}
