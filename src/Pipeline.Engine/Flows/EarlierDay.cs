using Pipeline.Storage.Facts;
using Pipeline.Storage.Records;
using Pipeline.Tables;
using Pipeline.Tables.Facts;

namespace Pipeline.Engine.Flows;

/// <summary>
/// A feed as it stood on an earlier day. That is dear to merge from its history, so it is merged once for all the flows that ask, and
/// kept in a temporary file until any input changes.
/// </summary>
internal sealed class EarlierDay
{
    private const long MostInMemory = 4 << 20;

    private readonly Lock _merging = new();
    private List<PageRef>? _pages;

    public static IReadOnlyList<PageRef> Of(Snapshot snapshot, Feed feed, DateOnly day)
    {
        snapshot.Reads(feed);
        var place = (typeof(EarlierDay), feed, day);
        var kept = snapshot.Once(place, () => snapshot.Memo.Latest(place, InputOf(snapshot), () => new EarlierDay()));
        lock (kept._merging)
        {
            return kept._pages ??= Keep(snapshot.AsItStoodOn(feed, day));
        }
    }

    private static string InputOf(Snapshot snapshot) => snapshot.Database.Read(session =>
        $"{FactLog.Last(session, snapshot.Revision)} {Rulings.Last(session, snapshot.Revision)} {ErasureLog.All(session).Count}");

    // Other snapshots may still be reading when this day is replaced. So the file is closed when its last page is collected.
    private static List<PageRef> Keep(IEnumerable<PageRef> pages)
    {
        var spool = new Spool(MostInMemory);
        return [.. pages.Select(page => spool.Keep(page.Load()))];
    }
}
