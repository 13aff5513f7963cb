using System.Text;
using CsCheck;
using Pipeline.Tables.Facts;

namespace Pipeline.Deliveries.Tests;

/// <summary>How pages are sorted, cut, and stored as differences.</summary>
public class PageTests
{
    private static readonly Origin[] Origins = [new(DateTimeOffset.UnixEpoch, "a", "a.csv"), new(DateTimeOffset.UnixEpoch, "a", "b.csv")];

    private static readonly Gen<FactPage> AnyPage = Gen
        .Select(Gen.Int[0, 60], Gen.Byte[0, 2].Array[0, 140], Gen.Int[0, 1], Gen.Int[0, 3_000_000])
        .Array[0, 50]
        .Select(facts => Page(facts.DistinctBy(fact => fact.Item1).Select(fact => ($"k{fact.Item1}", fact.Item2, fact.Item3, fact.Item4))));

    [Fact]
    public void Any_page_comes_back_from_its_differences_to_any_other() => Gen.Select(AnyPage, AnyPage).ForAll(500, pages =>
    {
        var (basis, page) = (pages.Item1.Data, pages.Item2.Data);

        Assert.Equal(page, PageDelta.Apply(basis, PageDelta.Between(basis, page), page.Length));
    });

    [Fact]
    public void A_new_row_that_moves_every_line_costs_a_few_bytes()
    {
        var before = Lines(Enumerable.Range(1, 8000));
        var after = Lines(Enumerable.Range(0, 8001));

        Assert.InRange(PageDelta.Between(before.Data, after.Data).Length, 1, 200);
    }

    [Fact]
    public void Rows_that_leave_a_file_in_no_order_cost_the_others_under_three_bits_each()
    {
        var random = new Random(1);
        var lines = Enumerable.Range(0, 8000).Select(_ => random.Next(1_000_000)).ToList();
        var gone = Enumerable.Range(0, 200).Select(_ => random.Next(1_000_000)).ToList();
        byte[] At(Func<int, int> moved) => Page(lines.Select((line, key) => ($"k{key:D6}", new byte[1], 0, moved(line)))).Data;
        var before = At(line => line);
        var after = At(line => line - gone.Count(other => other < line));

        var delta = PageDelta.Between(before, after);

        Assert.InRange(delta.Length, 1, 8000 * 3 / 8);
        Assert.Equal(after, PageDelta.Apply(before, delta, after.Length));
    }

    [Theory]
    [InlineData(0, new[] { 5, 3, 10 })]
    [InlineData(1, new[] { 1005, 999, 7 })]
    [InlineData(2, new[] { 1005, 1004, 7 })]
    public void Lines_are_read_as_the_format_says(int mode, int[] expected)
    {
        // The errors are 5, -2 and 7. Lines 1000 and 1001 share a band.
        var lines = new LineReader((LinesFrom)mode, [10, 3, 14]);

        Assert.Equal(expected, new[] { lines.Next(1000), lines.Next(1001), lines.Next(0) });
    }

    [Fact]
    public void Differences_that_are_cut_short_or_lack_their_basis_are_refused()
    {
        var (basis, page) = (Lines(Enumerable.Range(1, 50)).Data, Lines(Enumerable.Range(20, 50)).Data);
        var delta = PageDelta.Between(basis, page);

        Assert.All(
            Enumerable.Range(0, delta.Length),
            length => Assert.Throws<InvalidDataException>(() => PageDelta.Apply(basis, delta[..length], page.Length)));
        Assert.Throws<InvalidDataException>(() => PageDelta.Apply([], delta, page.Length));
    }

    [Fact]
    public void Rows_that_join_and_leave_move_no_cut_and_neither_do_the_pages_that_they_came_in()
    {
        List<string> Cuts(IEnumerable<int> keys, int inPagesOf) =>
            [.. PageCuts.Recut(keys.Chunk(inPagesOf).Select(Lines)).Select(page => Encoding.ASCII.GetString(page.Last.Key))];

        var book = Enumerable.Range(10, 60_000);

        Assert.InRange(Cuts(book, 8192).Count, 5, 12);
        Assert.Equal(Cuts(book, 8192), Cuts([1, 2, 3, .. book.Except([500, 20_000])], 999));
    }

    /// <summary>The keys share more than eight bytes in groups, and some occur twice.</summary>
    [Fact]
    public void Pages_in_no_order_are_sorted_with_every_fact_its_line_and_its_file()
    {
        var random = new Random(1);
        var facts = Enumerable.Range(1, 40_000)
            .Select(line => ($"{random.Next(3)}-long-shared-{random.Next(90_000)}", new[] { (byte)(line % 7) }, line % 9000 / 8000, line))
            .ToList();
        using var spool = new Spool();

        var sorted = PageSort.InFewLayers([.. facts.Chunk(2000).Select(chunk => PageRef.Of(Page(chunk)))], spool);

        Assert.Equal(
            facts.OrderBy(fact => fact.Item1, StringComparer.Ordinal),
            sorted.Facts().Select(
                fact => (Encoding.ASCII.GetString(fact.Key), fact.Body.ToArray(), Array.IndexOf(Origins, fact.Origin), fact.Line)));
        Assert.All(sorted, page => Assert.True(page.HasRepeats));
    }

    private static FactPage Lines(IEnumerable<int> keys) =>
        Page(keys.Select((key, line) => ($"k{key:D6}", BitConverter.GetBytes(key), 0, line)));

    private static FactPage Page(IEnumerable<(string Key, byte[] Body, int File, int Line)> facts)
    {
        var page = new FactPageWriter();
        foreach (var fact in facts)
        {
            page.Add(Encoding.ASCII.GetBytes(fact.Key), fact.Body, Origins[fact.File], fact.Line);
        }

        return page.Finish();
    }
}
