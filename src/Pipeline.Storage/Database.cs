using System.Data.Common;
using System.Runtime.CompilerServices;

namespace Pipeline.Storage;

/// <summary>The store, and the seam between the two SQL dialects. Every statement outside its subclasses runs on both.</summary>
internal abstract class Database(TimeProvider clock) : IDisposable
{
    public TimeProvider Clock { get; } = clock;

    /// <summary>The secret that seals the audit trail, if there is one. It is never stored.</summary>
    public byte[]? AuditKey { get; set; }

    internal PageCache Pages { get; set; } = PageCache.None;

    /// <summary>How many parameters one request may carry.</summary>
    internal abstract int MostParameters { get; }

    /// <summary>How long a message waits for another to share its commit.</summary>
    internal virtual TimeSpan GatherPause => TimeSpan.Zero;

    /// <summary>Into how many groups the messages that a worker holds are split. Where a commit costs round trips, one is best.</summary>
    internal virtual int GroupsAtOnce => 1;

    public T Read<T>(Func<Session, T> read) => Retry(() =>
    {
        using var connection = Connect();
        return read(new Session(this, connection, null));
    });

    /// <summary>Runs <paramref name="write"/> alone and commits it once. It may run again, so it must have no other effects.</summary>
    public T Write<T>(Func<Transaction, T> write) =>
        Commit(Turn.Record, (change, attempt) => write(new Transaction(change, attempt)));

    public void Write(Action<Transaction> write) => Write(_ => { }, write);

    /// <summary>The same, but <paramref name="ahead"/> runs first, while other writers go on. Both are committed together.</summary>
    public void Write(Action<Change> ahead, Action<Transaction> write) => Commit(Turn.Record, (change, attempt) =>
    {
        ahead(change);
        write(new Transaction(change, attempt));
        return true;
    });

    /// <summary>For what no snapshot reads, such as leases and sign-ins. These take turns apart, and raise no revision.</summary>
    public T WriteAside<T>(Func<Change, T> write) => Commit(Turn.Aside, (change, attempt) =>
    {
        Turn.Aside.Take(change, attempt);
        return write(change);
    });

    public void WriteAside(Action<Change> write) => WriteAside(change =>
    {
        write(change);
        return true;
    });

    public abstract void Dispose();

    /// <summary>Applies the migrations that are missing. Safe when several processes start at once.</summary>
    internal abstract void Migrate();

    /// <summary>Looks at the connection, the rights and the settings. It changes nothing, and needs no migration first.</summary>
    internal abstract List<Diagnosis> Examine();

    internal abstract DbConnection Connect();

    /// <summary>Limits a query that ends in ORDER BY to its first rows.</summary>
    internal abstract string Limit(string sql, int rows);

    /// <summary>Writes many rows into a result table, without a round trip for each.</summary>
    internal abstract RowSink OpenSink(Change change, SqlTable table);

    /// <summary>Lets <paramref name="rewrite"/> change the append-only tables. No other connection may read them meanwhile.</summary>
    internal abstract void Unguarded(Transaction transaction, Action rewrite);

    /// <summary>Removes what deleted rows have left in the database's files.</summary>
    /// <returns>What an administrator must still do for that; null if nothing.</returns>
    internal abstract string? Scrub();

    /// <summary>Runs a whole read or transaction again after a failure that will pass.</summary>
    protected abstract T Retry<T>(Func<T> work);

    /// <summary>Runs a transaction. A database that has only one writer lets its threads queue here.</summary>
    protected virtual T Queue<T>(Func<T> transaction) => transaction();

    /// <summary>Follows each commit, before the next transaction of the queue. It must not fail.</summary>
    protected virtual void Committed(DbConnection connection)
    {
    }

    // A commit whose answer is lost may have happened. So each records its attempt, and a retry looks for that first.
    private T Commit<T>(Turn turn, Func<Change, string, T> write)
    {
        var attempt = Guid.CreateVersion7().ToString("N");
        var tries = 0;
        StrongBox<T>? unanswered = null;
        T Try()
        {
            tries++;
            using var connection = Connect();
            using var transaction = connection.BeginTransaction();
            var change = new Change(this, connection, transaction);
            if (unanswered is not null && turn.HasCommitted(change, attempt))
            {
                return unanswered.Value!;
            }

            unanswered = null;
            var result = write(change, attempt);
            change.Flush();
            unanswered = new StrongBox<T>(result);
            transaction.Commit();
            Committed(connection);
            return result;
        }

        try
        {
            return Retry(() => Queue(Try));
        }
        catch (DbException error) when (unanswered is not null && tries > 1)
        {
            throw new UnansweredCommitException(error);
        }
    }
}

/// <summary>The store cannot be used, for a reason that the operator can mend.</summary>
internal class StoreException(string message, Exception? cause = null) : Exception(message, cause);

/// <summary>The database went away during a commit, and stayed away.</summary>
internal sealed class UnansweredCommitException(Exception cause)
    : DbException($"The database did not answer a commit, which may have happened. Look before you repeat it. {cause.Message}", cause);

/// <summary>A later release has migrated the database since this program opened it.</summary>
internal sealed class NewerSchemaException() : StoreException("A later release has migrated the database. Upgrade this program.");
