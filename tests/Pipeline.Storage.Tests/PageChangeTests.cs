using CsCheck;
using Pipeline.Health.Tables;
using Pipeline.Storage.Opening;
using Pipeline.Storage.Pages;
using Pipeline.Storage.Results;
using Pipeline.Tables;
using Pipeline.Tables.Facts;

namespace Pipeline.Storage.Tests;

public sealed class PageChangeTests : IDisposable
{
    private static readonly Gen<Version> AnyVersion = Gen.Select(Gen.Int[0, 5].Array[30], Gen.Int[1, 12], Version.Of);

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void However_two_versions_are_cut_exactly_the_rows_that_differ_are_written()
    {
        using var database = Databases.Open(_folder["store.db"], TimeProvider.System);
        Gen.Select(AnyVersion, AnyVersion).ForAll(150, versions =>
        {
            var (before, after) = versions;
            database.Write(transaction => before.Pages.ForEach(page => PageStore.Save(transaction, PackedPage.Whole(page.Load()))));
            using var sink = new Recorder();

            foreach (var change in PageChange.Between(database, before.Pages, after.Pages))
            {
                change.WriteRows(sink, 2026, DueToMove.Table);
            }

            Assert.Equal(after.Rows.Select(Text).Except(before.Rows.Select(Text)), sink.Written);
            Assert.Equal(before.Rows.Select(Name).Except(after.Rows.Select(Name)), sink.Deleted);
        });
    }

    private static string Text(Row row) => row.ToString();

    private static string Name(Row row) => row[DueToMove.Policy];

    private sealed record Version(List<Row> Rows, List<PageRef> Pages)
    {
        /// <param name="states">For each policy: 0 if it has no row, 1 if it is spelt in lower case, 2 for another age.</param>
        /// <param name="rowsInPage">Where it is cut.</param>
        public static Version Of(int[] states, int rowsInPage)
        {
            var rows = states.Index().Where(policy => policy.Item > 0).Select(policy => DueToMove.Table.NewRow()
                .With(DueToMove.Policy, $"{(policy.Item == 1 ? 'p' : 'P')}{policy.Index:D2}")
                .With(DueToMove.Age, policy.Item == 2 ? 21 : 20)).ToList();
            return new Version(rows, [.. rows.Chunk(rowsInPage).Select(PageOf)]);
        }

        private static PageRef PageOf(Row[] rows)
        {
            var writer = new FactPageWriter();
            Array.ForEach(rows, row => writer.Add(row, PagedRows.Calculated, line: 0));
            var page = writer.Finish();
            return PageRef.Of(page).LoadedBy(() => page, () => page.Hash);
        }
    }

    private sealed class Recorder : RowSink
    {
        public List<string> Written { get; } = [];

        public List<string> Deleted { get; } = [];

        public override void Put(ReadOnlySpan<long> owner, Row row) => Written.Add(Text(row));

        public override void Delete(ReadOnlySpan<long> owner, Row row) => Deleted.Add(Name(row));

        public override void Complete()
        {
        }

        public override void Dispose()
        {
        }
    }
}
