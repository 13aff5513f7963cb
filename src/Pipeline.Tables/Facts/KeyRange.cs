namespace Pipeline.Tables.Facts;

/// <summary>The keys after one and up to another. A null sets no limit.</summary>
internal sealed record KeyRange(byte[]? After, byte[]? UpTo)
{
    /// <summary>
    /// Shares all keys out among sorted pages, so that each can be joined with other pages by itself. The last range has no page.
    /// </summary>
    public static IEnumerable<RangeOfPage> Along(IEnumerable<PageRef> pages)
    {
        byte[]? after = null;
        foreach (var page in pages)
        {
            yield return new RangeOfPage(new KeyRange(after, page.LastKey), page);
            after = page.LastKey;
        }

        yield return new RangeOfPage(new KeyRange(after, null), null);
    }

    public bool Holds(ReadOnlySpan<byte> key) => Reaches(key) && StartsBefore(key);

    public bool Overlaps(PageRef page) => Reaches(page.FirstKey) && StartsBefore(page.LastKey);

    private bool Reaches(ReadOnlySpan<byte> key) => UpTo is null || key.SequenceCompareTo(UpTo) <= 0;

    private bool StartsBefore(ReadOnlySpan<byte> key) => After is null || key.SequenceCompareTo(After) > 0;
}

internal sealed record RangeOfPage(KeyRange Range, PageRef? Page);
