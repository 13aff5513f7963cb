using Pipeline.Actuarial;
using Pipeline.Actuarial.Health;
using Pipeline.Health.Tables;
using Pipeline.Tables;
using Pipeline.Tables.Facts;

namespace Pipeline.Health.Books;

/// <summary>A policy as it truly stands: its delivered row, read against the moves that are on record for it.</summary>
internal sealed class BookedPolicy
{
    private Reading _premium;

    /// <param name="row">Its row as delivered.</param>
    /// <param name="unit">Its unit.</param>
    /// <param name="moves">Oldest first.</param>
    public BookedPolicy(Row row, UnitName unit, List<RecordedMove> moves)
    {
        Row = row;
        Unit = unit;
        Moves = moves;
    }

    /// <summary>Null if the book no longer has it.</summary>
    public Fact? Fact { get; private set; }

    /// <summary>As delivered.</summary>
    public Row Row { get; }

    public string Name => Row[Policies.Policy];

    public UnitName Unit { get; private set; }

    public DateOnly BirthDate => Row[Policies.BirthDate];

    public Reported Report { get; private set; }

    /// <summary>Oldest first.</summary>
    public List<RecordedMove> Moves { get; }

    public Holding Delivered { get; private set; }

    /// <summary>With every booking made once, and nothing that is only promised.</summary>
    public Holding Holding { get; private set; }

    public RestingBasis Basis { get; set; }

    /// <summary>The booking whose premium the core system should be sending by now, and is not.</summary>
    public RecordedMove? PremiumLacks => OwesLastValidPremium ? null : _premium.Lacks;

    /// <summary>Whether that booking is void, so that the core system is right to do without it.</summary>
    public bool OwesLastValidPremium { get; set; }

    /// <summary>The same for its funds, with the first fund concerned.</summary>
    public (MoneyColumn Fund, RecordedMove Booking)? FundsLack { get; private set; }

    public bool HasOwnPremium => _premium.IsCorrection;

    /// <summary>Whether it runs, and was delivered with a premium or a fund from before a booking.</summary>
    public bool IsFromBefore => (PremiumLacks is not null || FundsLack is not null) && !(Report.StateOn is { } day && EndsBefore(day));

    public bool IsDismissed => Moves.Exists(recorded => recorded.Kind == MoveKind.Dismissed && recorded.Move.Before == Delivered);

    /// <summary>What the ledger holds for it; null if no booking has seen it.</summary>
    public Holding? Explained => Moves.FindLast(recorded => recorded.Batch.IsBooked || recorded.Kind == MoveKind.Delivered)?.After;

    /// <summary>Whether the core system has changed what the ledger holds for it.</summary>
    public bool IsChanged => Explained is { } booked
        ? booked.Funds != Holding.Funds || booked.Premium != Holding.Premium
        : Holding.Funds != default;

    /// <summary>Works out what its row and its moves say now. A pass over the book fills both anew for each policy.</summary>
    public BookedPolicy Read(in Fact? fact, UnitName unit, Reported report)
    {
        Fact = fact;
        Unit = unit;
        Report = report;
        Delivered = Holding.Of(Row);
        Holding = Delivered;
        FundsLack = null;
        OwesLastValidPremium = false;
        _premium = default;
        if (fact is not null && Moves.Count > 0 && !IsAsLastRecorded())
        {
            ReadEchoes();
        }

        return this;
    }

    public bool EndsBefore(DateOnly day) => Row.Find(Policies.End) < day;

    /// <summary>The booking that has moved it onto a year's basis, unless that was taken back.</summary>
    public RecordedMove? AdjustedFor(int year) =>
        LastMove(year, static (year, batch) => batch.Year == year && batch.Kind is MoveKind.Adjusted or MoveKind.Returned)
            is { Kind: MoveKind.Adjusted } adjusted ? adjusted : null;

    /// <summary>Its move in the latest step that passes a test. The test takes an argument, so that it costs no closure.</summary>
    public RecordedMove? LastMove<T>(T argument, Func<T, Batch, bool> passes)
    {
        for (var index = Moves.Count - 1; index >= 0; index--)
        {
            if (passes(argument, Moves[index].Batch))
            {
                return Moves[index];
            }
        }

        return null;
    }

    /// <summary>Whether it has been promised a year's new premium in the unit that it is in.</summary>
    public bool WasPromised(int year)
    {
        foreach (var recorded in Moves)
        {
            if (recorded.Batch.Year == year && recorded.Batch.IsPromise && recorded.Unit == Unit)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>By how much year ends have lowered its premium since a move.</summary>
    public Money LoweredSince(RecordedMove earlier)
    {
        var lowered = Money.Zero;
        for (var index = Moves.Count - 1; Moves[index] != earlier; index--)
        {
            if (Moves[index].Batch.IsOfYearEnd)
            {
                lowered -= ChangeBy(Moves[index].Move).Premium;
            }
        }

        return lowered;
    }

    /// <summary>A step that leaves it with other figures.</summary>
    public Move MoveTo(Holding after) => new(Unit, BirthDate, Basis.ValidFrom, Holding, after);

    /// <summary>What a booking has changed in it. A premium in another unit is none of its business any more.</summary>
    public Holding ChangeBy(Move move) => move.Unit == Unit ? move.Change : new Holding(Money.Zero, move.Change.Funds, Money.Zero);

    /// <summary>Its row of the policies as it truly stands.</summary>
    public Row ToRow() => Restate(Row.Copy());

    /// <summary>Turns a copy of its delivered row into that.</summary>
    public Row Restate(Row delivered) => Holding.Fill(delivered).With(Policies.BasisFrom, Basis.Shown);

    private bool IsAsLastRecorded() => Moves[^1] switch
    {
        { Batch.IsBooked: true } booking => booking.After == Delivered,
        { Batch.IsPromise: true } promise => promise.Before == Delivered && promise.Unit == Unit,
        _ => false,
    };

    private void ReadEchoes()
    {
        // Funds go with a switch of tariff. The premium is a new one.
        var surchargeFund = Echo.Read(Delivered, holding => holding.Funds.SurchargeFund, Moves, Report);
        var directCredit = Echo.Read(Delivered, holding => holding.Funds.DirectCredit, Moves, Report);
        var riskSurcharge = Echo.Read(Delivered, holding => holding.RiskSurcharge, Moves, Report, Unit);
        _premium = Echo.Read(Delivered, holding => holding.Premium, Moves, Report, Unit);
        Holding = new Holding(_premium.Value, new Savings(surchargeFund.Value, directCredit.Value), riskSurcharge.Value).AtLeastZero();
        FundsLack = Lack(Policies.SurchargeFund, surchargeFund) ?? Lack(Policies.DirectCredit, directCredit);
    }

    // A core system that leaves a fund blank does not keep it.
    private (MoneyColumn, RecordedMove)? Lack(MoneyColumn fund, Reading reading) =>
        Row.Has(fund) && reading.Lacks is { } booking ? (fund, booking) : null;
}
