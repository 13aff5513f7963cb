using System.Runtime.CompilerServices;

namespace Pipeline.Tables.Facts;

/// <summary>One fact where it lies in a page: a row, a group of rows or a document.</summary>
internal readonly struct Fact
{
    private readonly FactPage _page;
    private readonly int _keyStart;
    private readonly int _keyLength;
    private readonly int _origin;
    private readonly int _bodyStart;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Fact(FactPage page, int start)
    {
        unchecked
        {
            var data = page.Data;
            (_page, Start) = (page, start);
            _keyLength = (int)Varint.Read(data, ref start);
            _keyStart = start;
            start += _keyLength;
            _origin = (int)Varint.Read(data, ref start);
            Line = (int)Varint.Read(data, ref start);
            var bodyLength = (int)Varint.Read(data, ref start);
            (_bodyStart, End) = (start, start + bodyLength);
        }
    }

    public int Start { get; }

    public int End { get; }

    /// <summary>The line of its first row in the file, or the row's position in the event.</summary>
    public int Line { get; }

    public ReadOnlySpan<byte> Key => _page.Data.AsSpan(_keyStart, _keyLength);

    /// <summary>Its rows, packed, each after the number of its part.</summary>
    public ReadOnlySpan<byte> Body => _page.Data.AsSpan(_bodyStart, End - _bodyStart);

    /// <summary>The place of its origin among those of its page.</summary>
    public int OriginIndex => _origin;

    public Origin Origin => _page.Origins[_origin];

    /// <summary>Whether its first or only row has a cell. That shows without reading the row.</summary>
    public bool Has(Column column)
    {
        var position = _bodyStart + 1;
        return new ColumnSet(Varint.Read(_page.Data, ref position)).Has(column.Index);
    }

    /// <summary>Reads the first or only row into <paramref name="row"/>, without allocating.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Row Read(Row row)
    {
        var position = _bodyStart + 1;
        return row.Unpack(_page.Data, ref position);
    }

    /// <summary>All of its rows, by part and then in key order.</summary>
    public List<Row> Rows(Feed feed)
    {
        var rows = new List<Row>();
        for (var position = _bodyStart; position < End;)
        {
            rows.Add(feed.Parts[_page.Data[position++]].Table.NewRow().Unpack(_page.Data, ref position));
        }

        return rows;
    }

    /// <summary>A rejection of this fact that only a calculation can find, such as a policy in a tariff that does not exist.</summary>
    public Finding Reject(Row row, Column column, string reason) =>
        new(Severity.Rejected, Origin.Source, Line, column.Name, row.Format(column), reason);
}
