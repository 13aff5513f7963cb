using Pipeline.Storage.Facts;
using Pipeline.Storage.Records;
using Pipeline.Tables;
using Pipeline.Tables.Facts;

namespace Pipeline.Engine.Flows;

/// <summary>
/// A pass over a large feed that several flows need. The first to ask makes it while the others wait, and its pages stay in a temporary
/// file until any input changes.
/// </summary>
internal static class SharedWork
{
    private const long MostInMemory = 4 << 20;

    /// <summary>What <see cref="Snapshot.AsItStoodOn"/> gives.</summary>
    public static IReadOnlyList<PageRef> EarlierDay(Snapshot snapshot, Feed feed, DateOnly day) =>
        Of(snapshot, (feed, day), [feed], "", spool => snapshot.AsItStoodOn(feed, day).Select(page => spool.Keep(page.Load())).ToList());

    /// <param name="snapshot">What it is worked out from.</param>
    /// <param name="name">Tells it from other work.</param>
    /// <param name="sources">What it reads.</param>
    /// <param name="besides">Names all that it depends on besides the input.</param>
    /// <param name="work">Keeps its pages in the spool that it is given.</param>
    public static T Of<T>(Snapshot snapshot, object name, IEnumerable<Feed> sources, string besides, Func<Spool, T> work)
        where T : class
    {
        foreach (var source in sources)
        {
            snapshot.Reads(source);
        }

        var place = (typeof(SharedWork), name);
        var isShared = snapshot.IsAsStored && snapshot.Memo != Memo.None;
        var slot = snapshot.Once(place, () =>
            isShared ? snapshot.Memo.Latest(place, $"{InputOf(snapshot)} {besides}", () => new Slot<T>()) : new Slot<T>());
        lock (slot.Working)
        {
            // Other snapshots may still be reading when shared work is replaced. So its file is closed when its last page is collected.
            return slot.Value ??= work(isShared ? new Spool(MostInMemory) : snapshot.Spool);
        }
    }

    private static string InputOf(Snapshot snapshot) => snapshot.Database.Read(session =>
        $"{FactLog.Last(session, snapshot.Revision)} {Rulings.Last(session, snapshot.Revision)} {ErasureLog.All(session).Count}");

    private sealed class Slot<T>
    {
        public Lock Working { get; } = new();

        public T? Value { get; set; }
    }
}
