using Pipeline.Actuarial;
using Pipeline.Engine.Flows;
using Pipeline.Health.Tables;
using Pipeline.Storage.Results;
using Pipeline.Tables;
using Pipeline.Tables.Facts;

namespace Pipeline.Health.Books;

/// <summary>What the bookings do not explain.</summary>
/// <param name="Differences">How many policies the reconciliation lists.</param>
/// <param name="PremiumsFromBefore">How many are rejected for a premium from before a booking.</param>
/// <param name="FundsFromBefore">How many are rejected for a fund from before one.</param>
/// <param name="OnOldBasis">How many running policies rest on an older basis than the one in force in their unit.</param>
internal sealed record ReconciledBook(int Differences, int PremiumsFromBefore, int FundsFromBefore, int OnOldBasis);

/// <summary>
/// The policies as they truly stand. Delivered rows are never changed. Each step records what it does to each policy, and the book is
/// read by holding every row against those moves. So a file that comes late or twice can undo nothing.
/// </summary>
internal static class Book
{
    /// <summary>What a flow must declare to read it.</summary>
    public static IReadOnlyList<Feed> Sources { get; } = [Policies.Feed, Tariffs.Feed, Bases.Feed, Settings.Feed, Feed.Trail];

    public static ResultKind<ReconciledBook> Reconciled { get; } = new("reconciliation");

    /// <summary>Whether nothing is on record that could make a policy differ from its row.</summary>
    public static bool IsAsDelivered(Snapshot snapshot) => Batch.All(snapshot).Count == 0 && BasisFinder.Remembered(snapshot).Count == 0;

    /// <summary>Rows of the policies in key order, each with its file and line.</summary>
    public static IEnumerable<PageRef> Pages(Snapshot snapshot) =>
        IsAsDelivered(snapshot) ? snapshot.Pages(Policies.Feed) : BookPass.Of(snapshot).Restated;

    /// <summary>For an export of the input, which leaves the moves behind.</summary>
    public static IEnumerable<Restatement> Restated(Snapshot snapshot) => IsAsDelivered(snapshot)
        ? []
        : [new(Policies.Feed, Pages(snapshot), "policies holds every booking, and names the basis that each premium rests on.")];

    /// <summary>Equal for two snapshots only if the book is the same in both.</summary>
    public static string Identity(Snapshot snapshot) =>
        IsAsDelivered(snapshot) ? snapshot.Identity(Policies.Feed) : Memo.KeyOf(Pages(snapshot).Select(page => page.Identity));

    public static IEnumerable<BookedPolicy> All(Snapshot snapshot) => Read(snapshot, snapshot.Pages(Policies.Feed).Facts());

    /// <summary>
    /// Streams all policies through one reused instance. Among them are those that have moves but have been retracted since, and hold
    /// nothing.
    /// </summary>
    public static IEnumerable<BookedPolicy> WithGone(Snapshot snapshot) =>
        WithBases(snapshot, new BookReader(snapshot).WithGone(snapshot.Pages(Policies.Feed)), until: null);

    /// <summary>Of those, all that are not a <see cref="UsualPolicy"/>.</summary>
    public static IEnumerable<BookedPolicy> Unusual(Snapshot snapshot) =>
        WithBases(snapshot, new BookReader(snapshot).Listed(BookPass.Of(snapshot).Unusual), until: null);

    /// <summary><see cref="WithGone"/> on all cores: what some work makes of each part of the book, in key order.</summary>
    public static IEnumerable<T> InParts<T>(Snapshot snapshot, Func<IEnumerable<BookedPolicy>, T> work)
    {
        var moves = Batch.All(snapshot).Select(batch => batch.Pages.Shared()).ToList();
        return KeyRange.Along(snapshot.Pages(Policies.Feed)).SelectInParallel(part =>
        {
            var policies = new BookReader(snapshot, moves, part.Range).WithGone(part.Page is { } page ? [page] : []);
            return work(WithBases(snapshot, policies, until: null));
        });
    }

    public static BookedPolicy? Find(Snapshot snapshot, Identifier policy) =>
        snapshot.Find(Policies.Feed, Keys.Of(policy)) is { } found ? Read(snapshot, [found.Fact]).Single() : null;

    /// <summary>Reads facts of the policies, which come in key order.</summary>
    /// <param name="snapshot">What is on record.</param>
    /// <param name="facts">The rows.</param>
    /// <param name="until">The day whose basis is wanted; null for now.</param>
    public static IEnumerable<BookedPolicy> Read(Snapshot snapshot, IEnumerable<Fact> facts, DateOnly? until = null) =>
        WithBases(snapshot, new BookReader(snapshot).Read(facts), until);

    /// <summary>Pages of a row for each policy, under the file and line that the policy came from.</summary>
    public static List<PageRef> Paged(Snapshot snapshot, IEnumerable<BookedPolicy> policies, Func<BookedPolicy, Row> rowOf)
    {
        var pages = new List<PageRef>();
        var page = new FactPageWriter();
        foreach (var policy in policies)
        {
            page.Add(rowOf(policy), policy.Fact?.Origin ?? PagedRows.Calculated, policy.Fact?.Line ?? 0);
            if (page.IsAtCut)
            {
                pages.Add(snapshot.Spool.Keep(page.Finish()));
            }
        }

        return page.Count == 0 ? pages : [.. pages, snapshot.Spool.Keep(page.Finish())];
    }

    private static IEnumerable<BookedPolicy> WithBases(Snapshot snapshot, IEnumerable<BookedPolicy> policies, DateOnly? until)
    {
        using var bases = new BasisFinder(snapshot, until);
        foreach (var policy in policies)
        {
            policy.Basis = policy.Fact is { } fact ? bases.Of(fact.Key, policy) : default;
            yield return policy;
        }
    }
}
