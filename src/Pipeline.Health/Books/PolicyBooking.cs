using Pipeline.Actuarial.Health;
using Pipeline.Engine.Flows;
using Pipeline.Engine.Signing;
using Pipeline.Storage;
using Pipeline.Storage.Records;

namespace Pipeline.Health.Books;

/// <summary>
/// What one booking does to the policies, found in one pass. It first takes over what the core system has changed since the last
/// booking. Those are the amounts on the reconciliation, and the only ones by which the account <c>delivered</c> moves for own funds.
/// </summary>
internal sealed class PolicyBooking
{
    private readonly Ledger _ledger;
    private readonly MoveWriter _changed;
    private readonly Batch _batch;

    /// <param name="snapshot">The book.</param>
    /// <param name="batch">What kind of booking it is.</param>
    /// <param name="moveOf">What it does to a policy; null for nothing. Several threads ask it at once.</param>
    public PolicyBooking(Snapshot snapshot, Batch batch, Func<BookedPolicy, Move?> moveOf)
        : this(snapshot, batch, () => moveOf)
    {
    }

    /// <summary>For a rule that reads other rows alongside. <paramref name="newRule"/> makes one for each part of the book.</summary>
    public PolicyBooking(Snapshot snapshot, Batch batch, Func<Func<BookedPolicy, Move?>> newRule)
    {
        _ledger = Ledger.Of(snapshot);
        _batch = batch;
        _changed = new MoveWriter(snapshot.Spool);
        Moves = new MoveWriter(snapshot.Spool);
        foreach (var part in Book.InParts(snapshot, policies => Part.Of(policies, newRule())))
        {
            _changed.Add(part.Changed);
            Moves.Add(part.Moves);
        }
    }

    public MoveWriter Moves { get; }

    /// <summary>For the entry of the step.</summary>
    public Attachment[] Attachments => [_changed.As(_batch with { Kind = MoveKind.Delivered }), Moves.As(_batch)];

    public void Post(Transaction transaction, Actor actor, Booking booking)
    {
        var taken = _changed.Sums.Total;
        Ledger.BringForward(transaction, actor, booking.Date, new Savings(-taken.FromSurchargeFund, -taken.FromDirectCredit));
        _ledger.Book(transaction, actor, booking);
    }

    private sealed class Part(Func<BookedPolicy, Move?> moveOf)
    {
        public MovesOfPart Changed { get; } = new();

        public MovesOfPart Moves { get; } = new();

        public static Part Of(IEnumerable<BookedPolicy> policies, Func<BookedPolicy, Move?> moveOf)
        {
            var part = new Part(moveOf);
            foreach (var policy in policies)
            {
                part.Add(policy);
            }

            return part;
        }

        private void Add(BookedPolicy policy)
        {
            if (policy.IsChanged)
            {
                var booked = policy.Explained ?? default;
                Changed.Add(policy, new Move(policy.Unit, policy.BirthDate, policy.Basis.ValidFrom, booked, policy.Holding));
            }

            if (moveOf(policy) is { } move)
            {
                Moves.Add(policy, move);
            }
        }
    }
}
