using Pipeline.Actuarial;
using Pipeline.Engine.Flows;
using Pipeline.Health.Tables;
using Pipeline.Tables.Facts;

namespace Pipeline.Health.Books;

/// <summary>One pass that joins rows of the policies, in key order, with their moves. It does not look for their bases.</summary>
internal sealed class BookReader
{
    private readonly Snapshot _snapshot;
    private readonly RecordedMove[] _moves;
    private readonly FactCursor[] _cursors;
    private readonly KeyRange _range;
    private readonly UnitNames _units = new();
    private Origin? _origin;
    private Reported _report;

    public BookReader(Snapshot snapshot)
        : this(snapshot, Batch.All(snapshot).Select(batch => batch.Pages), new KeyRange(null, null))
    {
    }

    /// <param name="snapshot">What is on record.</param>
    /// <param name="moves">The pages of each of its batches.</param>
    /// <param name="range">The keys that it reads.</param>
    public BookReader(Snapshot snapshot, IEnumerable<IReadOnlyList<PageRef>> moves, KeyRange range)
    {
        _snapshot = snapshot;
        _moves = [.. Batch.All(snapshot).Select(batch => new RecordedMove(batch, _units))];
        _cursors = [.. moves.Select(pages => new FactCursor(pages))];
        _range = range;
        if (range.After is { } after)
        {
            Array.ForEach(_cursors, cursor => cursor.Pass(after));
        }
    }

    /// <summary>Each is an instance of its own.</summary>
    public IEnumerable<BookedPolicy> Read(IEnumerable<Fact> facts) => facts.Select(fact => Read(fact, reused: null));

    /// <summary>With the policies that have moves but no row. They stream through one reused instance, and so do their moves.</summary>
    public IEnumerable<BookedPolicy> WithGone(IEnumerable<PageRef> pages)
    {
        BookedPolicy? policy = null;
        foreach (var page in pages)
        {
            foreach (var fact in page.Load())
            {
                while (NextBefore(fact.Key) is { } gone)
                {
                    yield return Gone(gone);
                }

                policy = Read(fact, policy);
                yield return policy;
            }
        }

        while (NextBefore([byte.MaxValue]) is { } last && _range.Holds(last))
        {
            yield return Gone(last);
        }
    }

    /// <summary>Only these, through one reused instance. A fact without a body stands for a policy that has only moves.</summary>
    public IEnumerable<BookedPolicy> Listed(IEnumerable<PageRef> pages)
    {
        BookedPolicy? policy = null;
        foreach (var fact in pages.Facts())
        {
            policy = fact.Body.IsEmpty ? Gone(fact.Key.ToArray()) : Read(fact, policy);
            yield return policy;
        }
    }

    private BookedPolicy Read(in Fact fact, BookedPolicy? reused)
    {
        if (!ReferenceEquals(_origin, fact.Origin))
        {
            _origin = fact.Origin;
            _report = new Reported(_origin.Repeats is null ? _origin.Revision : null, _snapshot.StateOn(Policies.Feed, _origin));
        }

        var row = fact.Read(reused?.Row ?? Policies.Table.NewRow());
        var unit = _units.Of(row, Policies.Tariff, Policies.Unit);
        var policy = reused ?? new BookedPolicy(row, unit, []);
        Take(fact.Key, policy.Moves, mayReuse: reused is not null);
        return policy.Read(fact, unit, _report);
    }

    private BookedPolicy Gone(byte[] key)
    {
        List<RecordedMove> moves = [];
        Take(key, moves, mayReuse: false);
        var last = moves[^1].Move;
        var row = Policies.Table.NewRow()
            .With(Policies.Policy, moves[^1].Policy)
            .With(Policies.BirthDate, last.BirthDate)
            .With(Policies.Premium, Money.Zero);
        return new BookedPolicy(row, last.Unit, moves).Read(null, last.Unit, default);
    }

    private byte[]? NextBefore(ReadOnlySpan<byte> key)
    {
        byte[]? least = null;
        foreach (var cursor in _cursors)
        {
            if (!cursor.IsDone && cursor.Key.SequenceCompareTo(least is null ? key : least) < 0)
            {
                least = cursor.Key.ToArray();
            }
        }

        return least;
    }

    private void Take(ReadOnlySpan<byte> key, List<RecordedMove> moves, bool mayReuse)
    {
        moves.Clear();
        for (var index = 0; index < _cursors.Length; index++)
        {
            if (_cursors[index].Take(key) is { } fact)
            {
                moves.Add((mayReuse ? _moves[index] : new RecordedMove(_moves[index].Batch, _units)).Of(fact));
            }
        }
    }
}
