namespace Pipeline.Tables.Facts;

internal static class PageRows
{
    public static IEnumerable<Fact> Facts(this IEnumerable<PageRef> pages)
    {
        foreach (var page in pages)
        {
            foreach (var fact in page.Load())
            {
                yield return fact;
            }
        }
    }

    /// <summary>The same pages, for tasks that walk neighbouring ranges of keys at once. The last few stay loaded for all.</summary>
    public static List<PageRef> Shared(this IReadOnlyList<PageRef> pages)
    {
        var places = Enumerable.Range(0, (2 * Environment.ProcessorCount) + 2).Select(_ => new Place()).ToList();
        return [.. pages.Select((page, number) => page.LoadedBy(() => places[number % places.Count].Load(page), () => page.Identity))];
    }

    /// <summary>Streams pages whose facts are single rows, through one reused row.</summary>
    public static IEnumerable<Row> Rows(this IEnumerable<PageRef> pages, Table table)
    {
        var row = table.NewRow();
        foreach (var page in pages)
        {
            foreach (var fact in page.Load())
            {
                yield return fact.Read(row);
            }
        }
    }

    private sealed class Place
    {
        private readonly Lock _loading = new();
        private PageRef? _held;
        private FactPage _page = FactPage.Empty;

        public FactPage Load(PageRef page)
        {
            lock (_loading)
            {
                _page = _held == page ? _page : page.Load();
                _held = page;
                return _page;
            }
        }
    }
}
