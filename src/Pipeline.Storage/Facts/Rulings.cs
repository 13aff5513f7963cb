using System.Globalization;
using Pipeline.Tables;
using Pipeline.Tables.Facts;

namespace Pipeline.Storage.Facts;

/// <summary>
/// How a feed's stored facts are to be read at one revision: which deliveries do not count, which were whole, and which times were wrong.
/// The facts themselves never change, so a result from before a ruling is still read as it was calculated.
/// </summary>
internal sealed class Rulings
{
    private const string Whole = "whole";
    private const string Void = "void";
    private const string Redated = "redated";

    private readonly HashSet<string?> _void = [];
    private readonly Dictionary<DateTimeOffset, DateTimeOffset> _redated = [];

    private Rulings(Feed feed, List<Ruling> rulings)
    {
        _void.UnionWith(rulings.Where(ruling => ruling.Kind == Void).Select(ruling => ruling.Delivery));
        foreach (var ruling in rulings.Where(ruling => ruling.Kind == Redated))
        {
            _redated[Instants.From(ruling.ReportedAt)] = Instants.From(ruling.CountsAt);
        }

        List<WholeTable> whole =
        [
            .. from ruling in rulings
               where ruling.Kind == Whole && !_void.Contains(ruling.Delivery)
               select new WholeTable(
                   Corrected(Instants.From(ruling.ReportedAt)),
                   DateOnly.FromDateTime(ruling.StateOn.GetValueOrDefault()),
                   ruling.Spared?.Split(' ', StringSplitOptions.RemoveEmptyEntries).ToHashSet() ?? []),
        ];
        WholeTables = new WholeTables(feed, whole);
        LastWhole = whole.Max(table => (DateTimeOffset?)table.ReportedAt);
        LastChange = rulings.FindLast(ruling => ruling.Kind != Whole)?.Id ?? 0;
    }

    public WholeTables WholeTables { get; }

    public DateTimeOffset? LastWhole { get; }

    /// <summary>Names the latest ruling that changed which report is the latest. Merged copies from before it are wrong.</summary>
    public long LastChange { get; }

    public static Rulings Of(Session session, Feed feed, long revision) => new(feed, session
        .Query<(long Id, string Kind, string? Delivery, long? ReportedAt, long? CountsAt, DateTime? StateOn, string? Spared)>(
            Sql.OfFeed, new { feed = feed.Name, revision })
        .ConvertAll(row => new Ruling(row.Id, row.Kind, row.Delivery, row.ReportedAt ?? 0, row.CountsAt ?? 0, row.StateOn, row.Spared)));

    /// <summary>The id of the last ruling on any feed up to a revision; 0 if there is none.</summary>
    public static long Last(Session session, long revision) => session.Scalar<long?>(Sql.Last, new { revision }) ?? 0;

    public static void DeclareWhole(Transaction transaction, string delivery, Feed feed, WholeTable whole) => Add(
        transaction,
        feed,
        new Ruling(0, Whole, delivery, whole.ReportedAt.Stored(), 0, whole.StateOn.ToDateTime(default), string.Join(' ', whole.Spared)));

    /// <summary>The feeds that a delivery was whole for.</summary>
    public static List<string> WholeFeeds(Session session, string delivery) => session.Query<string>(Sql.WholeFeeds, new { delivery });

    /// <summary>Stops a delivery's facts from counting: those of one feed, or all. Follow it with <see cref="Compaction.Undo"/>.</summary>
    public static void DeclareVoid(Transaction transaction, string delivery, Feed? feed) =>
        Add(transaction, feed, new Ruling(0, Void, delivery, 0, 0, null, null));

    /// <summary>Follow it with <see cref="Compaction.Undo"/>.</summary>
    public static void Redate(Transaction transaction, DateTimeOffset wrong, DateTimeOffset right) =>
        Add(transaction, null, new Ruling(0, Redated, null, wrong.Stored(), right.Stored(), null, null));

    /// <summary>Whether a fact counts. What the program has booked is taken back only by undoing the booking.</summary>
    public bool Counts(Origin origin) => origin.IsAmendment || !_void.Contains(origin.DeliveryId);

    /// <summary>The facts that count, at the times at which they count.</summary>
    public IEnumerable<Segment> Admit(IEnumerable<Segment> segments)
    {
        foreach (var segment in segments)
        {
            if (LastChange == 0)
            {
                yield return segment;
            }
            else if (segment.Page.From(Counts) is { } page)
            {
                yield return segment with { Page = Corrected(page) };
            }
        }
    }

    private static void Add(Transaction transaction, Feed? feed, Ruling ruling) => transaction.Execute(Sql.Add, new
    {
        id = transaction.NextId(),
        revision = transaction.Revision,
        kind = ruling.Kind,
        feed = feed?.Name,
        delivery = ruling.Delivery,
        reportedAt = ruling.Kind == Void ? (long?)null : ruling.ReportedAt,
        countsAt = ruling.Kind == Redated ? ruling.CountsAt : (long?)null,
        stateOn = ruling.StateOn?.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture),
        spared = ruling.Spared,
    });

    // A corrected time can be corrected again, always to an earlier one.
    private DateTimeOffset Corrected(DateTimeOffset instant) => _redated.TryGetValue(instant, out var right) ? Corrected(right) : instant;

    private Origin Corrected(Origin origin) => origin with { ReportedAt = Corrected(origin.ReportedAt) };

    private PageRef Corrected(PageRef page) => !Array.Exists(page.Origins, origin => _redated.ContainsKey(origin.ReportedAt))
        ? page
        : new PageRef(
            page.FirstKey, page.LastKey, page.Count, page.Bytes, () => page.Load().WithOrigins(Corrected), page.Identity + LastChange)
        {
            ReadOrigins = () => Array.ConvertAll(page.Origins, Corrected),
        };

    private sealed record Ruling(long Id, string Kind, string? Delivery, long ReportedAt, long CountsAt, DateTime? StateOn, string? Spared);

    private static class Sql
    {
        public const string OfFeed = """
            SELECT ruling_id, kind, delivery_id, reported_at, counts_at, state_on, spared FROM rulings
            WHERE (feed = @feed OR feed IS NULL) AND revision <= @revision
            ORDER BY ruling_id
            """;

        public const string Last = "SELECT MAX(ruling_id) FROM rulings WHERE revision <= @revision";

        public const string WholeFeeds = "SELECT feed FROM rulings WHERE delivery_id = @delivery AND kind = 'whole'";

        public const string Add = """
            INSERT INTO rulings (ruling_id, revision, kind, feed, delivery_id, reported_at, counts_at, state_on, spared)
            VALUES (@id, @revision, @kind, @feed, @delivery, @reportedAt, @countsAt, @stateOn, @spared)
            """;
    }
}
