using System.IO.Hashing;
using System.Security.Cryptography;
using System.Text.Json;
using System.Text.Json.Serialization;
using Pipeline.Storage.Pages;
using Pipeline.Tables;
using Pipeline.Tables.Facts;
using Stored = (long Id, long ReportedAt, byte[] FirstKey, byte[] LastKey, int Count, int Bytes, string Hash, string Origins, long? BodyId,
    byte[]? Body);

namespace Pipeline.Storage.Facts;

/// <summary>A stored page of facts.</summary>
internal sealed record Segment(long Id, DateTimeOffset ReportedAt, string Hash, PageRef Page)
{
    /// <summary>The segment that holds its bytes: an earlier one, if the same page came again.</summary>
    public long BodyId { get; init; } = Id;

    public long Revision => Id / Transaction.IdsPerRevision;
}

/// <param name="Segment">An original with the same bytes as a page that has come.</param>
/// <param name="IsCurrent">Whether nothing has been reported over it since. An amendment is no report.</param>
internal sealed record EarlierCopy(Segment Segment, bool IsCurrent);

/// <summary>
/// Every fact ever accepted, as an append-only log of sorted pages. Readers merge them, and the latest report of a key wins.
/// </summary>
internal static class FactLog
{
    /// <param name="transaction">The one that stores it.</param>
    /// <param name="feed">Whose facts.</param>
    /// <param name="page">Not empty.</param>
    /// <param name="isOriginal">False for a merged copy.</param>
    /// <param name="bodyId">A segment that holds the same bytes already.</param>
    /// <param name="packed">What <see cref="Pack"/> has made of it.</param>
    public static void Append(
        Transaction transaction, Feed feed, FactPage page, bool isOriginal = true, long? bodyId = null, PackedPage? packed = null)
    {
        var id = transaction.NextId();
        var isLarge = bodyId is null && page.Count >= PageMerge.SmallCount;

        // Copies are swept away, so nothing may rest on them.
        long? mark = bodyId is null && isOriginal && MayHaveForerunner(page) ? MarkOf(page) : null;
        if (mark is not null)
        {
            PageStore.Save(transaction, packed ?? Pack(transaction, feed, page));
            transaction.Database.Pages.Offer(page.Hash, page.Data);
        }

        transaction.InsertLater(Sql.Add, new
        {
            id,
            feed = feed.Name,
            revision = transaction.Revision,
            isOriginal,
            reportedAt = page.Origins.Max(origin => origin.ReportedAt).Stored(),
            firstKey = page.First.Key.ToArray(),
            lastKey = page.Last.Key.ToArray(),
            count = page.Count,
            bytes = page.Data.Length,
            hash = page.Hash,
            origins = JsonSerializer.Serialize(page.Origins, FactJson.Default.OriginArray),
            bodyId,
            mark,
        });
        if (bodyId is null && mark is null)
        {
            transaction.InsertLater(Sql.AddBody, new { id, body = page.Data });
        }

        // A large page gains nothing by waiting, and would be held in memory.
        if (isLarge)
        {
            transaction.Flush();
        }
    }

    /// <summary>A small page has none worth having, and neither has one that small events share.</summary>
    public static bool MayHaveForerunner(FactPage page) => page.Count >= PageMerge.SmallCount && page.Origins.Length < page.Count / 2;

    public static PackedPage Pack(Session session, Feed feed, FactPage page)
    {
        var stored = new PageReader(session);
        var forerunner = session.Scalar<string>(Sql.Marked, new { feed = feed.Name, mark = MarkOf(page) });
        var packed = PageStore.Pack(stored, page, forerunner);

        // Tonight's book will be held against last night's, most of which has just been rebuilt.
        var cache = session.Database.Pages;
        if (cache.HasRoom && packed.Basis is not null && forerunner is not null && stored.TryLoad(forerunner) is { } lastNight)
        {
            cache.Offer(forerunner, lastNight);
        }

        return packed;
    }

    /// <summary>Too short to name a key, and long enough to find last night's page with the same first one.</summary>
    public static long MarkOf(FactPage page) => XxHash32.HashToUInt32(page.First.Key);

    /// <summary>For each of these hashes, the latest original with those very bytes.</summary>
    public static Dictionary<string, EarlierCopy> LatestCopies(Session session, Feed feed, IEnumerable<string> hashes)
    {
        var copies = Segments(session, session.QueryAmong<Stored>(Sql.LatestCopies, new { feed = feed.Name }, hashes.Distinct()));
        var current = session.QueryAmong<long>(Sql.Current, null, copies.Select(copy => (object)copy.Id)).ToHashSet();
        return copies.ToDictionary(copy => copy.Hash, copy => new EarlierCopy(copy, current.Contains(copy.Id)));
    }

    /// <summary>Whether a feed has facts, or has had new ones after a segment.</summary>
    public static bool HasAny(Session session, Feed feed, long after = 0) =>
        session.Scalar<int>(Sql.Any, new { feed = feed.Name, after }) > 0;

    /// <summary>The keys, of those given, for which a fact was reported after <paramref name="instant"/>.</summary>
    public static HashSet<string> ReportedAfter(Session session, Feed feed, IReadOnlyList<byte[]> keys, DateTimeOffset instant)
    {
        var found = new HashSet<string>();
        var later = List(session, Sql.LiveAfter, new { feed = feed.Name, reportedAt = instant.Stored(), small = 0 });
        foreach (var range in later.Count == 0 ? [] : Rulings.Of(session, feed, long.MaxValue).Admit(later).Select(segment => segment.Page))
        {
            var spanned = keys.Where(key => range.Spans(key)).ToList();
            var page = spanned.Count == 0 ? FactPage.Empty : range.Load();
            found.UnionWith(spanned.Where(key => page.Find(key)?.Origin.ReportedAt > instant).Select(Convert.ToHexString));
        }

        return found;
    }

    /// <summary>The pages that make up a feed at a recent revision.</summary>
    public static List<Segment> Live(Session session, Feed feed, long revision) =>
        List(session, Sql.Live, new { feed = feed.Name, revision, small = PageMerge.SmallCount });

    /// <summary>The pages as they were received, up to any revision, however old.</summary>
    public static List<Segment> Originals(Session session, Feed feed, long revision) =>
        List(session, Sql.Originals, new { feed = feed.Name, revision, small = PageMerge.SmallCount });

    /// <summary>Every page that is stored, whether original or copy, current or retired.</summary>
    public static List<Segment> All(Session session, Feed feed) =>
        List(session, Sql.All, new { feed = feed.Name, small = PageMerge.SmallCount });

    /// <summary>The originals stored since a revision, without loading any.</summary>
    public static List<Segment> OriginalsSince(Session session, Feed feed, long revision, long upTo = long.MaxValue) =>
        List(session, Sql.OriginalsSince, new { feed = feed.Name, firstId = revision * Transaction.IdsPerRevision, upTo });

    /// <summary>The id of the last page of any feed up to a revision; 0 if there is none.</summary>
    public static long Last(Session session, long revision) =>
        session.Scalar<long?>(Sql.Last, new { limit = (revision + 1) * Transaction.IdsPerRevision }) ?? 0;

    /// <summary>How many facts have been received in all, each time that they came.</summary>
    public static long CountOriginals(Session session) => session.Scalar<long?>(Sql.CountOriginals) ?? 0;

    /// <summary>The origins of the facts that release 0.1.0 stored, each with the revision whose valuation date they describe.</summary>
    public static IEnumerable<(Origin Origin, long Revision)> DatedOrigins(Session session, Feed feed) => session
        .Query<(string Origins, long Revision)>(Sql.Dated, new { feed = feed.Name })
        .SelectMany(row => OriginsIn(row.Origins).Select(origin => (origin, row.Revision)));

    private static List<Segment> List(Session session, string sql, object arguments) =>
        Segments(session, session.Query<Stored>(sql, arguments));

    private static List<Segment> Segments(Session session, List<Stored> rows)
    {
        // The pages that were committed together mostly have the same origins.
        var parsed = rows.Select(row => row.Origins).Distinct()
            .ToDictionary(json => json, json => new Lazy<Origin[]>(() => OriginsIn(json)));
        return rows.ConvertAll(row => SegmentOf(session.Database, row, parsed[row.Origins]));
    }

    private static Segment SegmentOf(Database database, Stored row, Lazy<Origin[]> origins)
    {
        var id = row.BodyId ?? row.Id;
        FactPage Load() =>
            new(row.Body is null ? BodyOf(database, id, row.Hash) : Checked(row.Body, row.Hash, id), origins.Value, row.Count);

        var page = new PageRef(row.FirstKey, row.LastKey, row.Count, row.Bytes, Load, row.Hash + row.Origins)
        {
            ReadOrigins = () => origins.Value,
        };
        return new Segment(row.Id, Instants.From(row.ReportedAt), row.Hash, page) { BodyId = id };
    }

    private static Origin[] OriginsIn(string json) => JsonSerializer.Deserialize(json, FactJson.Default.OriginArray) ?? [];

    private static byte[] BodyOf(Database database, long id, string hash)
    {
        var page = database.Pages.Find(hash) ?? database.Read(session =>
            session.Scalar<byte[]>(Sql.Body, new { id }) is { } body ? Checked(body, hash, id) : PageStore.Load(session, hash));
        database.Pages.Offer(hash, page);
        return page;
    }

    private static byte[] Checked(byte[] body, string hash, long id) =>
        Convert.ToHexStringLower(SHA256.HashData(body)) == hash
        ? body
        : throw new StoreException($"Segment {id} of the stored input is missing or does not match its hash.");

    private static class Sql
    {
        public const string Add = """
            INSERT INTO segments (
                segment_id, feed, revision, is_original, reported_at, first_key, last_key, fact_count, byte_count, content_hash, origins,
                body_id, first_mark)
            VALUES (@id, @feed, @revision, @isOriginal, @reportedAt, @firstKey, @lastKey, @count, @bytes, @hash, @origins, @bodyId, @mark)
            """;

        public const string AddBody = "INSERT INTO segment_bodies (segment_id, body) VALUES (@id, @body)";

        public const string Body = "SELECT body FROM segment_bodies WHERE segment_id = @id";

        public const string Marked = """
            SELECT s.content_hash FROM segments s
            WHERE s.segment_id = (SELECT MAX(m.segment_id) FROM segments m WHERE m.feed = @feed AND m.first_mark = @mark)
            """;

        public const string Any =
            "SELECT CASE WHEN EXISTS (SELECT 1 FROM segments WHERE feed = @feed AND segment_id > @after) THEN 1 ELSE 0 END";

        public const string LatestCopies = $"""
            SELECT {Header}, CAST(NULL AS varbinary(1))
            FROM (
                SELECT c.segment_id, ROW_NUMBER() OVER (PARTITION BY c.content_hash ORDER BY c.reported_at DESC, c.segment_id DESC) AS place
                FROM segments c
                WHERE c.is_original = 1
                    AND c.segment_id IN (SELECT h.segment_id FROM segments h WHERE h.feed = @feed AND h.content_hash IN (@among))) copies
            JOIN segments s ON s.segment_id = copies.segment_id
            WHERE copies.place = 1
            """;

        public const string OriginalsSince = $"""
            SELECT {Header}, CAST(NULL AS varbinary(1)) FROM segments s
            WHERE s.feed = @feed AND s.is_original = 1 AND s.segment_id >= @firstId AND s.revision <= @upTo
            ORDER BY s.segment_id
            """;

        public const string Last = "SELECT MAX(segment_id) FROM segments WHERE segment_id < @limit";

        public const string CountOriginals = "SELECT SUM(CAST(fact_count AS bigint)) FROM segments WHERE is_original = 1";

        public const string Dated =
            "SELECT origins, dated_revision FROM segments WHERE feed = @feed AND dated_revision >= 0 ORDER BY segment_id";

        public const string Current = $"""
            SELECT s.segment_id FROM segments s
            WHERE s.segment_id IN (@among) AND 1 = (
                SELECT COUNT(*) FROM segments o
                WHERE o.feed = s.feed AND o.is_original = 1 AND o.reported_at >= s.reported_at
                    AND o.first_key <= s.last_key AND o.last_key >= s.first_key AND o.origins NOT LIKE '%"source":"{Origin.Amended}%')
            """;

        // Small pages come with the list, so that a thousand small events cost one round trip. An OR would walk the feed's history.
        public const string Live = $"""
            SELECT {Header}, b.body
            FROM segments s LEFT JOIN segment_bodies b ON b.segment_id = s.segment_id AND s.fact_count < @small
            WHERE s.revision <= @revision AND s.segment_id IN (
                SELECT l.segment_id FROM segments l WHERE l.feed = @feed AND l.retired_revision IS NULL
                UNION ALL
                SELECT r.segment_id FROM segments r WHERE r.feed = @feed AND r.retired_revision > @revision)
            ORDER BY s.segment_id
            """;

        public const string LiveAfter = $"""
            SELECT {Header}, b.body
            FROM segments s LEFT JOIN segment_bodies b ON b.segment_id = s.segment_id AND s.fact_count < @small
            WHERE s.feed = @feed AND s.retired_revision IS NULL AND s.reported_at > @reportedAt
            """;

        public const string Originals = $"""
            SELECT {Header}, b.body
            FROM segments s LEFT JOIN segment_bodies b ON b.segment_id = s.segment_id AND s.fact_count < @small
            WHERE s.feed = @feed AND s.revision <= @revision AND s.is_original = 1
            ORDER BY s.segment_id
            """;

        public const string All = $"""
            SELECT {Header}, b.body
            FROM segments s LEFT JOIN segment_bodies b ON b.segment_id = s.segment_id AND s.fact_count < @small
            WHERE s.feed = @feed
            ORDER BY s.segment_id
            """;

        private const string Header =
            "s.segment_id, s.reported_at, s.first_key, s.last_key, s.fact_count, s.byte_count, s.content_hash, s.origins, s.body_id";
    }
}

[JsonSourceGenerationOptions(JsonSerializerDefaults.Web, DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingDefault)]
[JsonSerializable(typeof(Origin[]))]
[JsonSerializable(typeof(DeliveryPlan))]
internal sealed partial class FactJson : JsonSerializerContext;
