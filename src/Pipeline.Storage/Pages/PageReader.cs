using System.Security.Cryptography;
using Pipeline.Tables.Facts;

namespace Pipeline.Storage.Pages;

/// <summary>
/// Rebuilds stored pages from their differences. It remembers every step, so a page and those that it rests on are rebuilt once. Make
/// one for each piece of work.
/// </summary>
internal sealed class PageReader(Session session)
{
    private readonly Dictionary<string, byte[]> _rebuilt = [];
    private readonly HashSet<string> _checked = [];

    public Session Session { get; } = session;

    /// <summary>The bytes of a page, which have been held against its hash.</summary>
    public byte[] Load(string hash)
    {
        try
        {
            var page = Rebuild(hash, PageStore.TopLevel);
            if (!_checked.Contains(hash) && Convert.ToHexStringLower(SHA256.HashData(page)) != hash)
            {
                throw new InvalidDataException();
            }

            _checked.Add(hash);
            return page;
        }
        catch (InvalidDataException error)
        {
            throw new StoreException($"Stored page {hash} is missing or does not match its hash.", error);
        }
    }

    /// <summary>Null if it is damaged. Damage to an old page must not stop a new one from being stored, nor be passed on to it.</summary>
    public byte[]? TryLoad(string hash)
    {
        try
        {
            return Load(hash);
        }
        catch (StoreException)
        {
            return null;
        }
    }

    private byte[] Rebuild(string hash, int stepsLeft)
    {
        if (_rebuilt.TryGetValue(hash, out var known))
        {
            return known;
        }

        if (stepsLeft < 0 || Session.Query<(string? Basis, int Bytes, byte[] Body)>(Sql.Body, new { hash }) is not [var stored])
        {
            throw new InvalidDataException();
        }

        return _rebuilt[hash] = stored.Basis is null
            ? stored.Body
            : PageDelta.Apply(Rebuild(stored.Basis, stepsLeft - 1), stored.Body, stored.Bytes);
    }

    private static class Sql
    {
        public const string Body = "SELECT basis_hash, byte_count, body FROM pages WHERE page_hash = @hash";
    }
}
