namespace Pipeline.Tables.Facts;

/// <summary>Collects facts in any order and makes a sorted page of them. It can be used again afterwards.</summary>
/// <param name="bytes">How large a page is expected.</param>
internal sealed class FactPageWriter(int bytes = 64)
{
    private static readonly ThreadLocal<FactPageWriter> Shared = new(() => new FactPageWriter());

    private readonly ByteWriter _data = new(bytes);
    private readonly ByteWriter _key = new();
    private readonly ByteWriter _body = new();
    private readonly Dictionary<Origin, int> _origins = [];
    private (Origin? Origin, int Index) _latestOrigin;
    private (int Start, int KeyStart, int KeyLength) _last;
    private bool _ascending = true;

    /// <summary>An empty one whose buffers have grown already. Finish it before anything else on this thread can ask for it.</summary>
    public static FactPageWriter OfThread => Shared.Value!.Clear();

    public int Count { get; private set; }

    public int Bytes => _data.Length;

    public bool IsFull => Count >= FactPage.FullCount || Bytes >= FactPage.FullBytes;

    /// <summary>For facts that come in key order: whether the page should end after the last one.</summary>
    public bool IsAtCut => PageCuts.IsAfter(LastKey, Count, Bytes);

    private ReadOnlySpan<byte> LastKey => _data.Buffer.AsSpan(_last.KeyStart, _last.KeyLength);

    /// <summary>Adds a fact that is one row.</summary>
    public void Add(Row row, Origin origin, int line) =>
        Add(Keys.Write(row, row.Table.Key.Length, _key.Clear()).Written, row, origin, line);

    /// <summary>The same for a row whose key is at hand.</summary>
    public void Add(ReadOnlySpan<byte> key, Row row, Origin origin, int line)
    {
        _body.Clear().Write(0);
        row.Pack(_body);
        Add(key, _body.Written, origin, line);
    }

    /// <summary>Adds a group or a document. Its rows come by part and then in key order.</summary>
    public void Add(Feed feed, IReadOnlyList<Row> rows, Origin origin, int line)
    {
        _body.Clear();
        foreach (var row in rows)
        {
            _body.Write((byte)feed.PartOf(row.Table));
            row.Pack(_body);
        }

        Add(Keys.Write(rows[0], feed.KeyLength, _key.Clear()).Written, _body.Written, origin, line);
    }

    public void Add(in Fact fact) => Add(fact.Key, fact.Body, fact.Origin, fact.Line);

    public void Add(in FactRun run)
    {
        Add(run.First);
        var start = run.First.End;

        // Facts name their origins by position. Where that stays the same, they are copied as they are.
        if (run.Count > 2 && run is { HasOneOrigin: true, Page.HasRepeats: false } && _latestOrigin.Index == run.First.OriginIndex)
        {
            _data.Write(run.Page.Data.AsSpan(start..run.Last.Start));
            Count += run.Count - 2;
            start = run.Last.Start;
        }

        while (start < run.Last.End)
        {
            var fact = new Fact(run.Page, start);
            Add(fact);
            start = fact.End;
        }
    }

    public void Add(ReadOnlySpan<byte> key, ReadOnlySpan<byte> body, Origin origin, int line)
    {
        _ascending = _ascending && (Count == 0 || LastKey.SequenceCompareTo(key) < 0);
        var room = _data.Reserve(key.Length + body.Length + (4 * Varint.Longest));
        var at = 0;
        Varint.Write(room, ref at, (ulong)key.Length);
        _last = (_data.Length, _data.Length + at, key.Length);
        key.CopyTo(room[at..]);
        at += key.Length;
        Varint.Write(room, ref at, (ulong)IndexOf(origin));
        Varint.Write(room, ref at, (ulong)line);
        Varint.Write(room, ref at, (ulong)body.Length);
        body.CopyTo(room[at..]);
        _data.Advance(at + body.Length);
        Count++;
    }

    public FactPage Finish()
    {
        var page = _ascending
            ? new FactPage(_data.ToArray(), [.. _origins.Keys], Count, _last.Start)
            : KeySort.Sort(_data, [.. _origins.Keys], Count);
        Clear();
        return page;
    }

    public FactPageWriter Clear()
    {
        _data.Clear();
        _origins.Clear();
        (Count, _ascending, _last, _latestOrigin) = (0, true, default, default);
        return this;
    }

    private int IndexOf(Origin origin)
    {
        if (!ReferenceEquals(origin, _latestOrigin.Origin))
        {
            _origins.TryAdd(origin, _origins.Count);
            _latestOrigin = (origin, _origins[origin]);
        }

        return _latestOrigin.Index;
    }
}
