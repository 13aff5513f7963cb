using Pipeline.Engine.Flows;
using Pipeline.Engine.Input;
using Pipeline.Engine.Signing;
using Pipeline.Health.Books;
using Pipeline.Health.Tables;
using Pipeline.Tables.Facts;
using static Pipeline.Engine.Signing.RefusalKind;

namespace Pipeline.Health.Approval;

/// <summary>Takes booked adjustments back by contra entries: single policies whose change never took effect, or a whole year's.</summary>
internal static class Reversals
{
    /// <summary>The years with a booked change that never took effect.</summary>
    public static SortedSet<int> YearsToReturn(Snapshot snapshot)
    {
        var years = ProposalHistory.Of(snapshot).InForce.Select(version => version.Year).ToList();
        var lastBooked = Batch.All(snapshot).Where(batch => batch.IsBooked).Max(batch => (DateOnly?)batch.Effective);

        // This is asked every night, and only a row with an end or from before a booking can say so.
        bool MayTell(Fact fact) => fact.Has(Policies.End) || snapshot.StateOn(Policies.Feed, fact.Origin) < lastBooked;

        var policies = years.Count == 0 ? [] : new BookReader(snapshot).Read(snapshot.Pages(Policies.Feed).Facts().Where(MayTell));
        return [.. policies.SelectMany(policy => years.Where(year => NeverTookEffect(policy, year)))];
    }

    /// <summary>Returns their single premiums to their sources (VVG § 205(4)).</summary>
    public static Decision Return(Snapshot snapshot, ProposalVersion version)
    {
        var policies = Reverse(snapshot, version, policy => NeverTookEffect(policy, version.Year));
        if (policies.Moves.Count == 0 || ApprovalRules.UnlessBookIsWhole(snapshot) is not null)
        {
            return Decision.Nothing;
        }

        var booking = ContraEntry(snapshot, version, policies, $"Single premiums for {version.Year}, returned");
        var statement = $"Takes back the change of {policies.Moves.Count} policies that had ended or changed before it took effect, "
            + $"and returns {booking.Moved} in single premiums.";
        var step = Audit.Entry(Actor.Program, Actions.Returned, statement) with { Dated = snapshot.AsOf };
        var attachments = policies.Attachments;
        return Decision.To(transaction =>
        {
            policies.Post(transaction, Actor.Program, booking);
            version.Take(transaction, step, attachments);
        });
    }

    public static Decision Undo(Snapshot snapshot, ProposalVersion version, Actor actor, Undoing undoing)
    {
        if (version.Enactment is not { } enactment)
        {
            return new Refusal(OutOfOrder, "It is not in force.");
        }

        var laterYear = ProposalHistory.Of(snapshot).Binding.FirstOrDefault(other => other.Year > version.Year);
        var laterClosing = ClosedYear.Booked(snapshot).FirstOrDefault(closed => closed.Booking?.Number > enactment.Number);
        var refusal = Signatures.IfActuary(version, undoing.Trustee)
            ?? Refusal.When(
                laterYear is not null, OutOfOrder, $"The adjustment for {laterYear?.Year} builds on it. Undo or reject that first.")
            ?? Refusal.When(
                laterClosing is not null, OutOfOrder, $"The year end {laterClosing?.Detail.Year} was booked later. Undo that first.")
            ?? ApprovalRules.UnlessBookIsWhole(snapshot);
        if (refusal is not null)
        {
            return refusal;
        }

        var policies = Reverse(snapshot, version, _ => true);
        var booking = ContraEntry(snapshot, version, policies, $"The adjustment for {version.Year}, undone");
        var bases = NewBases.TakenBack(snapshot, version, enactment, booking.Key);
        var step = undoing.Entry(
            actor, Actions.Undone, $"Undoes it for {policies.Moves.Count} policies, and returns {booking.Moved} in single premiums");
        var attachments = policies.Attachments;
        var dated = snapshot.AsOf;
        return Decision.To(transaction =>
        {
            Intake.Store(transaction, bases);
            policies.Post(transaction, actor, booking);
            version.Take(transaction, step with { Dated = dated, RefersTo = enactment.Number }, attachments);
        });
    }

    /// <summary>It had ended by the effective date. Or the booking was made ahead, and it has changed before that day.</summary>
    private static bool NeverTookEffect(BookedPolicy policy, int year)
    {
        if (policy.AdjustedFor(year) is not { Batch.Effective: var effective } booked)
        {
            return false;
        }

        return policy.EndsBefore(effective)
            || (policy.Report.StateOn < effective
                && (policy.HasOwnPremium || policy.Unit != booked.Move.Unit || policy.BirthDate.Year != booked.Move.BirthDate.Year));
    }

    private static PolicyBooking Reverse(Snapshot snapshot, ProposalVersion version, Func<BookedPolicy, bool> isConcerned) => new(
        snapshot,
        new Batch(MoveKind.Returned, version.Year, version.Effective, snapshot.AsOf.GetValueOrDefault()),
        policy => policy.AdjustedFor(version.Year) is { Move: var booked } && isConcerned(policy) ? Contra(policy, booked) : null);

    // The money goes back where it came from, so the contra move names the unit of the booking.
    private static Move Contra(BookedPolicy policy, Move booked) => policy.MoveTo(policy.Holding - policy.ChangeBy(booked)) with
    {
        Unit = booked.Unit,
        Price = booked.Price is not { } price ? null : price with
        {
            FromNonProfitRfb = -price.FromNonProfitRfb,
            FromProfitRfb = -price.FromProfitRfb,
            FromInsurer = -price.FromInsurer,
        },
    };

    private static Booking ContraEntry(Snapshot snapshot, ProposalVersion version, PolicyBooking policies, string text) => Booking.Of(
        Ledger.Of(snapshot).NextKey(Ledger.AdjustmentKey(version.Year)),
        snapshot.AsOf.GetValueOrDefault(),
        text,
        policies.Moves.Sums.Transfers);
}
