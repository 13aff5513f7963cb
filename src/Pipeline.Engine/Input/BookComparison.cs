using System.Runtime.CompilerServices;
using Pipeline.Storage;
using Pipeline.Storage.Facts;
using Pipeline.Tables;
using Pipeline.Tables.Facts;

namespace Pipeline.Engine.Input;

/// <summary>A delivery's table held against the stored one. Both are streamed, so the size of the book does not matter.</summary>
/// <param name="Before">How many rows were running before it.</param>
/// <param name="Absent">How many of those it lacks, and nothing later has reported.</param>
internal sealed record BookComparison(long Before, long Absent)
{
    /// <summary>
    /// Far fewer rows than are stored cannot be most of those that run, and spare a small correction the reading of the book.
    /// </summary>
    private const int MostStoredForEachNamed = 50;

    public static bool MayNameMost(Database database, Feed feed, long named) =>
        named * MostStoredForEachNamed >= Read(database, feed).Layers.Sum(page => (long)page.Count);

    public static BookComparison Of(Database database, Feed feed, WholeTable delivered)
    {
        var stored = Read(database, feed);
        bool IsEarlier(Origin origin) => origin.ReportedAt < delivered.ReportedAt;

        using var spool = new Spool();
        var since = stored.From(origin => !IsEarlier(origin)).Layers;
        List<PageRef> named = PageMerge.MostOverlapping(since, _ => 1) > 1
            ? [.. PageMerge.Merge(since, PageMerge.LatestWins, spool).Select(page => spool.Keep(page.Load()))]
            : [.. since.OrderBy(page => page.FirstKey, Keys.Order)];
        var pages = stored.From(IsEarlier).Pages(spool).SelectInParallel(page => Of(page.Load(), named, feed, delivered)).ToList();
        return new BookComparison(pages.Sum(page => page.Before), pages.Sum(page => page.Absent));
    }

    private static StoredFeed Read(Database database, Feed feed) =>
        database.Read(session => StoredFeed.Read(session, feed, session.LatestRevision()));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static BookComparison Of(FactPage earlier, List<PageRef> named, Feed feed, WholeTable delivered)
    {
        var since = new FactCursor(named);
        var row = feed.Table.NewRow();
        var running = 0;
        var absent = 0;
        foreach (var fact in earlier)
        {
            if (!(feed.Table.End is { } end && fact.Has(end) && fact.Read(row)[end] < delivered.StateOn))
            {
                running++;
                absent += since.Take(fact.Key) is null && !delivered.Spares(fact.Key) ? 1 : 0;
            }
        }

        return new BookComparison(running, absent);
    }
}
