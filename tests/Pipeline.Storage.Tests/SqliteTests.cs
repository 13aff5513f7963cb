using System.Text.RegularExpressions;
using Dapper;
using Microsoft.Data.Sqlite;
using Pipeline.Health.Tables;
using Pipeline.Storage.Tests.SqlChecks;

namespace Pipeline.Storage.Tests;

public sealed class SqliteTests : StorageSuite, IDisposable
{
    private readonly TempFolder _folder = new();

    protected override string Location => _folder["store.db"];

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Every_commit_is_synced_to_disk()
    {
        const int Full = 2;
        using var database = Open();

        Assert.Equal(Full, database.Write(transaction => transaction.Scalar<int>("PRAGMA synchronous")));
        Assert.Equal(Full, database.Read(_ => database.Write(transaction => transaction.Scalar<int>("PRAGMA synchronous"))));
    }

    [Fact]
    public void A_large_commit_reaches_the_file_while_the_database_stays_open()
    {
        const int Bytes = 20 << 20;
        var database = Open();
        using var reader = new SqliteConnection($"Data Source={Location};Pooling=false");
        reader.Open();
        reader.ExecuteScalar<int>("SELECT COUNT(*) FROM revisions");

        database.Write(transaction => transaction.Execute($"CREATE TABLE large AS SELECT zeroblob({Bytes}) AS body"));
        database.Dispose();

        Assert.InRange(new FileInfo(Location).Length, Bytes, 2 * Bytes);
    }

    [Theory]
    [InlineData("DeliveryLog.LastStart")]
    [InlineData("DeliveryLog.CountReading")]
    [InlineData("DeliveryLog.Unsettled")]
    [InlineData("FactLog.LatestCopies")]
    [InlineData("FactLog.Current")]
    [InlineData("FactLog.Live")]
    [InlineData("FactLog.LiveAfter")]
    [InlineData("FactLog.Marked")]
    [InlineData("FactLog.Dated")]
    [InlineData("FactLog.Last")]
    [InlineData("FindingLog.OfAll")]
    [InlineData("FindingLog.OfFeed")]
    [InlineData("FailedMessages.Open")]
    [InlineData("ResultLog.At")]
    [InlineData("ResultLog.CountSince")]
    [InlineData("JobLog.RevisionBefore")]
    [InlineData("Expiry.EventIds")]
    [InlineData("Expiry.Events")]
    public void What_is_asked_in_each_round_or_under_the_lock_scans_no_table_that_grows(string name)
    {
        using var database = Open();
        var sql = Regex.Replace(Statements.All.Single(statement => statement.Name == name).Sql, @"@\w+", "7");

        var plan = database.Read(session => session.Query<(int, int, int, string Step)>("EXPLAIN QUERY PLAN " + sql));

        Assert.DoesNotContain(plan.Select(row => row.Step), step => Regex.IsMatch(step, @"^SCAN (?!copies|failed_messages|\(subquery)"));
        Assert.DoesNotContain(plan.Select(row => row.Step), step => Regex.IsMatch(step, @"INDEX segments_\w+ \(feed=\?\)"));
    }

    [Fact]
    public void No_row_is_written_after_SQLite_has_given_up_the_transaction()
    {
        using var database = Open();
        var table = SqlTable.Current(Adjustments.Table);

        Assert.Throws<StoreException>(() => database.Write(transaction =>
        {
            using var sink = database.OpenSink(transaction, table);
            sink.Put([2025], Filled(table.Table, 1, blanks: false));
            transaction.Execute("ROLLBACK");
            sink.Complete();
        }));
        Assert.Empty(Read(database, table));
    }
}
