namespace Pipeline.Tables.Facts;

/// <summary>A page that is not empty, known by its key range and loaded only when needed.</summary>
internal sealed class PageRef(byte[] firstKey, byte[] lastKey, int count, int bytes, Func<FactPage> load, string? identity = null)
{
    public byte[] FirstKey { get; } = firstKey;

    public byte[] LastKey { get; } = lastKey;

    public int Count { get; } = count;

    public int Bytes { get; } = bytes;

    public bool HasRepeats { get; init; }

    /// <summary>Gives the origins without loading the page.</summary>
    public Func<Origin[]>? ReadOrigins { private get; init; }

    public Origin[] Origins => field ??= ReadOrigins?.Invoke() ?? Load().Origins;

    /// <summary>The same for pages with the same facts from the same origins, so work done on one need not be done again.</summary>
    public string Identity => identity ??= ReadIdentity?.Invoke() ?? IdentityOf(Load());

    private Func<string>? ReadIdentity { get; init; }

    public static PageRef Of(FactPage page) => Of(page, () => page);

    public static PageRef Of(FactPage page, Func<FactPage> load)
    {
        var origins = page.Origins;
        return new PageRef(page.First.Key.ToArray(), page.Last.Key.ToArray(), page.Count, page.Data.Length, load)
        {
            HasRepeats = page.HasRepeats,
            ReadOrigins = () => origins,
        };
    }

    /// <summary>A page with the same keys and origins, which is loaded in another way.</summary>
    public PageRef LoadedBy(Func<FactPage> other, Func<string> otherIdentity) =>
        new(FirstKey, LastKey, Count, Bytes, other) { ReadOrigins = () => Origins, ReadIdentity = otherIdentity };

    /// <summary>The facts of the origins that pass; null if there are none. Only a page that is cut is loaded.</summary>
    public PageRef? From(Predicate<Origin> passes)
    {
        if (Array.TrueForAll(Origins, passes))
        {
            return this;
        }

        return Array.Exists(Origins, passes) && Load().From(passes) is { Count: > 0 } rest ? Of(rest, () => Load().From(passes)) : null;
    }

    public FactPage Load() => load();

    public bool Spans(ReadOnlySpan<byte> key) => key.SequenceCompareTo(FirstKey) >= 0 && key.SequenceCompareTo(LastKey) <= 0;

    public bool Overlaps(PageRef other) => Spans(other.FirstKey) || other.Spans(FirstKey);

    private static string IdentityOf(FactPage page) => page.Hash + string.Concat(page.Origins.Select(origin => "|" + origin.Id));
}
