using Pipeline.Engine.Flows;
using Pipeline.Engine.Signing;
using Pipeline.Storage.Results;
using Pipeline.Tables;
using Pipeline.Tables.Facts;

namespace Pipeline.Health.Books;

/// <summary>One pass over the book on all cores, for the proposal and the reconciliation together.</summary>
/// <param name="Restated">Every policy's row as it truly stands.</param>
/// <param name="Unusual">The delivered facts of those that the reconciliation looks at. One that is gone has only its key.</param>
internal sealed record BookPass(List<PageRef> Restated, List<PageRef> Unusual)
{
    public static BookPass Of(Snapshot snapshot) =>
        SharedWork.Of(snapshot, typeof(BookPass), Book.Sources, RecordOf(snapshot), spool => Make(snapshot, spool));

    /// <summary>Names the steps that have been taken, and the bases that were last found.</summary>
    private static string RecordOf(Snapshot snapshot) =>
        Memo.KeyOf([$"{Audit.Of(snapshot).Count}", .. BasisFinder.Remembered(snapshot).Select(page => page.Identity)]);

    private static BookPass Make(Snapshot snapshot, Spool spool)
    {
        var usual = new UsualPolicy(snapshot);
        var parts = Book.InParts(snapshot, policies =>
        {
            var part = new Part(usual);
            foreach (var policy in policies)
            {
                part.Add(policy);
            }

            return new BookPass(Kept(part.Restated, spool), Kept(part.Unusual, spool));
        }).ToList();
        return new BookPass([.. parts.SelectMany(part => part.Restated)], [.. parts.SelectMany(part => part.Unusual)]);
    }

    private static List<PageRef> Kept(FactPageWriter page, Spool spool) => page.Count == 0 ? [] : [spool.Keep(page.Finish())];

    private sealed class Part(UsualPolicy usual)
    {
        public FactPageWriter Restated { get; } = new(FactPage.FullBytes / 2);

        public FactPageWriter Unusual { get; } = new();

        public void Add(BookedPolicy policy)
        {
            var isUnusual = !usual.Is(policy);
            if (policy.Fact is not { } fact)
            {
                if (isUnusual)
                {
                    Unusual.Add(Keys.Of(policy.Row), [], PagedRows.Calculated, line: 0);
                }

                return;
            }

            if (isUnusual)
            {
                Unusual.Add(fact);
            }

            Restated.Add(fact.Key, policy.Restate(policy.Row), fact.Origin, fact.Line);
        }
    }
}
