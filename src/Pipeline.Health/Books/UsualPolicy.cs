using Pipeline.Engine.Flows;
using Pipeline.Health.Review;

namespace Pipeline.Health.Books;

/// <summary>A policy of which the reconciliation has nothing to say: it is as it was booked, and on its unit's basis.</summary>
internal sealed class UsualPolicy(Snapshot snapshot)
{
    private readonly bool _hasOpened = Batch.All(snapshot).Any(batch => batch.Kind == MoveKind.Delivered);
    private readonly BasisHistory _history = BasisHistory.Of(snapshot);
    private readonly DateOnly _today = snapshot.AsOf.GetValueOrDefault();

    public bool Is(BookedPolicy policy) =>
        !policy.IsFromBefore && !DiffersFromLedger(policy) && !policy.Basis.IsStated && !IsOutdated(policy);

    /// <summary>None does before the first booking, which takes all funds over as opening balances.</summary>
    public bool DiffersFromLedger(BookedPolicy policy) => _hasOpened && (policy.IsFromBefore || policy.IsChanged);

    /// <summary>Whether it runs on an older basis than the one in force in its unit.</summary>
    public bool IsOutdated(BookedPolicy policy) =>
        policy.Basis.Shown is not null
        && policy.Basis.ValidFrom < _history.On(policy.Unit.Subject, _today)?.ValidFrom
        && !policy.EndsBefore(_today);
}
