using System.Globalization;
using System.Numerics;
using Pipeline.Tables.Facts;

namespace Pipeline.Storage.Pages;

/// <summary>A page as it will be stored: whole, or as its differences from a basis.</summary>
internal sealed record PackedPage(FactPage Page, string? Basis, byte[] Body)
{
    public static PackedPage Whole(FactPage page) => new(page, null, page.Data);
}

/// <summary>
/// Large pages of input and results, under their hashes. One that follows an earlier version is stored as its differences.
/// </summary>
/// <remarks>
/// Its hash gives each page a level: 0 for half of them, 1 for a quarter, and so on. A page rests on its nearest forerunner of a higher
/// level, and at the top level on none. So it takes at most <see cref="TopLevel"/> steps to rebuild one after any number of nights, and
/// the pages that are stored whole are spread evenly over the nights.
/// </remarks>
internal static class PageStore
{
    public const int TopLevel = 7;

    /// <summary>The dear part of storing a page. It only reads, so other cores can do it for the one that writes.</summary>
    /// <param name="stored">In any session that sees the forerunner.</param>
    /// <param name="page">Not empty.</param>
    /// <param name="forerunner">The hash of a stored page with much the same keys, if there is one.</param>
    public static PackedPage Pack(PageReader stored, FactPage page, string? forerunner) => Pack(stored, page, forerunner, leaving: null);

    /// <summary>Stores a page, unless it is there already.</summary>
    public static void Save(Change change, PackedPage packed)
    {
        var (page, basis, body) = packed;
        if (!Exists(change, page.Hash))
        {
            var range = PageRef.Of(page);
            change.Execute(Sql.Add, new { hash = page.Hash, range.FirstKey, range.LastKey, range.Count, range.Bytes, basis, body });
        }
    }

    /// <summary>The same for what an erasure leaves of a page. That page is to be removed, so this one does not rest on it.</summary>
    public static void SaveInPlaceOf(Transaction transaction, FactPage rest, string old) =>
        Save(transaction, Pack(new PageReader(transaction), rest, old, leaving: old));

    /// <summary>The bytes of a page, which have been held against its hash.</summary>
    public static byte[] Load(Session session, string hash) => new PageReader(session).Load(hash);

    /// <summary>How to store a page anew, so that it rests on the successor of one that is leaving, or else above it.</summary>
    public static (string? Basis, byte[] Body) PackWithout(Session session, string hash, string leaving, string successor) =>
        Pack(new PageReader(session), hash, Load(session, hash), Exists(session, successor) ? successor : leaving, leaving);

    private static bool Exists(Session session, string hash) => session.Scalar<int>(Sql.Count, new { hash }) > 0;

    private static PackedPage Pack(PageReader stored, FactPage page, string? forerunner, string? leaving)
    {
        var isNew = forerunner is not null && !Exists(stored.Session, page.Hash);
        var (basis, body) = Pack(stored, page.Hash, page.Data, isNew ? forerunner : null, leaving);
        return new PackedPage(page, basis, body);
    }

    private static (string? Basis, byte[] Body) Pack(PageReader stored, string hash, byte[] page, string? forerunner, string? leaving)
    {
        if (BasisFor(stored.Session, LevelOf(hash), forerunner, leaving) is not { } basis || stored.TryLoad(basis) is not { } earlier)
        {
            return (null, page);
        }

        // The page itself is not kept, so it is rebuilt once to be sure of it.
        var delta = PageDelta.Between(earlier, page);
        var isWorthIt = delta.Length < page.Length / 2 && PageDelta.Apply(earlier, delta, page.Length).AsSpan().SequenceEqual(page);
        return isWorthIt ? (basis, delta) : (null, page);
    }

    private static string? BasisFor(Session session, int level, string? forerunner, string? leaving)
    {
        for (var steps = 0; forerunner is not null && level < TopLevel && steps <= TopLevel; steps++)
        {
            var above = session.Scalar<string>(Sql.Basis, new { hash = forerunner });
            if (forerunner != leaving && (above is null || LevelOf(forerunner) > level))
            {
                return forerunner;
            }

            forerunner = above;
        }

        return null;
    }

    private static int LevelOf(string hash) =>
        BitOperations.TrailingZeroCount(int.Parse(hash.AsSpan(0, 4), NumberStyles.HexNumber, CultureInfo.InvariantCulture) | 1 << TopLevel);

    private static class Sql
    {
        public const string Count = "SELECT COUNT(*) FROM pages WHERE page_hash = @hash";

        public const string Basis = "SELECT basis_hash FROM pages WHERE page_hash = @hash";

        public const string Add = """
            INSERT INTO pages (page_hash, first_key, last_key, row_count, byte_count, basis_hash, body)
            VALUES (@hash, @FirstKey, @LastKey, @Count, @Bytes, @basis, @body)
            """;
    }
}
