using System.Runtime.CompilerServices;
using Pipeline.Storage.Pages;
using Pipeline.Tables;
using Pipeline.Tables.Facts;

namespace Pipeline.Storage.Results;

/// <summary>What a new version of a result changes in one range of keys: a page to store, and the rows that differ.</summary>
internal sealed class PageChange
{
    private readonly List<(Fact? Before, Fact? After)> _rows = [];
    private readonly FactPage _page = FactPage.Empty;
    private readonly bool _isAllNew;

    /// <summary>A page of a range that had no rows.</summary>
    private PageChange(FactPage page)
    {
        Packed = PackedPage.Whole(page);
        _page = page;
        _isAllNew = true;
    }

    private PageChange(PageReader stored, KeyRange range, List<PageRef> before, PageRef? after)
    {
        if (after is not null)
        {
            _page = after.Load();
            Packed = PageStore.Pack(stored, _page, before.Find(after.Overlaps)?.Identity);
        }

        var position = 0;
        foreach (var old in before)
        {
            position = Compare(new FactPage(stored.Load(old.Identity), [PagedRows.Calculated], old.Count), range, position);
        }

        while (position < _page.Data.Length)
        {
            position = Insert(new Fact(_page, position));
        }
    }

    /// <summary>Null where rows have only gone.</summary>
    public PackedPage? Packed { get; }

    /// <summary>In key order, worked out on all cores. A page that both versions have is not even loaded.</summary>
    public static IEnumerable<PageChange> Between(Database database, List<PageRef> before, IReadOnlyList<PageRef> after)
    {
        var kept = before.Select(page => page.Identity).Intersect(after.Select(page => page.Identity)).ToHashSet();
        var gone = before.FindAll(page => !kept.Contains(page.Identity));
        return KeyRange.Along(after.Where(page => !kept.Contains(page.Identity)))
            .Select(part => new { part.Range, part.Page, Before = gone.FindAll(part.Range.Overlaps) })
            .Where(part => part.Page is not null || part.Before.Count > 0)
            .SelectInParallel(part => part is { Page: { } page, Before.Count: 0 }
                ? new PageChange(page.Load())
                : database.Read(session => new PageChange(new PageReader(session), part.Range, part.Before, part.Page)));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void WriteRows(RowSink sink, long period, Table table)
    {
        var old = table.NewRow();
        var row = table.NewRow();
        foreach (var fact in _isAllNew ? _page : FactPage.Empty)
        {
            sink.Put([period], fact.Read(row));
        }

        foreach (var (before, after) in _rows)
        {
            if (after is { } put)
            {
                sink.Put([period], put.Read(row));
            }

            // SQL holds the key as it is spelt, so a change of letter case leaves an old row to delete.
            if (before?.Read(old) is not null && (after is null || !SpeltAlike(old, row)))
            {
                sink.Delete([period], old);
            }
        }
    }

    private static bool SpeltAlike(Row left, Row right)
    {
        foreach (var column in left.Table.Key)
        {
            if (column.IsText && !left.Utf8(column).SequenceEqual(right.Utf8(column)))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Walks an old page beside the new one, from a position in that.</summary>
    /// <returns>How far it has come in the new one.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Compare(FactPage before, KeyRange range, int position)
    {
        for (var start = 0; start < before.Data.Length;)
        {
            var old = new Fact(before, start);
            start = old.End;
            if (_page.Data.AsSpan(position).StartsWith(before.Data.AsSpan(old.Start..old.End)))
            {
                position += old.End - old.Start;
            }
            else if (range.Holds(old.Key))
            {
                position = Replace(old, position);
            }
        }

        return position;
    }

    /// <summary>Notes the new rows that come before an old one, and what has become of that.</summary>
    private int Replace(in Fact old, int position)
    {
        while (position < _page.Data.Length && new Fact(_page, position) is var next && next.Key.SequenceCompareTo(old.Key) <= 0)
        {
            if (next.Key.SequenceEqual(old.Key))
            {
                if (!next.Body.SequenceEqual(old.Body))
                {
                    _rows.Add((old, next));
                }

                return next.End;
            }

            position = Insert(next);
        }

        _rows.Add((old, null));
        return position;
    }

    private int Insert(in Fact fact)
    {
        _rows.Add((null, fact));
        return fact.End;
    }
}
