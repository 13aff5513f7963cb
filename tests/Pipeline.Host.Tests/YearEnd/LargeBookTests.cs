using Pipeline.Engine.Flows;
using Pipeline.Health.Books;
using Pipeline.Health.Tables;
using Pipeline.Tables.Facts;

namespace Pipeline.Host.Tests.YearEnd;

/// <summary>The shortcuts of passes over a book, each against the plain pass.</summary>
public sealed class LargeBookTests : IDisposable
{
    private readonly SmallInsurer _insurer = new();

    public void Dispose() => _insurer.Dispose();

    [Fact]
    public async Task A_book_of_several_pages_reads_the_same_in_parts_and_through_one_instance()
    {
        var policies = Enumerable.Range(0, 20_000)
            .Select(number => $"P{number:D5},T,men,{1930 + (number % 50)}-06-01,80,{number % 3}00,0,");
        await _insurer.Earns(2020).Holds([.. policies]).RunAsync("2021-04-30");
        (await _insurer.BookAsync(2020)).Expect(0);

        // Those at the ends of each page are retracted, so that they fall between two parts.
        var ends = _insurer.Read(snapshot => snapshot.Pages(Policies.Feed).Select(page => page.Load())
            .SelectMany(page => new[] { NameOf(page.First), NameOf(page.Last) }).ToList());
        await _insurer.Add("policies", ["policy,retract", .. ends.Select(name => name + ",yes")]).RunAsync("2021-04-30");
        await _insurer.Holds("P00101,T,men,1931-06-01,80,200,0,", "P00102,T,men,1932-06-01,75,1,1,").RunAsync("2021-04-30", exitCode: 3);

        var (plain, reused, inParts) = _insurer.Read(snapshot => (
            Book.All(snapshot).ToList().ConvertAll(Described),
            Book.WithGone(snapshot).Select(Described).ToList(),
            Book.InParts(snapshot, part => part.Select(Described).ToList()).ToList()));
        Assert.InRange(inParts.Count, 3, 10);
        Assert.Equal(reused, inParts.SelectMany(part => part));
        Assert.Equal(plain, reused.Where(policy => !policy.StartsWith("gone", StringComparison.Ordinal)));
        Assert.Contains(reused, policy => policy.StartsWith("gone P19999", StringComparison.Ordinal));

        var (expected, unusual) = _insurer.Read(snapshot => (
            Book.WithGone(snapshot).Where(policy => !new UsualPolicy(snapshot).Is(policy)).Select(Described).ToList(),
            Book.Unusual(snapshot).Select(Described).ToList()));
        Assert.Equal(expected, unusual);
        Assert.Contains(unusual, policy => policy.StartsWith("gone", StringComparison.Ordinal));
        Assert.Contains(unusual, policy => policy.StartsWith("here P00102", StringComparison.Ordinal));
        await _insurer.VerifyAsync();
    }

    [Fact]
    public async Task An_earlier_day_is_merged_once_and_again_when_a_late_report_or_a_retraction_changes_it()
    {
        using var memo = new Memo(0);
        IReadOnlyList<PageRef> Day() => _insurer.Use(database =>
        {
            using var snapshot = Snapshot.Latest(database, memo);
            return SharedWork.EarlierDay(snapshot, Policies.Feed, new DateOnly(2021, 5, 1));
        });
        string Premium() => Day().Rows(Policies.Table).Single().Format(Policies.Premium);

        await _insurer.Holds("P,T,men,1970-06-01,80,0,0,").RunAsync("2021-04-30");
        await _insurer.Holds("P,T,men,1970-06-01,90,0,0,").RunAsync("2021-06-30");
        Assert.Equal("80.00", Premium());
        Assert.Same(Day(), Day());

        await _insurer.Holds("P,T,men,1970-06-01,85,0,0,").Add("manifest", "table,state_on", "policies,2021-05-01").RunAsync("2021-06-30");
        Assert.Equal("85.00", Premium());

        var late = $"{Day()[0].Origins[0].Delivery}";
        (await Cli.RunAsync("retract", late, "--reason", "the wrong file", "--by", "Olga", "--db", _insurer.Db)).Expect(0);
        Assert.Equal("80.00", Premium());
    }

    [Fact]
    public async Task The_book_is_restated_once_and_again_after_a_booking()
    {
        using var memo = new Memo(0);
        BookPass Pass() => _insurer.Use(database =>
        {
            using var snapshot = Snapshot.Latest(database, memo);
            return BookPass.Of(snapshot);
        });
        string Credit() => Pass().Restated.Rows(Policies.Table).Single().Format(Policies.DirectCredit);

        await _insurer.Earns(2020).Holds("P,T,men,1970-06-01,80,1000,500,").RunAsync("2021-04-30");
        Assert.Equal("500.00", Credit());
        Assert.Same(Pass(), Pass());

        (await _insurer.BookAsync(2020)).Expect(0);
        Assert.Equal(_insurer.Column("direct_credit")["P"], Credit());
    }

    private static string NameOf(Fact fact) => fact.Read(Policies.Table.NewRow())[Policies.Policy];

    private static string Described(BookedPolicy policy) => string.Join(
        ' ',
        policy.Fact is null ? "gone" : "here",
        policy.Name,
        policy.Holding,
        policy.Basis,
        policy.IsFromBefore,
        policy.HasOwnPremium,
        string.Join(',', policy.Moves.Select(recorded => (recorded.Kind, recorded.Move.After.Funds.DirectCredit.Cents))));
}
