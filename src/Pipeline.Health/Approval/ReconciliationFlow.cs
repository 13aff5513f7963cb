using Pipeline.Contracts;
using Pipeline.Engine.Flows;
using Pipeline.Health.Books;
using Pipeline.Health.Review;
using Pipeline.Health.Tables;
using Pipeline.Tables;
using Pipeline.Tables.Facts;

namespace Pipeline.Health.Approval;

/// <summary>
/// Holds the delivered policies against the bookings. A premium or a fund from before a booking is a rejection: the booked figure is
/// used instead, so nothing is raised or spent twice.
/// </summary>
internal sealed class ReconciliationFlow : Flow<ReconciledBook>
{
    public static ReconciliationFlow Instance { get; } = new();

    public override string Name => Book.Reconciled.Flow;

    public override IReadOnlyList<Feed> Reads { get; } = [.. Book.Sources, Voidings.Feed];

    public override Feed Needs => Policies.Feed;

    public override IReadOnlyList<Table> Writes => [];

    public override IReadOnlyList<Table> WritesPaged { get; } = [Reconciliation.Table, PolicyBases.Table];

    public override EventKind Event { get; } = new(
        "health.book-reconciled", typeof(BookReconciled), "What the bookings do not explain of the delivered policies has changed.");

    public override Outcome<ReconciledBook>? Calculate(Snapshot snapshot, string subject)
    {
        if (Book.IsAsDelivered(snapshot) && !NamesBases(snapshot))
        {
            return null;
        }

        var pass = new Pass(snapshot);
        foreach (var policy in Book.Unusual(snapshot))
        {
            pass.Reconcile(policy);
            pass.NoteBasis(policy);
        }

        var pages = new Dictionary<Table, IReadOnlyList<PageRef>>
        {
            [Reconciliation.Table] = pass.Differences.Finish(),
            [PolicyBases.Table] = pass.Bases.Finish(),
        };
        var counts = new ReconciledBook(pass.Differences.Count, pass.Premiums.Count, pass.Funds.Count, pass.OnOldBasis);
        return new(counts, new BookReconciled(counts.Differences, counts.OnOldBasis))
        {
            Pages = pages,
            Findings = [.. pass.Premiums.ToList(), .. pass.Funds.ToList()],
            InputHash = StoredHashes.OfPages(this, table => pages[table]),
        };
    }

    public override IEnumerable<string> Summarize(Snapshot snapshot) => snapshot.Workings(this).SelectMany(Lines);

    public static IEnumerable<string> Lines(ReconciledBook book)
    {
        if (book.OnOldBasis > 0)
        {
            yield return FormattableString.Invariant($"Policies that rest on an old basis: {book.OnOldBasis:N0}.");
        }

        if (book.Differences > 0)
        {
            yield return FormattableString.Invariant($"Policies that differ from the bookings: {book.Differences:N0}.");
        }
    }

    private static bool NamesBases(Snapshot snapshot) =>
        BasisHistory.Of(snapshot).AnyHasChanged
            && snapshot.Pages(Policies.Feed).Rows(Policies.Table).Any(row => row.Has(Policies.BasisFrom));

    private sealed class Pass(Snapshot snapshot)
    {
        private readonly UsualPolicy _usual = new(snapshot);
        private readonly VoidedAdjustments _voided = new(snapshot);

        public PageSpooler Differences { get; } = new(snapshot.Spool);

        public PageSpooler Bases { get; } = new(snapshot.Spool);

        public FindingList Premiums { get; } = new();

        public FindingList Funds { get; } = new();

        public int OnOldBasis { get; private set; }

        public void Reconcile(BookedPolicy policy)
        {
            if (policy is { PremiumLacks.Batch: { Kind: MoveKind.Adjusted } lacking, Report.StateOn: { } day })
            {
                policy.OwesLastValidPremium = _voided.FirstVoidOn(policy, day)?.Year <= lacking.Year;
            }

            if (policy.IsFromBefore && !policy.IsDismissed && policy.Fact is { } fact)
            {
                Reject(fact, policy);
            }

            if (_usual.DiffersFromLedger(policy))
            {
                Differences.Add(ToRow(policy));
            }
        }

        public void NoteBasis(BookedPolicy policy)
        {
            if (policy.Basis.Shown is not { } day)
            {
                return;
            }

            var isOutdated = _usual.IsOutdated(policy);
            OnOldBasis += isOutdated ? 1 : 0;
            if (isOutdated || policy.Basis.IsStated)
            {
                Bases.Add(PolicyBases.Table.NewRow()
                    .With(PolicyBases.Policy, policy.Name)
                    .With(PolicyBases.Tariff, policy.Unit.Tariff)
                    .With(PolicyBases.Unit, policy.Unit.Unit)
                    .With(PolicyBases.BasisFrom, day)
                    .With(PolicyBases.Outdated, isOutdated)
                    .With(PolicyBases.Stated, policy.Basis.IsStated));
            }
        }

        private static string KindOf(BookedPolicy policy) => policy switch
        {
            { Fact: null } => "gone",
            { IsFromBefore: true, IsDismissed: true } => "dismissed",
            { IsFromBefore: true } => "from-before",
            { Explained: null } => "new",
            _ => "changed",
        };

        private static string Named(Batch booking) => booking.IsOfYearEnd ? $"the year end {booking.Year}" : "an adjustment";

        private static Row ToRow(BookedPolicy policy)
        {
            var booked = policy.Explained?.Funds ?? default;
            var broughtForward = policy.Holding.Funds - booked;
            return Reconciliation.Table.NewRow()
                .With(Reconciliation.Policy, policy.Name)
                .With(Reconciliation.Difference, KindOf(policy))
                .With(Reconciliation.Premium, policy.Delivered.Premium)
                .With(Reconciliation.SurchargeFund, policy.Delivered.Funds.SurchargeFund)
                .With(Reconciliation.DirectCredit, policy.Delivered.Funds.DirectCredit)
                .With(Reconciliation.BookedPremium, policy.Explained?.Premium)
                .With(Reconciliation.BookedSurchargeFund, booked.SurchargeFund)
                .With(Reconciliation.BookedDirectCredit, booked.DirectCredit)
                .With(Reconciliation.ToSurchargeFunds, broughtForward.SurchargeFund)
                .With(Reconciliation.ToDirectCredits, broughtForward.DirectCredit);
        }

        private void Reject(Fact fact, BookedPolicy policy)
        {
            if (policy.PremiumLacks is { Batch: var booking })
            {
                var reason = $"is the premium from before {Named(booking)}; from {booking.Effective:O} it is {policy.Holding.Premium}";
                Premiums.Add(fact.Reject(policy.Row, Policies.Premium, reason));
            }

            if (policy.FundsLack is var (fund, move))
            {
                var left = fund == Policies.SurchargeFund ? policy.Holding.Funds.SurchargeFund : policy.Holding.Funds.DirectCredit;
                Funds.Add(fact.Reject(policy.Row, fund, $"is the balance from before {Named(move.Batch)}, which left {left}"));
            }
        }
    }
}
