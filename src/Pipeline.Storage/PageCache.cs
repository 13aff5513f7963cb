using System.Collections.Concurrent;

namespace Pipeline.Storage;

/// <summary>
/// The first pages that a short-lived process stores or loads, up to a budget. A night reads its book several times from front to back,
/// so to drop old pages for new ones would only lose them all.
/// </summary>
internal sealed class PageCache(long mostBytes)
{
    private readonly ConcurrentDictionary<string, byte[]> _pages = new();
    private long _bytes;

    public static PageCache None { get; } = new(0);

    public bool HasRoom => Interlocked.Read(ref _bytes) < mostBytes;

    public byte[]? Find(string hash) => _pages.GetValueOrDefault(hash);

    public void Offer(string hash, byte[] page)
    {
        if (HasRoom && _pages.TryAdd(hash, page))
        {
            Interlocked.Add(ref _bytes, page.Length);
        }
    }
}
