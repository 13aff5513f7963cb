using System.Data.Common;
using System.Runtime.CompilerServices;
using Dapper;
using Microsoft.Data.Sqlite;
using SQLitePCL;

namespace Pipeline.Storage.Sqlite;

/// <summary>The embedded store: one file, with a write-ahead log that is synced on every commit.</summary>
internal sealed class SqliteDatabase : Database
{
    private const int Attempts = 10;

    private static readonly ConditionalWeakTable<sqlite3, object?> SetUp = [];

    private readonly Lock _writing = new();
    private readonly string _path;
    private readonly string _connectionString;
    private readonly Checkpoints _checkpoints;

    // SQLite counts its memory under one lock for the whole process, unless it is told before its first use. Nothing reads the count.
    static SqliteDatabase()
    {
        Batteries_V2.Init();
        _ = raw.sqlite3_config(raw.SQLITE_CONFIG_MEMSTATUS, 0);
    }

    public SqliteDatabase(string path, TimeProvider clock, bool mustExist)
        : base(clock)
    {
        _path = Path.GetFullPath(path);
        if (mustExist && !File.Exists(_path))
        {
            throw new StoreException($"There is no database at {path}.");
        }

        Directory.CreateDirectory(Path.GetDirectoryName(_path)!);
        _connectionString = new SqliteConnectionStringBuilder { DataSource = _path, ForeignKeys = true, DefaultTimeout = 30 }.ToString();
        _checkpoints = new Checkpoints(Open);
    }

    // It looks each parameter up by name, so a long statement costs more than it saves.
    internal override int MostParameters => 48;

    internal override TimeSpan GatherPause => TimeSpan.FromMilliseconds(2);

    // One arrives while the second is committed and the third is acknowledged.
    internal override int GroupsAtOnce => 3;

    /// <summary>Closes the pooled connections. The last to close folds the log into the file.</summary>
    public override void Dispose()
    {
        _checkpoints.CopyAll();
        using var connection = new SqliteConnection(_connectionString);
        SqliteConnection.ClearPool(connection);
    }

    internal override void Migrate()
    {
        try
        {
            Retry(ApplyMissing);
        }
        catch (SqliteException error) when (error.SqliteErrorCode == SqliteErrors.NotADatabase)
        {
            throw new StoreException($"{_path} is not a SQLite database.", error);
        }
    }

    internal override List<Diagnosis> Examine()
    {
        using var connection = Connect();
        var journal = connection.ExecuteScalar<string>("PRAGMA journal_mode");
        var size = new FileInfo(_path).Length >> 20;
        var drive = new DriveInfo(Path.GetDirectoryName(_path)!);
        var free = drive.AvailableFreeSpace >> 20;
        var room = $"The database has {size} MB, and {free} MB are free beside it.";
        return
        [
            Diagnosis.Ok("connection", $"SQLite {connection.ServerVersion}, at {_path}."),
            Diagnosis.OfSchema("sqlite", Applied(connection)),
            drive.DriveType == DriveType.Network
                ? Diagnosis.Failed("isolation", "The file lies on a network drive, where SQLite's locks do not hold.")
                : Diagnosis.Ok("isolation", $"The journal mode is {journal}, on a local disk."),
            free > 2 * size ? Diagnosis.Ok("room", room) : Diagnosis.Warning("room", $"{room} An erasure needs twice its size."),
        ];
    }

    internal override DbConnection Connect() => Open();

    internal override string Limit(string sql, int rows) => $"{sql} LIMIT {rows}";

    internal override RowSink OpenSink(Change change, SqlTable table) =>
        new SqliteRowSink((SqliteConnection)change.Connection, table);

    internal override void Unguarded(Transaction transaction, Action rewrite)
    {
        var triggers = transaction.Query<(string Name, string Definition)>("SELECT name, sql FROM sqlite_schema WHERE type = 'trigger'");
        triggers.ForEach(trigger => transaction.Execute($"DROP TRIGGER [{trigger.Name}]"));
        rewrite();
        triggers.ForEach(trigger => transaction.Execute(trigger.Definition));
    }

    internal override string? Scrub()
    {
        const string Again = "Deleted data is still in the database's files. Run the command again";
        try
        {
            // The file is written anew, through the log and a temporary file. Then the log is emptied, which readers can hold up.
            using var connection = new SqliteConnection(_connectionString + ";Pooling=false");
            connection.Open();
            Retry(() => connection.Execute("PRAGMA synchronous = FULL; VACUUM"));
            _checkpoints.CopyAll();
            connection.Execute("PRAGMA busy_timeout = 60000");
            var isEmptied = connection.ExecuteScalar<int>("PRAGMA wal_checkpoint(TRUNCATE)") == 0;
            return isEmptied ? null : throw new StoreException($"{Again} when no long report is reading.");
        }
        catch (SqliteException error)
        {
            throw new StoreException($"{Again}. It needs free room for twice the database. {error.Message}", error);
        }
    }

    // Each attempt waits 30 seconds for the lock, so another process may hold it for five minutes.
    protected override T Retry<T>(Func<T> work)
    {
        for (var attempt = 1; ; attempt++)
        {
            try
            {
                return work();
            }
            catch (SqliteException error) when (error.SqliteErrorCode == SqliteErrors.Busy && attempt < Attempts)
            {
                Thread.Sleep(20 * attempt);
            }
        }
    }

    // Threads queue here rather than poll for the file's lock.
    protected override T Queue<T>(Func<T> transaction)
    {
        lock (_writing)
        {
            return transaction();
        }
    }

    protected override void Committed(DbConnection connection) => _checkpoints.AfterCommit((SqliteConnection)connection);

    private static IReadOnlyList<Migration> Missing(DbConnection connection) => Migration.Missing("sqlite", Applied(connection));

    private static List<string> Applied(DbConnection connection) =>
        connection.ExecuteScalar<long>("SELECT COUNT(*) FROM sqlite_schema WHERE name = 'schema_versions'") == 0
            ? []
            : connection.Query<string>("SELECT name FROM schema_versions").AsList();

    private SqliteConnection Open()
    {
        var connection = new SqliteConnection(_connectionString);
        connection.Open();

        // A connection that comes back from the pool has its settings still.
        if (connection.Handle is { } handle && !SetUp.TryGetValue(handle, out _))
        {
            using var settings = connection.CreateCommand();
            settings.CommandText = "PRAGMA synchronous = FULL; PRAGMA cache_size = -16384; PRAGMA temp_store = MEMORY; "
                + "PRAGMA journal_size_limit = 268435456; PRAGMA wal_autocheckpoint = 0";
            settings.ExecuteNonQuery();
            SetUp.Add(handle, null);
        }

        return connection;
    }

    private bool ApplyMissing()
    {
        using var connection = Connect();
        if (Missing(connection).Count == 0)
        {
            // A backup that was copied into place has no write-ahead log yet.
            connection.Execute("PRAGMA journal_mode = WAL");
            return false;
        }

        connection.Execute("PRAGMA page_size = 16384; PRAGMA journal_mode = WAL");
        using var transaction = connection.BeginTransaction();
        connection.Execute("CREATE TABLE IF NOT EXISTS schema_versions (name TEXT NOT NULL PRIMARY KEY) STRICT");
        foreach (var migration in Missing(connection))
        {
            connection.Execute(migration.Script);
            connection.Execute("INSERT INTO schema_versions (name) VALUES (@Name)", new { migration.Name });
        }

        transaction.Commit();
        return true;
    }
}
