using Pipeline.Storage.Pages;
using Pipeline.Storage.Results;
using Pipeline.Tables;
using Pipeline.Tables.Facts;

namespace Pipeline.Storage.Records;

/// <summary>What a step keeps beside its entry in the audit trail: some JSON, and perhaps pages of rows.</summary>
internal sealed record Attachment(string Kind, string Detail, IReadOnlyList<PageRef> Pages)
{
    /// <summary>The entry that seals it, once it is stored.</summary>
    public long Entry { get; init; }
}

/// <summary>The stored attachments. Like the trail, they are only ever added to.</summary>
internal static class Attachments
{
    public static void Add(Transaction transaction, AuditEntry entry, Attachment attachment)
    {
        var id = transaction.NextId();
        transaction.Execute(Sql.Add, new { id, entry = entry.Number, transaction.Revision, attachment.Kind, attachment.Detail });
        foreach (var page in attachment.Pages.SelectInParallel(page => page.Load()))
        {
            PageStore.Save(transaction, PackedPage.Whole(page));
        }

        transaction.Execute(Sql.AddPage, attachment.Pages.Select((page, position) => new { id, position, hash = page.Identity }));
    }

    /// <summary>Those up to a revision, oldest first.</summary>
    public static List<Attachment> Read(Session session, long revision)
    {
        var stored = session.Query<(long Id, long Entry, string Kind, string Detail)>(Sql.UpTo, new { revision });
        if (stored.Count == 0)
        {
            return [];
        }

        var pages = session
            .Query<(long Id, string Hash, byte[] FirstKey, byte[] LastKey, int Count, int Bytes)>(Sql.Pages, new { revision })
            .ToLookup(row => row.Id, row => PagedRows.Page(session.Database, (row.Hash, row.FirstKey, row.LastKey, row.Count, row.Bytes)));
        return stored.ConvertAll(row => new Attachment(row.Kind, row.Detail, [.. pages[row.Id]]) { Entry = row.Entry });
    }

    public static string? Detail(Session session, AuditEntry entry, string kind) =>
        session.Scalar<string>(Sql.Detail, new { entry = entry.Number, kind });

    private static class Sql
    {
        public const string Add = """
            INSERT INTO attachments (attachment_id, entry, revision, kind, detail) VALUES (@id, @entry, @Revision, @Kind, @Detail)
            """;

        public const string AddPage = "INSERT INTO attachment_pages (attachment_id, position, page_hash) VALUES (@id, @position, @hash)";

        public const string UpTo =
            "SELECT attachment_id, entry, kind, detail FROM attachments WHERE revision <= @revision ORDER BY attachment_id";

        public const string Pages = """
            SELECT a.attachment_id, p.page_hash, p.first_key, p.last_key, p.row_count, p.byte_count
            FROM attachments a
            JOIN attachment_pages l ON l.attachment_id = a.attachment_id
            JOIN pages p ON p.page_hash = l.page_hash
            WHERE a.revision <= @revision
            ORDER BY a.attachment_id, l.position
            """;

        public const string Detail = "SELECT detail FROM attachments WHERE entry = @entry AND kind = @kind";
    }
}
