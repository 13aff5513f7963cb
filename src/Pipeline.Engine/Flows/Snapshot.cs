using System.Collections.Concurrent;
using Pipeline.Storage;
using Pipeline.Storage.Facts;
using Pipeline.Storage.Results;
using Pipeline.Tables;
using Pipeline.Tables.Facts;

namespace Pipeline.Engine.Flows;

/// <summary>A fact with its rows unpacked.</summary>
internal sealed record LoadedFact(Fact Fact, IReadOnlyList<Row> Rows)
{
    public Row Head => Rows[0];

    public Finding Reject(Column column, string reason, Row? row = null) => Fact.Reject(row ?? Head, column, reason);

    public Finding Warn(Column column, string reason, Row? row = null) => Reject(column, reason, row) with { Severity = Severity.Warning };
}

/// <summary>
/// The facts and results as they stood at one revision. Nothing stored is ever changed, so it holds no lock and no transaction, and it
/// can be taken again years later.
/// </summary>
internal sealed class Snapshot : IDisposable
{
    private const long TypicalWorkingBytes = 32 << 10;

    private readonly ConcurrentDictionary<object, object> _loaded = new();
    private readonly bool _fromOriginals;
    private readonly (Flow Flow, Snapshot Whole)? _reader;

    private Snapshot(Database database, long revision, Memo memo, bool fromOriginals) =>
        (Database, Revision, Memo, _fromOriginals) = (database, revision, memo, fromOriginals);

    private Snapshot(Snapshot whole, Flow reader)
        : this(whole.Database, whole.Revision, whole.Memo, whole._fromOriginals)
    {
        _reader = (reader, whole);
        Spool = whole.Spool;
        Rereading = whole.Rereading;
    }

    private Snapshot(Snapshot whole, IReadOnlyList<Restatement> supposed)
        : this(whole.Database, whole.Revision, whole.Memo, whole._fromOriginals)
    {
        Supposed = supposed;
        Spool = whole.Spool;
    }

    public Database Database { get; }

    public long Revision { get; }

    /// <summary>Work that earlier calculations in this process have done already.</summary>
    public Memo Memo { get; }

    /// <summary>Room for large intermediate results, until the snapshot is disposed.</summary>
    public Spool Spool { get; } = new();

    /// <summary>The valuation date; null until one has been set.</summary>
    public DateOnly? AsOf => RevaluedOn ?? Setting.AsOf.In(this);

    /// <summary>Set where today's input is looked at as of another day. Stored results do not fit such a snapshot.</summary>
    public DateOnly? RevaluedOn { get; private init; }

    /// <summary>False where it supposes other input or another day.</summary>
    public bool IsAsStored => RevaluedOn is null && Supposed.Count == 0;

    private IReadOnlyList<Restatement> Supposed { get; init; } = [];

    private Rereading? Rereading { get; init; }

    public static Snapshot Latest(Database database, Memo? memo = null) =>
        new(database, database.Read(session => session.LatestRevision()), memo ?? Memo.None, fromOriginals: false);

    /// <summary>As things stood at an earlier revision.</summary>
    public static Snapshot At(Database database, long revision) => new(database, revision, Memo.None, fromOriginals: true);

    /// <summary>What a stored result was calculated from. Compacted pages are kept only for current results.</summary>
    public static Snapshot Behind(Database database, StoredResult result, Memo? memo = null) =>
        new(database, result.InputRevision, memo ?? Memo.None, fromOriginals: !result.IsCurrent);

    /// <summary>The same, always from the input as it was received and with nothing remembered.</summary>
    public static Snapshot FromOriginals(Database database, StoredResult result, Rereading? rereading = null) =>
        new(database, result.InputRevision, Memo.None, fromOriginals: true) { Rereading = rereading };

    /// <summary>
    /// What a flow may see of this snapshot. Nothing would make its results stale when an undeclared source changes, so to read one
    /// is a fault of the program.
    /// </summary>
    public Snapshot DeclaredBy(Flow flow) => Once((flow, "declared"), () => new Snapshot(this, flow));

    public Snapshot Revalued(Flow flow, DateOnly day) => Once((flow, day), () => new Snapshot(this, flow) { RevaluedOn = day });

    /// <summary>
    /// As if some small feeds held other rows, to try something out. Stored results do not fit it, and it lasts as long as this one.
    /// </summary>
    public Snapshot Supposing(IReadOnlyList<Restatement> feeds) => new(this, feeds);

    /// <summary>Whoever reads a source past the snapshot, at its revision, says so here.</summary>
    public void Reads(Feed source)
    {
        if (_reader is var (flow, _) && !flow.Reads.Contains(source))
        {
            throw new InvalidOperationException($"The flow {flow} reads {source}, which it does not declare.");
        }
    }

    /// <summary>A large feed's current facts, streamed in key order.</summary>
    public IEnumerable<PageRef> Pages(Feed feed) =>
        Supposed.FirstOrDefault(other => other.Feed == feed)?.Pages ?? Log(feed).Merge(Stored(feed), Spool);

    /// <summary>
    /// The same as it stood on a day: for each key, the latest report that describes that day or an earlier one. A key that was retracted
    /// is gone on every day, since it should never have been there. One that had long ended may be left out.
    /// </summary>
    public IEnumerable<PageRef> AsItStoodOn(Feed feed, DateOnly day)
    {
        if (!HasMovedOnSince(feed, day))
        {
            return Pages(feed);
        }

        var all = Originals(feed);
        var then = all with { WholeTables = all.WholeTables.UpTo(day) };
        return then.SinceLastWholeDeliveries().From(origin => Describes(feed, origin, day)).Pages(Spool);
    }

    /// <summary>Whether any report of a feed describes a later day.</summary>
    public bool HasMovedOnSince(Feed feed, DateOnly day)
    {
        var all = Originals(feed);
        return all.WholeTables.UpTo(day).Identity != all.WholeTables.Identity
            || all.Segments.Any(segment => Array.Exists(segment.Page.Origins, origin => !Describes(feed, origin, day)));
    }

    /// <summary>The day that the facts of an origin describe; null while no valuation date has been set.</summary>
    public DateOnly? StateOn(Feed feed, Origin origin) =>
        origin.StateOn ?? Once((feed, "dates"), () => new DefaultDates(Database, feed, Revision)).Of(origin);

    /// <summary>Equal for two snapshots only if the feed is the same in both.</summary>
    public string Identity(Feed feed) => Memo.KeyOf(Stored(feed).Select(page => page.Identity).Append(Log(feed).WholeTables.Identity));

    /// <summary>A small feed's current facts, in key order.</summary>
    public IReadOnlyList<LoadedFact> Facts(Feed feed) => Once((feed, "facts"), () =>
    {
        var facts = new List<LoadedFact>();
        foreach (var page in Pages(feed))
        {
            foreach (var fact in page.Load())
            {
                facts.Add(new LoadedFact(fact, fact.Rows(feed)));
            }
        }

        return facts;
    });

    public IEnumerable<Row> Rows(Feed feed) => Facts(feed).SelectMany(fact => fact.Rows);

    /// <summary>The fact with this key, reading only the pages that could hold it.</summary>
    public LoadedFact? Find(Feed feed, byte[] key) =>
        Log(feed).Merge([.. Stored(feed).Where(page => page.Spans(key))], Spool)
            .Select(page => page.Load().Find(key))
            .FirstOrDefault(found => found is not null) is { } fact ? new LoadedFact(fact, fact.Rows(feed)) : null;

    /// <summary>Where the latest report on a key came from, also if it retracts the key.</summary>
    public Origin? LatestOn(Feed feed, byte[] key) => PageMerge
        .Merge([.. Stored(feed).Where(page => page.Spans(key))], PageMerge.LatestWins, Spool)
        .Select(page => page.Load().Find(key)?.Origin)
        .FirstOrDefault(origin => origin is not null);

    /// <summary>The feed's rejections that have not been mended, and those of input that may belong to any table.</summary>
    public IReadOnlyList<Finding> Rejections(Feed feed) => Once((feed, "rejections"), () =>
    {
        Reads(feed);
        return OpenFindings()
            .Where(open => open.Finding.Severity == Severity.Rejected && (open.Feed == feed.Name || open.MayConcernAnyFeed))
            .Select(open => open.Finding)
            .ToList();
    });

    public IReadOnlyList<OpenFinding> OpenFindings() =>
        Once("findings", () => Database.Read(session => FindingLog.Open(session, Revision)));

    /// <summary>A flow's results for the present period, by subject.</summary>
    public IReadOnlyList<StoredResult> Results(Flow flow) => Once((flow, "results"), () =>
    {
        if (_reader is var (reader, whole))
        {
            return flow == reader || reader.Upstream().Contains(flow)
                ? whole.Results(flow)
                : throw new InvalidOperationException($"The flow {reader} reads the results of {flow}, which it does not follow.");
        }

        var period = flow.Period(this);
        return Database.Read(session => ResultLog.At(session, flow.Name, period, Revision));
    });

    public StoredResult? Result(Flow flow, string subject = Flow.Whole) =>
        Results(flow).FirstOrDefault(result => result.Subject == subject);

    public T Working<T>(ResultKind<T> kind, StoredResult result)
        where T : class => Once((result.Id, kind), () => Memo.Get(
        () => $"{result.Id}|{result.ContentHash}", () => Database.Read(session => kind.Read(session, result)), _ => TypicalWorkingBytes));

    public T Working<T>(Flow<T> flow, StoredResult result)
        where T : class => Working(flow.Kind, result);

    /// <summary>The workings of all of a flow's results for the present period, by subject.</summary>
    public IReadOnlyList<T> Workings<T>(Flow<T> flow)
        where T : class => [.. Results(flow).Select(result => Working(flow, result))];

    public IReadOnlyList<Row> Rows(StoredResult result, Table table) =>
        Once((result.Id, table), () => Database.Read(session => ResultLog.Rows(session, result, table)));

    /// <summary>A result table across all of a flow's subjects, in its own order or else by key.</summary>
    public IReadOnlyList<Row> Rows(Flow flow, Table table)
    {
        var byKey = Results(flow).SelectMany(result => Rows(result, table)).OrderBy(row => Keys.Of(row), Keys.Order);
        return table.ListedBy is { } order ? [.. byKey.OrderBy(order)] : [.. byKey];
    }

    public IReadOnlyList<PageRef> Pages(StoredResult result, Table table) =>
        Database.Read(session => PagedRows.Pages(session, result, table));

    /// <summary>The rejections and warnings that the current results carry.</summary>
    public IReadOnlyList<Finding> CalculatedFindings() => Once("calculated findings", () =>
        Catalog.Current.Flows.SelectMany(Results)
            .SelectMany(result => Database.Read(session => ResultLog.Findings(session, result))).Distinct()
            .ToList());

    /// <summary>All open rejections and warnings, on the input and from calculations, by file and line.</summary>
    public IReadOnlyList<Finding> Findings() => Once("all findings", () => OpenFindings()
        .Select(open => open.Finding with { Key = null })
        .Concat(CalculatedFindings())
        .Distinct()
        .OrderBy(finding => finding.File, StringComparer.Ordinal)
        .ThenBy(finding => finding.Line)
        .ThenBy(finding => finding.Column, StringComparer.Ordinal)
        .ThenBy(finding => finding.Reason, StringComparer.Ordinal)
        .ToList());

    /// <summary>Loads something once for all the subjects that are calculated from this snapshot.</summary>
    public T Once<T>(object key, Func<T> load)
        where T : class => (T)_loaded.GetOrAdd(key, _ => load());

    public void Dispose() => Spool.Dispose();

    private bool Describes(Feed feed, Origin origin, DateOnly day) => origin.Retracts || !(StateOn(feed, origin) > day);

    private StoredFeed Originals(Feed feed) => Once((feed, "originals"), () =>
    {
        Reads(feed);
        return Database.Read(session => StoredFeed.Read(session, feed, Revision, fromOriginals: true));
    });

    private StoredFeed Log(Feed feed) => Once((feed, "log"), () =>
    {
        Reads(feed);
        return Rereading?.At(feed, Revision) ?? Database.Read(session => StoredFeed.Read(session, feed, Revision, _fromOriginals));
    });

    private List<PageRef> Stored(Feed feed) => Once((feed, "pages"), () =>
    {
        var pages = Log(feed).Layers;
        return Memo.HasRoomFor(pages.Sum(page => (long)page.Bytes)) ? pages.ConvertAll(Remembered) : pages;
    });

    private PageRef Remembered(PageRef page) => page.Count < PageMerge.SmallCount
        ? page
        : page.LoadedBy(() => Memo.Get(() => page.Identity, page.Load, _ => page.Bytes), () => page.Identity);
}
