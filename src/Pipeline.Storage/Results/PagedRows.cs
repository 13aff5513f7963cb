using Pipeline.Storage.Pages;
using Pipeline.Tables;
using Pipeline.Tables.Facts;

namespace Pipeline.Storage.Results;

/// <summary>
/// Result tables with a row for each policy. Every version is kept as packed pages, named by their hashes. The current version is also
/// kept as plain rows for reporting, and a new version writes only the rows that differ.
/// </summary>
internal static class PagedRows
{
    /// <summary>Result rows come from no file. Their pages all name this origin.</summary>
    public static Origin Calculated { get; } = new(DateTimeOffset.UnixEpoch, "", "");

    /// <summary>Puts a calculated page aside until the commit.</summary>
    public static PageRef Keep(FactPage page, Spool spool)
    {
        var hash = page.Hash;
        var kept = spool.Keep(page);
        return kept.LoadedBy(kept.Load, () => hash);
    }

    /// <summary>The pages of a version, in key order. Each one's identity is its hash.</summary>
    public static List<PageRef> Pages(Session session, StoredResult result, Table table) => session
        .Query<(string Hash, byte[] FirstKey, byte[] LastKey, int Count, int Bytes)>(Sql.Pages, new { result.Id, name = table.Name })
        .ConvertAll(row => Page(session.Database, row));

    /// <summary>A stored page, which is loaded and held against its hash when it is needed.</summary>
    public static PageRef Page(Database database, (string Hash, byte[] FirstKey, byte[] LastKey, int Count, int Bytes) row) =>
        new(row.FirstKey, row.LastKey, row.Count, row.Bytes, () => database.Read(session => Load(session, row.Hash, row.Count)), row.Hash);

    /// <summary>Stores <paramref name="pages"/>, and brings a period's plain rows from the previous version to them.</summary>
    public static void Write(Change change, Table table, int period, StoredResult? previous, IReadOnlyList<PageRef> pages)
    {
        var before = previous is null ? [] : Pages(change, previous, table);
        using var sink = change.Database.OpenSink(change, SqlTable.Current(table));
        foreach (var changed in PageChange.Between(change.Database, before, pages))
        {
            if (changed.Packed is { } packed)
            {
                PageStore.Save(change, packed);
            }

            changed.WriteRows(sink, period, table);
        }

        sink.Complete();
    }

    /// <summary>Makes pages that have been written those of a version.</summary>
    public static void Link(Transaction transaction, Table table, StoredResult result, IReadOnlyList<PageRef> pages) =>
        transaction.Execute(
            Sql.Link, pages.Select((page, position) => new { result.Id, name = table.Name, position, hash = page.Identity }));

    /// <summary>Streams the plain rows of a period through one reused row.</summary>
    public static IEnumerable<Row> Current(Session session, Table table, int period)
    {
        var (stored, row) = (SqlTable.Current(table), table.NewRow());
        using var reader = session.Reader(stored.Select, new { owner = period });
        while (reader.Read())
        {
            yield return stored.Read(reader, row);
        }
    }

    private static FactPage Load(Session session, string hash, int count) => new(PageStore.Load(session, hash), [Calculated], count);

    private static class Sql
    {
        public const string Pages = """
            SELECT p.page_hash, p.first_key, p.last_key, p.row_count, p.byte_count
            FROM result_pages r JOIN pages p ON p.page_hash = r.page_hash
            WHERE r.result_id = @Id AND r.table_name = @name
            ORDER BY r.position
            """;

        public const string Link =
            "INSERT INTO result_pages (result_id, table_name, position, page_hash) VALUES (@Id, @name, @position, @hash)";
    }
}
