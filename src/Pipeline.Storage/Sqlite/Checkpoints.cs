using Microsoft.Data.Sqlite;
using SQLitePCL;

namespace Pipeline.Storage.Sqlite;

/// <summary>
/// Copies the write-ahead log into the database's file. A commit is durable once it is in the log, so after a large one that is done on a
/// thread of its own. Small commits are synced faster in a short log that is used again, so after those the writer does it.
/// </summary>
internal sealed class Checkpoints(Func<SqliteConnection> connect)
{
    private const int PagesBetween = 1000;
    private const int PagesOfLargeCommit = 250;
    private const int MostPages = 16384;
    private const int StatusOfPagesWritten = 9;

    private Task _copying = Task.CompletedTask;

    // The log starts again only once it has been copied with no writer beside. This counts the pages written since.
    private long _pages;

    /// <summary>One writer calls it at a time.</summary>
    public void AfterCommit(SqliteConnection connection)
    {
        _ = raw.sqlite3_db_status(connection.Handle, StatusOfPagesWritten, out var written, out _, resetFlg: 1);
        var before = _pages;
        _pages += written;
        if (written < PagesOfLargeCommit)
        {
            if (_pages >= PagesBetween && _copying.IsCompleted)
            {
                CopyAll();
            }
        }
        else if (before >= MostPages)
        {
            CopyAll();
        }
        else if (_pages >= PagesBetween && _copying.IsCompleted)
        {
            _copying = Task.Factory.StartNew(Copy, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        }
    }

    /// <summary>Returns once the log has been copied, as far as readers allow.</summary>
    public void CopyAll()
    {
        _copying.GetAwaiter().GetResult();
        if (_pages > 0)
        {
            _pages = 0;
            Copy();
        }
    }

    private void Copy()
    {
        try
        {
            using var connection = connect();
            using var command = connection.CreateCommand();
            command.CommandText = "PRAGMA wal_checkpoint(PASSIVE)";
            command.ExecuteNonQuery();
        }
        catch (SqliteException)
        {
            // The log still holds everything. If the disk is full, the next commit says so.
        }
    }
}
