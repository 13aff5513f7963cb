using Pipeline.Health.Tables;
using Pipeline.Tables;
using Pipeline.Tables.Facts;

namespace Pipeline.Health.Books;

/// <summary>A policy's move in one batch. Most are never looked at, so it is unpacked on demand.</summary>
internal sealed class RecordedMove(Batch batch, UnitNames units)
{
    private Fact _fact;
    private Row? _row;
    private bool _isUnpacked;
    private Move? _move;

    public Batch Batch { get; } = batch;

    public MoveKind Kind => Batch.Kind;

    public string Policy => Row[MoveRows.Policy];

    public UnitName Unit => units.Of(Row, MoveRows.Tariff, MoveRows.Unit);

    public Holding Before => Move.HoldingIn(Row, MoveRows.Before);

    public Holding After => Move.HoldingIn(Row, MoveRows.After);

    /// <summary>All of it, which may be kept.</summary>
    public Move Move => _move ??= Move.Read(Row, units);

    private Row Row
    {
        get
        {
            _row ??= MoveRows.Table.NewRow();
            var isUnpacked = _isUnpacked;
            _isUnpacked = true;
            return isUnpacked ? _row : _fact.Read(_row);
        }
    }

    /// <summary>Becomes the move that a fact of its batch holds.</summary>
    public RecordedMove Of(in Fact fact)
    {
        _fact = fact;
        _isUnpacked = false;
        _move = null;
        return this;
    }
}
