using Pipeline.Actuarial;

namespace Pipeline.Health.Books;

/// <summary>When the core system said something, and of which day.</summary>
/// <param name="Revision">The revision that stored it; null if it only repeats a page that was there.</param>
/// <param name="StateOn">The day that it describes.</param>
internal readonly record struct Reported(long? Revision, DateOnly? StateOn)
{
    /// <summary>Whether the core system could have known a booking by then, and had to.</summary>
    public bool ShouldHold(Batch booking) => StateOn >= booking.Effective && (StateOn > booking.AsOf || Revision > booking.Revision);

    /// <summary>A row from before a promise is no echo of it, even if it has the same amount.</summary>
    public bool Predates(Batch step) => Revision is { } stored ? stored < step.Revision : StateOn < step.AsOf;
}

/// <summary>What one delivered amount turns out to be.</summary>
/// <param name="Value">The amount with every booking made once, and nothing that is only promised.</param>
/// <param name="Lacks">The booking that the core system should have taken over, and has not.</param>
/// <param name="IsCorrection">Whether it is none of our own figures.</param>
internal readonly record struct Reading(Money Value, RecordedMove? Lacks = null, bool IsCorrection = false);

/// <summary>
/// Recognises our own figures when they come back. The core system takes results over early, late or in part, so a delivered premium
/// or fund may be the one from before or after any move on record. Whatever is neither is a correction.
/// </summary>
internal static class Echo
{
    /// <param name="delivered">The policy's figures as delivered.</param>
    /// <param name="part">Picks the amount: the premium, or one fund.</param>
    /// <param name="moves">Its moves, oldest first.</param>
    /// <param name="report">When it was delivered.</param>
    /// <param name="unit">The only unit whose moves bear on that amount; null if all do.</param>
    public static Reading Read(
        Holding delivered, Func<Holding, Money> part, List<RecordedMove> moves, Reported report, UnitName? unit = null)
    {
        var amount = part(delivered);
        var since = new Bookings();
        for (var index = moves.Count - 1; index >= 0; index--)
        {
            var recorded = moves[index];
            if (recorded.Kind == MoveKind.Dismissed || (unit is not null && recorded.Unit != unit))
            {
                continue;
            }

            var before = part(recorded.Before);
            var after = part(recorded.After);
            var value = (recorded.Batch.IsPromise ? before : after) + since.Change;

            // Adjustments and year ends reach the core system in separate files, so it may have taken over one kind alone.
            var otherKind = recorded.Batch.IsOfYearEnd ? since.ByAdjustments : since.ByYearEnds;
            var mayBeAfter = !(recorded.Batch.IsPromise && report.Predates(recorded.Batch));
            if (mayBeAfter && (amount == after || amount == after + otherKind))
            {
                return new Reading(value, since.Lacking(taken: amount - after, report));
            }

            var change = recorded.Batch.IsBooked ? after - before : Money.Zero;
            since.Add(recorded, change, report);
            if (recorded.Kind != MoveKind.Delivered && (amount == before || amount == before + otherKind))
            {
                return new Reading(value, since.Lacking(taken: amount - before, report));
            }
        }

        return new Reading(amount + since.NotYetDue, IsCorrection: true);
    }

    /// <summary>The bookings from some move on, collected from the latest back.</summary>
    private struct Bookings
    {
        private RecordedMove? _earliest;
        private RecordedMove? _latest;

        public Money ByAdjustments { get; private set; }

        public Money ByYearEnds { get; private set; }

        /// <summary>What a correction cannot contain, because it is older than the booking or describes a day before it.</summary>
        public Money NotYetDue { get; private set; }

        public readonly Money Change => ByAdjustments + ByYearEnds;

        public void Add(RecordedMove recorded, Money change, Reported report)
        {
            if (change == Money.Zero)
            {
                return;
            }

            _earliest = recorded;
            _latest ??= recorded;
            ByYearEnds += recorded.Batch.IsOfYearEnd ? change : Money.Zero;
            ByAdjustments += recorded.Batch.IsOfYearEnd ? Money.Zero : change;
            NotYetDue += report.ShouldHold(recorded.Batch) ? Money.Zero : change;
        }

        // A core system that still holds what we have taken back is only repeating our own figure.
        public readonly RecordedMove? Lacking(Money taken, Reported report)
        {
            var isTakenBack = _latest?.Kind is MoveKind.Returned or MoveKind.YearEndUndone;
            return taken == Change || isTakenBack || _earliest is null || !report.ShouldHold(_earliest.Batch) ? null : _earliest;
        }
    }
}
