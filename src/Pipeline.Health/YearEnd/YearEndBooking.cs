using Pipeline.Actuarial;
using Pipeline.Actuarial.Health;
using Pipeline.Contracts;
using Pipeline.Engine.Flows;
using Pipeline.Engine.Input;
using Pipeline.Engine.Signing;
using Pipeline.Health.Approval;
using Pipeline.Health.Books;
using Pipeline.Health.Tables;
using Pipeline.Storage;
using Pipeline.Storage.Records;
using Pipeline.Tables;
using Pipeline.Tables.Facts;

namespace Pipeline.Health.YearEnd;

/// <summary>Books a year end, or takes it back. One transaction moves the policies, posts to the ledger and records the step.</summary>
internal sealed class YearEndBooking(Database database, WorkSignal signal)
{
    private static readonly Account SurchargesPaid = new("surcharges-paid");
    private static readonly Account FundGrowth = new("fund-growth");
    private static readonly Account ExcessInterestEarned = new("excess-interest");

    public static EventKind Event { get; } = new(
        "health.year-end-booked", typeof(YearEndTotals), "A year end is booked: the policies hold their credits and lower premiums.");

    public static EventKind UndoneEvent { get; } = new(
        "health.year-end-undone", typeof(YearEndTotals), "A booked year end has been reversed by contra entries.");

    /// <summary>Why a closing cannot be booked as it stands; null if it can.</summary>
    public static Refusal? Obstacle(Snapshot snapshot, ClosedYear closed) =>
        Refusal.When(closed.Booking is not null, RefusalKind.OutOfOrder, $"The year end {closed.Detail.Year} is booked already.")
        ?? Refusal.When(
            ClosedYear.Booked(snapshot).Any(later => later.Detail.Year > closed.Detail.Year),
            RefusalKind.OutOfOrder,
            "A later year is booked already.")
        ?? Refusal.When(
            closed.Detail.Year != ClosedYear.LastEnded(snapshot),
            RefusalKind.OutOfOrder,
            $"Its figures no longer follow the input. To book it, set the valuation date within {closed.Detail.Year + 1}.")
        ?? Refusal.When(closed.Result.Incomplete, RefusalKind.Incomplete, "Rejected input would have fed it. Mend that first.");

    /// <param name="actor">The actuary.</param>
    /// <param name="year">The year to close.</param>
    /// <param name="version">The version that they have seen; null for the current one.</param>
    /// <returns>Null once it is booked.</returns>
    public Refusal? Book(Actor actor, int year, int? version = null) =>
        Refusal.UnlessRole(actor, "book a year end", Role.Actuary) ?? Decision.Take(database, signal, snapshot =>
        {
            var closed = ClosedYear.Of(snapshot, year);
            if (closed?.Booking is null && database.Read(session => Decision.WorkPending(session, YearEndFlow.Instance)) is { } pending)
            {
                return pending;
            }

            if (closed is null)
            {
                return new Refusal(
                    RefusalKind.NotFound,
                    $"There is no year end {year}. It needs policies, its investments, and a valuation date from its 31 December.");
            }

            var superseded = $"Changed input has superseded version {version}. The current one is {closed.Result.Version}.";
            return Obstacle(snapshot, closed)
                ?? Refusal.When(version is not null && version != closed.Result.Version, RefusalKind.Superseded, superseded)
                ?? Prepare(snapshot, closed, actor) with { OnceSettled = YearEndFlow.Instance };
        });

    /// <summary>Reverses the latest booked year end. Its figures then follow the input again.</summary>
    public Refusal? Undo(Actor actor, int year, Undoing undoing) =>
        undoing.UnlessAllowed(actor) ?? Decision.Take(database, signal, snapshot => Undo(snapshot, actor, year, undoing));

    private static Decision Undo(Snapshot snapshot, Actor actor, int year, Undoing undoing)
    {
        if (ClosedYear.Of(snapshot, year) is not { Booking: { } booked } closed)
        {
            return new Refusal(RefusalKind.OutOfOrder, $"The year end {year} is not booked.");
        }

        var laterYear = ClosedYear.Booked(snapshot).FirstOrDefault(later => later.Detail.Year > year);
        var laterAdjustment = ProposalHistory.Of(snapshot).InForce.FirstOrDefault(version => version.Enactment?.Number > booked.Number);
        return Refusal.When(
                laterYear is not null, RefusalKind.OutOfOrder, $"The year end {laterYear?.Detail.Year} is booked. Undo that first.")
            ?? Refusal.When(
                laterAdjustment is not null, RefusalKind.OutOfOrder,
                $"The adjustment for {laterAdjustment?.Year} was booked later. Undo that first.")
            ?? ApprovalRules.UnlessBookIsWhole(snapshot)
            ?? PrepareUndo(snapshot, closed, booked, actor, undoing);
    }

    private static string KeyOf(int year) => $"year-end-{year}";

    private static string RefundsKeyOf(Booking booking) => booking.Key.Replace("year-end", "refunds", StringComparison.Ordinal);

    private static Decision Prepare(Snapshot snapshot, ClosedYear closed, Actor actor)
    {
        var detail = closed.Detail;
        var day = new DateOnly(detail.Year, 12, 31);
        var closings = snapshot.Pages(closed.Result, ClosedPolicies.Table).Shared();
        var batch = new Batch(MoveKind.YearEnd, detail.Year, day, snapshot.AsOf.GetValueOrDefault());
        var policies = new PolicyBooking(snapshot, batch, () => Crediting(new FactCursor(closings)));
        var booking = Booking.Of(Ledger.Of(snapshot).NextKey(KeyOf(detail.Year)), day, $"Year end {detail.Year}", Transfers(detail));
        var statement = $"Books version {closed.Result.Version} of the year end {detail.Year} for {detail.Sums().Policies} policies.";
        var attachments = policies.Attachments;
        return Decision.To(transaction =>
        {
            policies.Post(transaction, actor, booking);
            Record(transaction, closed, Audit.Entry(actor, Actions.YearEndBooked, statement) with { Dated = day }, attachments);
            Event.Publish(transaction, detail.Announce(), closed.Result);
            if (detail.RefundsFromProfitRfb() is { Cents: > 0 } refunds)
            {
                var purpose = $"Premium refunds for {detail.Year}";
                Withdrawals.Request(transaction, actor, RefundsKeyOf(booking), day, Account.ProfitRfb, refunds, purpose);
            }
        });
    }

    private static Func<BookedPolicy, Move?> Crediting(FactCursor closings)
    {
        var row = ClosedPolicies.Table.NewRow();
        return policy => policy.Fact is { } fact && closings.Take(fact.Key) is { } closing ? Credited(policy, closing.Read(row)) : null;
    }

    /// <summary>Applies changes rather than balances, since an adjustment may have drawn on the funds already.</summary>
    private static Move? Credited(BookedPolicy policy, Row closing)
    {
        var reduction = Money.Min(closing[ClosingFigures.Reduction], policy.Holding.Premium);
        var change = new Holding(-reduction, PolicyFunds.Closing(closing) - PolicyFunds.Opening(closing), Money.Zero);
        return change == default ? null : policy.MoveTo(policy.Holding + change);
    }

    private static Decision PrepareUndo(Snapshot snapshot, ClosedYear closed, AuditEntry booked, Actor actor, Undoing undoing)
    {
        var year = closed.Detail.Year;
        var ledger = Ledger.Of(snapshot);
        var original = ledger.Under(KeyOf(year))[^1];
        var contra = original.Reversed(ledger.NextKey(KeyOf(year)), $"Year end {year}, undone");
        if (ledger.LackFor(contra) is { } lack)
        {
            return lack;
        }

        Move? Reversed(BookedPolicy policy) =>
            policy.Moves.FindLast(recorded => recorded.Kind == MoveKind.YearEnd && recorded.Batch.Step == booked.Number) is { } credited
                ? policy.MoveTo(policy.Holding - policy.ChangeBy(credited.Move))
                : null;

        var asOf = snapshot.AsOf.GetValueOrDefault();
        var policies = new PolicyBooking(snapshot, new Batch(MoveKind.YearEndUndone, year, original.Date, asOf), Reversed);
        var refunds = Withdrawals.All(snapshot).FirstOrDefault(withdrawal => withdrawal.Request.Key == RefundsKeyOf(original));
        var step = undoing.Entry(actor, Actions.YearEndUndone, $"Undoes the year end {year} for {policies.Moves.Count} policies");
        var attachments = policies.Attachments;
        return Decision.To(transaction =>
        {
            policies.Post(transaction, actor, contra);
            refunds?.TakeBack(transaction, ledger, actor, $"The year end {year} is undone.");
            Record(transaction, closed, step with { Dated = asOf, RefersTo = booked.Number }, attachments);
            UndoneEvent.Publish(transaction, closed.Detail.Announce(), closed.Result);
        });
    }

    private static void Record(Transaction transaction, ClosedYear closed, AuditEntry step, Attachment[] attachments) =>
        Enclosures.Append(transaction, step with { ResultId = closed.Result.Id, Seal = closed.Result.ContentHash }, attachments);

    private static IEnumerable<Transfer> Transfers(YearEndDetail detail)
    {
        var credit = detail.Sums().Credit;
        yield return new(SurchargesPaid, Account.SurchargeFunds, credit.Surcharges);
        yield return new(FundGrowth, Account.SurchargeFunds, credit.Growth.SurchargeFund);
        yield return new(FundGrowth, Account.DirectCredits, credit.Growth.DirectCredit);
        yield return new(ExcessInterestEarned, Account.SurchargeFunds, credit.Excess.SurchargeFund);
        yield return new(ExcessInterestEarned, Account.DirectCredits, credit.Excess.DirectCredit);
        foreach (var units in detail.Units.GroupBy(unit => unit.Tariff))
        {
            var (tariff, sums) = (units.First().Tariff, units.Aggregate(default(Closing), (sum, unit) => sum + unit.Sums));
            var contractual = new Money(units.Where(unit => unit.RefundIsContractual).Sum(unit => unit.Sums.Refunds.Cents));
            yield return new(ExcessInterestEarned, Account.NonProfitRfb(tariff), sums.Credit.ToNonProfitRfb);
            yield return new(Account.SurchargeFunds, Account.AgeingReserve(tariff), sums.Spent.SurchargeFund);
            yield return new(Account.DirectCredits, Account.AgeingReserve(tariff), sums.Spent.DirectCredit);
            yield return new(new Account("contractual-refunds", tariff), Account.PaidOut, contractual);
        }
    }
}
