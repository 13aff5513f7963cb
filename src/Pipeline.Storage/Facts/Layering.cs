using System.Runtime.CompilerServices;
using Pipeline.Tables;
using Pipeline.Tables.Facts;

namespace Pipeline.Storage.Facts;

/// <summary>
/// Decides which pages a feed should be read from. A book that comes again stays as it came, and of the pages beneath it only the rows
/// that it lacks are copied. Corrections on top of it are merged in once they are many.
/// </summary>
internal static class Layering
{
    private const int MostSmallPages = 200;
    private const int MostLayers = 2;
    private const int MostLayersBeneath = 30;

    /// <summary>The same facts. A page that can stay is given back itself.</summary>
    public static IEnumerable<PageRef> Tidy(List<PageRef> pages, Spool spool)
    {
        var book = LatestBook(pages);
        var reportedAt = book.Min(page => (DateTimeOffset?)page.Origins[0].ReportedAt);
        var isEarlier = pages.ToLookup(page => Array.TrueForAll(page.Origins, origin => origin.ReportedAt < reportedAt));
        List<PageRef> above = [.. isEarlier[false]];
        var below = Beneath(book, [.. isEarlier[true]], spool);
        if (IsCrowded(above, MostLayers))
        {
            return Merge([.. below, .. above], spool);
        }

        return above.Concat(IsCrowded(below, MostLayersBeneath) ? Merge(below, spool) : below);
    }

    private static IEnumerable<PageRef> Merge(List<PageRef> pages, Spool spool) => PageMerge.Merge(pages, PageMerge.LatestWins, spool);

    private static bool IsCrowded(List<PageRef> pages, int mostLayers) =>
        pages.Count(page => page.Count < PageMerge.SmallCount) > MostSmallPages || PageMerge.MostOverlapping(pages, _ => 1) > mostLayers;

    /// <summary>The pages of the latest delivery that is at least half as large as any, in key order. Empty if they overlap.</summary>
    private static List<PageRef> LatestBook(List<PageRef> all)
    {
        var deliveries = all
            .Where(page => page.Origins[0].Delivery is { } id && Array.TrueForAll(page.Origins, origin => origin.Delivery == id))
            .GroupBy(page => page.Origins[0].Delivery, (_, pages) => (Pages: pages.ToList(), Count: pages.Sum(page => (long)page.Count)))
            .Where(delivery => delivery.Count >= PageMerge.SmallCount)
            .ToList();
        var largest = deliveries.Select(delivery => delivery.Count).DefaultIfEmpty().Max();
        var latest = deliveries.Where(delivery => 2 * delivery.Count >= largest)
            .Select(delivery => delivery.Pages)
            .MaxBy(pages => pages[0].Origins[0].ReportedAt) ?? [];
        return PageMerge.MostOverlapping(latest, _ => 1) > 1 ? [] : [.. latest.OrderBy(page => page.FirstKey, Keys.Order)];
    }

    /// <summary>Leaves the pages that still count for the most part, and joins what counts of the others.</summary>
    private static List<PageRef> Beneath(List<PageRef> book, List<PageRef> earlier, Spool spool)
    {
        List<PageRef> kept = [];
        List<PageRef> rests = [];
        foreach (var (page, rest) in earlier.SelectInParallel(page => (page, Rest(page, book))))
        {
            if (rest is null || 2 * rest.Count > page.Count)
            {
                kept.Add(page);
            }
            else if (rest.Count > 0)
            {
                rests.Add(spool.Keep(rest));
            }
        }

        return [.. kept, .. Merge(rests, spool).Select(page => spool.Keep(page.Load()))];
    }

    /// <summary>The facts that the book does not replace; null where that is not worth finding out.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static FactPage? Rest(PageRef page, List<PageRef> book)
    {
        var over = book.FindAll(page.Overlaps);

        // What is left from earlier nights is spread thinly under the whole book.
        var count = over.Sum(other => (long)other.Count);
        if (2 * count < page.Count || (over.Count > 4 && count > 8L * page.Count))
        {
            return null;
        }

        var later = new FactCursor(over);
        var rest = FactPageWriter.OfThread;
        foreach (var fact in page.Load())
        {
            if (later.Take(fact.Key) is not { } rival || fact.Origin.AmendsWhatIsRepeatedBy(rival.Origin))
            {
                rest.Add(fact);
            }
        }

        return rest.Finish();
    }
}
