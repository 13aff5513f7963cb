using Pipeline.Storage.Results;
using Pipeline.Tables;
using Pipeline.Tables.Facts;

namespace Pipeline.Engine.Flows;

/// <summary>Makes pages of rows that come in key order, and puts them aside. Each page's identity is its hash.</summary>
internal sealed class PageSpooler(Spool spool)
{
    private readonly FactPageWriter _open = new();
    private readonly List<PageRef> _pages = [];

    public int Count { get; private set; }

    /// <summary>The row may be reused at once.</summary>
    public void Add(Row row)
    {
        _open.Add(row, PagedRows.Calculated, line: 0);
        Count++;
        if (_open.IsAtCut)
        {
            Finish();
        }
    }

    /// <summary>Many rows at once. They are cut as if they had come one by one.</summary>
    public void Add(FactPage rows)
    {
        _pages.AddRange(PageCuts.Append(rows, _open).Select(page => PagedRows.Keep(page, spool)));
        Count += rows.Count;
    }

    public IReadOnlyList<PageRef> Finish()
    {
        if (_open.Count > 0)
        {
            _pages.Add(PagedRows.Keep(_open.Finish(), spool));
        }

        return _pages;
    }
}
